// The two ready-made buckets, for newsletters and notifications.

import { type Bucket, bucketWithFolder, foldersOf, sameName } from "../../engine/buckets/bucket";
import { folderFor } from "../../engine/buckets/reach";
import { ChaffError } from "../../engine/chaff-error";
import { KINDS, type Kind } from "../../engine/kinds/kind";
import { loadFolderMap } from "../../pipeline/common/folder-map";
import type { Account } from "../../pipeline/mail-host";
import { t } from "../../texts/translate";
import { ensureTags } from "../../thunderbird/messages/tags";
import type { SortingWish } from "../api";
import { createFolder } from "../calls/folders";
import type { AddOn } from "../runtime/add-on";
import { bucketNamed, checkFolder, freeName, newId, saveBuckets, tagFor } from "./buckets";

/** Nothing is saved unless both buckets can be had. No mail moves. */
export async function startSorting(pipeline: AddOn, { tagged, places }: SortingWish): Promise<void> {
  const { records } = pipeline;
  const ids = await records.unusedBucketIds();
  let buckets = records.buckets;
  for (const kind of KINDS.filter((each) => buckets.every((bucket) => bucket.kind !== each))) {
    const place = places[kind];
    const folderId = typeof place === "string" ? place : null;
    const name = folderId ? (await loadFolderMap(pipeline)).get(folderId).name : t(`kindBucket_${kind}`);
    const earlier = chosenBucket(buckets, name, place);
    const others = buckets.filter((each) => each !== earlier);
    const plain = earlier ?? {
      ...(await bucketNamed(freeName(name, buckets), newId(buckets, ids), folderId)),
      tag: null,
    };
    const placed = tagged ? await withTag(plain) : await withFolders(pipeline, plain, name, others);
    const bucket: Bucket = { ...placed, kind, quiet: true };
    buckets = earlier ? buckets.map((each) => (each === earlier ? bucket : each)) : [...buckets, bucket];
  }
  await saveBuckets(records, buckets);
}

/** The bucket that the user named, that of the folder which they named, or else one of the usual name. */
function chosenBucket(
  buckets: readonly Bucket[],
  name: string,
  place: SortingWish["places"][Kind],
): Bucket | undefined {
  const free = buckets.filter(({ kind }) => !kind);
  if (typeof place === "string") return bucketWithFolder(free, place);
  const bucket = free.find((each) => (place === undefined ? sameName(each.name, name) : each.id === place));
  if (!bucket && place !== undefined) throw new ChaffError("bucketMissing");
  return bucket;
}

/** The user has chosen to leave this mail in the inbox. */
async function withTag(bucket: Bucket): Promise<Bucket> {
  const { name, colour } = bucket;
  const tag = bucket.tag ?? (await tagFor(name));
  await ensureTags([{ key: tag, name, colour }]);
  return { ...bucket, tag, folderId: null, elsewhere: {} };
}

/** Gives it a folder in each account for which it has none. */
async function withFolders(
  pipeline: AddOn,
  bucket: Bucket,
  name: string,
  others: readonly Bucket[],
): Promise<Bucket> {
  const folders = await loadFolderMap(pipeline);
  const isServed = ({ id, folders: own }: Account): boolean =>
    own.some((each) => each.use === "inbox" && folders.isEnabled(each.id)) &&
    (bucket.accountIds?.includes(id) ?? true);
  let placed = bucket;
  for (const account of folders.accounts.filter(isServed)) {
    if (folderFor(bucket, account.id, folders.accounts)) continue;
    const namesake = account.folders.find(
      (each) =>
        sameName(each.name, name) && folders.isFilterable(each.id) && !folders.isIn(each.id, "archives"),
    );
    const { id } = namesake ?? (await createFolder(pipeline, account.id, name));
    placed =
      placed.folderId === null
        ? { ...placed, folderId: id, elsewhere: { ...placed.elsewhere } }
        : { ...placed, elsewhere: { ...placed.elsewhere, [account.id]: id } };
  }
  if (foldersOf(placed).length === 0) throw new ChaffError("bucketNeedsTarget");
  for (const id of foldersOf(placed)) checkFolder(await loadFolderMap(pipeline), id, others);
  return placed;
}
