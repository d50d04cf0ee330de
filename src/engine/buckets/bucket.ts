import * as v from "valibot";
import { ChaffError } from "../chaff-error";
import type { Topic } from "../data/said-times";
import { KINDS } from "../kinds/kind";

export const MAX_BUCKETS = 200;
/** The category, in the bucket model, of good mail that belongs in no bucket. Lessons store it, so it never changes. */
export const NO_BUCKET = 200;
/** How many buckets a database can make in its life. A look-up in the model grows with the highest id. */
export const MAX_BUCKET_IDS = 10_000;

export const bucketSchema = v.object({
  /** Also its category in the bucket model. */
  id: v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(MAX_BUCKET_IDS - 1), v.notValue(NO_BUCKET)),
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
  /** It takes the mail of this kind, and needs no examples. */
  kind: v.optional(v.picklist(KINDS)),
});

export type Bucket = v.InferOutput<typeof bucketSchema>;

/** Hands out ids. None is used twice, so nothing that names a removed bucket can be taken for a new one's. */
export class BucketIds {
  constructor(public next: number) {}

  take(): number {
    if (this.next === NO_BUCKET) this.next++;
    if (this.next >= MAX_BUCKET_IDS) throw new ChaffError("limitReached", String(MAX_BUCKET_IDS));
    return this.next++;
  }
}

export function idAfter(buckets: readonly Bucket[]): number {
  return Math.max(-1, ...buckets.map(({ id }) => id)) + 1;
}

export function bucketTopic({ name }: Pick<Bucket, "name">): Topic {
  return { kind: "bucket", key: name.trim().toLowerCase() };
}

export function sameName(a: string, b: string): boolean {
  return bucketTopic({ name: a }).key === bucketTopic({ name: b }).key;
}

/** What the user has spoken of by changing the buckets so. */
export function changedBuckets(before: readonly Bucket[], after: readonly Bucket[]): Topic[] {
  const gone = before.flatMap((old) => {
    if (after.some(({ name }) => sameName(name, old.name))) return [];
    const renamed = after.find(({ id }) => id === old.id);
    return { ...bucketTopic(old), ...(renamed && { renamedTo: bucketTopic(renamed).key }) };
  });
  const unchanged = new Set(before.map((bucket) => JSON.stringify(bucket)));
  return [...gone, ...after.filter((bucket) => !unchanged.has(JSON.stringify(bucket))).map(bucketTopic)];
}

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
