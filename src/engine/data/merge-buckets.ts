import {
  type Bucket,
  BucketIds,
  bucketTopic,
  foldersOf,
  MAX_BUCKETS,
  sameName,
  withFolderIds,
} from "../buckets/bucket";
import { ChaffError } from "../chaff-error";
import { higher, laterWords } from "./later-word";
import { SaidTimes } from "./said-times";
import type { UserData } from "./user-data";

interface MergedBuckets extends Pick<UserData, "buckets" | "nextBucketId"> {
  /** The id that a bucket of either side has now. None if it was removed. */
  idOf(bucket: Bucket): number | undefined;
}

/** Buckets are matched by name. Those that are here already keep their ids. `said` has the times of both sides. */
export function mergedBuckets(present: UserData, incoming: UserData, said: SaidTimes): MergedBuckets {
  const sideOf = (data: UserData) => ({ items: data.buckets, said: new SaidTimes(data.said) });
  const standing = laterWords([sideOf(present), sideOf(incoming)], { topicOf: bucketTopic, ranksOf });
  if (standing.length > MAX_BUCKETS) throw new ChaffError("limitReached", String(MAX_BUCKETS));
  const successorOf = successors(standing, said);
  const forerunnersOf = (bucket: Bucket, { buckets }: UserData): Bucket[] =>
    buckets.filter((each) => successorOf(each) === bucket);

  const ids = new BucketIds(present.nextBucketId);
  const idOf = new Map(
    standing.map((bucket) => {
      const forerunners = forerunnersOf(bucket, present);
      const kept = forerunners.find(({ name }) => sameName(name, bucket.name)) ?? forerunners[0];
      return [bucket, kept?.id ?? ids.take()];
    }),
  );
  // A folder, or a kind, goes to the bucket that was given it last.
  const timeOf = (bucket: Bucket): number => said.timeOf(bucketTopic(bucket));
  const taken = new Set<string>();
  const placed = new Map<Bucket, Bucket>();
  for (const bucket of standing.toSorted((a, b) => timeOf(b) - timeOf(a) || (a.name < b.name ? -1 : 1))) {
    const earlier = [present, incoming].flatMap((side) => forerunnersOf(bucket, side));
    const { kind: _, ...place } = freePlace(bucket, earlier, taken);
    const isKindFree = bucket.kind && [...placed.values()].every(({ kind }) => kind !== bucket.kind);
    for (const id of foldersOf(place)) taken.add(id);
    placed.set(bucket, {
      ...place,
      ...(isKindFree && { kind: bucket.kind }),
      name: bucket.name,
      colour: bucket.colour,
      id: idOf.get(bucket) as number,
    });
  }
  return {
    buckets: standing.flatMap((bucket) => placed.get(bucket) ?? []),
    nextBucketId: ids.next,
    idOf: (bucket) => idOf.get(successorOf(bucket) as Bucket),
  };
}

/** Which of the standing buckets one has become, through any renamings. */
function successors(standing: readonly Bucket[], said: SaidTimes): (bucket: Bucket) => Bucket | undefined {
  const byKey = new Map(standing.map((bucket) => [bucketTopic(bucket).key, bucket]));
  return (bucket) => {
    const met = new Set<string>();
    let key: string | undefined = bucketTopic(bucket).key;
    while (key !== undefined && !byKey.has(key) && !met.has(key)) {
      met.add(key);
      key = said.get({ kind: "bucket", key })?.renamedTo;
    }
    return key === undefined ? undefined : byKey.get(key);
  };
}

/** A bucket whose folder is taken, or missing in this profile, goes on filing where it did before. */
function freePlace(bucket: Bucket, earlier: readonly Bucket[], taken: ReadonlySet<string>): Bucket {
  const withFreeFolders = (each: Bucket): Bucket => withFolderIds(each, (id) => (taken.has(id) ? null : id));
  const filesMail = (each: Bucket): boolean => each.tag !== null || foldersOf(each).length > 0;
  const latest = withFreeFolders(bucket);
  const [first = latest, ...rest] = filesMail(latest) ? [] : earlier.map(withFreeFolders).filter(filesMail);
  return rest.reduce((best, each) => higher(best, each, ranksOf), first);
}

function ranksOf(bucket: Bucket): (number | string)[] {
  const { name, colour, tag, quiet, accountIds, kind } = bucket;
  const folders = foldersOf(bucket);
  return [name, colour, folders.length, JSON.stringify([folders, tag, quiet, accountIds, kind])];
}
