import * as v from "valibot";

export const MAX_BUCKETS = 200;
/** The category, in the bucket model, of good mail that belongs in no bucket. Lessons store it, so it never changes. */
export const NO_BUCKET = 200;

export const bucketSchema = v.object({
  /** Also its category in the bucket model. */
  id: v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(MAX_BUCKETS - 1)),
  name: v.pipe(v.string(), v.trim(), v.minLength(1), v.maxLength(100)),
  colour: v.pipe(v.string(), v.regex(/^#[0-9a-f]{6}$/i)),
  /** The key of a Thunderbird tag. */
  tag: v.nullable(v.string()),
  folderId: v.nullable(v.string()),
  /**
   * By account, where the mail of other accounts goes. That of an account not named stays in it. A bucket of
   * version 1.1 or earlier lacks this, and takes all mail to its folder until the user has been asked.
   */
  elsewhere: v.optional(v.record(v.string(), v.string())),
  /** The accounts that it is limited to. */
  accountIds: v.optional(v.array(v.string())),
  /** Its mail brings no notification. */
  quiet: v.optional(v.literal(true)),
});

export type Bucket = v.InferOutput<typeof bucketSchema>;

export function foldersOf({ folderId, elsewhere = {} }: Pick<Bucket, "folderId" | "elsewhere">): string[] {
  return [...new Set([...(folderId === null ? [] : [folderId]), ...Object.values(elsewhere)])];
}

export function bucketWithFolder(buckets: readonly Bucket[], folderId: string): Bucket | undefined {
  return buckets.find((bucket) => foldersOf(bucket).includes(folderId));
}

/** The bucket with other ids for its folders. A folder that gets none is dropped. */
export function withFolderIds(bucket: Bucket, newId: (id: string) => string | null): Bucket {
  const { folderId, elsewhere } = bucket;
  const others = Object.entries(elsewhere ?? {}).map(([accountId, id]) => [accountId, newId(id)]);
  return {
    ...bucket,
    folderId: folderId === null ? null : newId(folderId),
    ...(elsewhere && { elsewhere: Object.fromEntries(others.filter(([, id]) => id !== null)) }),
  };
}

export interface BucketSettings {
  bucketSmoothing: number;
  bucketPriors: "equal" | "proportional";
}

export const BUCKET_DEFAULTS: BucketSettings = { bucketSmoothing: 1, bucketPriors: "equal" };

const COLOURS = ["#2563eb", "#059669", "#9333ea", "#db2777", "#0891b2", "#65a30d", "#ea580c", "#64748b"];

/** The colour that a new bucket starts with. */
export function colourOfBucket(id: number): string {
  return COLOURS[id % COLOURS.length] as string;
}
