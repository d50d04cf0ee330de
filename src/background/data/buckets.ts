import {
  type Bucket,
  type BucketIds,
  bucketWithFolder,
  colourOfBucket,
  foldersOf,
  MAX_BUCKETS,
  NO_BUCKET,
  sameName,
} from "../../engine/buckets/bucket";
import { accountsCrossed, folderFor, receivesMail } from "../../engine/buckets/reach";
import { withoutBucket } from "../../engine/calibration/kept-scores";
import { ChaffError } from "../../engine/chaff-error";
import { renumbered, withBuckets } from "../../engine/data/merge";
import { answerTopic, type Topic } from "../../engine/data/said-times";
import { type FolderMap, loadFolderMap } from "../../pipeline/common/folder-map";
import { refuseIfBusy } from "../../pipeline/common/job";
import { startBucketTraining } from "../../pipeline/training/train-buckets";
import type { Store } from "../../store/store";
import { sourceRow } from "../../store/training/sources";
import { ensureTags, restyleTag, tagKeyNamed } from "../../thunderbird/messages/tags";
import type { BucketDraft, BucketSummary } from "../api";
import type { AddOn } from "../runtime/add-on";
import { broadcastChange } from "../runtime/changes";

/** Tags with this prefix are Chaff's to rename. Any other was the user's before the bucket was made. */
const OWN_TAG_PREFIX = "chaff-bucket-";

export async function bucketSummaries(pipeline: AddOn): Promise<BucketSummary[]> {
  const { records } = pipeline;
  if (records.buckets.length === 0) return [];
  const { accounts } = await loadFolderMap(pipeline);
  return Promise.all(
    records.buckets.map(async (bucket) => ({
      ...bucket,
      folderByAccount: Object.fromEntries(
        accounts.filter(receivesMail).map(({ id }) => [id, folderFor(bucket, id, accounts)]),
      ),
      crossedAccountIds: accountsCrossed(bucket, accounts)
        .map(({ id }) => id)
        .filter((id) => records.settings.accounts[id]?.enabled !== false),
      taught: records.lessons.taught("buckets", bucket.id),
      ...(await records.tallies.bucket(bucket.id)),
    })),
  );
}

/** A new bucket that files by its folder or, without one, by a tag. */
export async function bucketNamed(name: string, id: number, folderId: string | null): Promise<Bucket> {
  const colour = colourOfBucket(id);
  return { id, name, colour, folderId, elsewhere: {}, tag: folderId === null ? await tagFor(name) : null };
}

export async function saveBucket(pipeline: AddOn, draft: BucketDraft): Promise<Bucket> {
  const { records } = pipeline;
  const { name, colour, tagged, folderId } = draft;
  const earlier = draft.id === null ? undefined : existing(records, draft.id);
  const others = records.buckets.filter((bucket) => bucket !== earlier);
  if (others.some((bucket) => sameName(bucket.name, name))) throw new ChaffError("bucketNameTaken", name);
  const elsewhere = draft.elsewhere ?? (earlier?.folderId === folderId ? earlier.elsewhere : {});
  const folderIds = foldersOf({ folderId, elsewhere });
  if (!tagged && folderIds.length === 0) throw new ChaffError("bucketNeedsTarget");
  for (const id of folderIds) checkFolder(await loadFolderMap(pipeline), id, others);

  const tag = tagged ? (earlier?.tag ?? (await tagFor(name))) : null;
  const bucket: Bucket = {
    id: earlier?.id ?? newId(others, await records.unusedBucketIds()),
    name,
    colour,
    tag,
    folderId,
  };
  const accountIds = draft.accountIds === undefined ? earlier?.accountIds : draft.accountIds;
  if (elsewhere) bucket.elsewhere = elsewhere;
  if (accountIds) bucket.accountIds = accountIds;
  if (earlier?.kind) bucket.kind = earlier.kind;
  if (draft.quiet ?? earlier?.quiet) bucket.quiet = true;
  if (tag?.startsWith(OWN_TAG_PREFIX)) await restyleTag({ key: tag, name, colour });
  else if (tag) await ensureTags([{ key: tag, name, colour }]);
  await saveBuckets(
    records,
    earlier ? records.buckets.map((each) => (each === earlier ? bucket : each)) : [...others, bucket],
  );
  return bucket;
}

export async function bucketsFromFolders(pipeline: AddOn, folderIds: readonly string[]): Promise<number> {
  const { records } = pipeline;
  refuseIfBusy(pipeline);
  if (folderIds.length === 0) throw new ChaffError("nothingSelected");
  const folders = await loadFolderMap(pipeline);
  const buckets = [...records.buckets];
  const ids = await records.unusedBucketIds();
  const toTrain: { id: number; folderId: string }[] = [];
  for (const folderId of new Set(folderIds)) {
    const { id } = bucketWithFolder(buckets, folderId) ?? (await addFolder(buckets, ids, folders, folderId));
    toTrain.push({ id, folderId });
  }
  await saveBuckets(records, buckets);
  return startBucketTraining(pipeline, toTrain);
}

/** A folder joins the bucket of its name if that has none for its account, and else becomes a new one. */
async function addFolder(
  buckets: Bucket[],
  ids: BucketIds,
  folders: FolderMap,
  folderId: string,
): Promise<Bucket> {
  checkFolder(folders, folderId, buckets);
  const { name, accountId } = folders.get(folderId);
  const index = buckets.findIndex(
    (each) =>
      sameName(each.name, name) && each.folderId !== null && !folderFor(each, accountId, folders.accounts),
  );
  const namesake = buckets[index];
  if (namesake) {
    const { elsewhere, accountIds } = namesake;
    buckets[index] = {
      ...namesake,
      elsewhere: { ...elsewhere, [accountId]: folderId },
      ...(accountIds && { accountIds: [...new Set([...accountIds, accountId])] }),
    };
    return namesake;
  }
  const bucket = await bucketNamed(freeName(name, buckets), newId(buckets, ids), folderId);
  buckets.push(bucket);
  return bucket;
}

/** Takes the bucket's lessons out of the model, and leaves its mail alone. */
export async function emptyBucket(pipeline: AddOn, id: number, andRemove: boolean): Promise<void> {
  const { records } = pipeline;
  refuseIfBusy(pipeline);
  existing(records, id);
  const { database } = records;
  // Without any bucket, there is no use in knowing what belongs in none.
  const gone = andRemove && records.buckets.length === 1 ? [id, NO_BUCKET] : [id];
  const allBut = (category: number): number | undefined => (gone.includes(category) ? undefined : category);
  const answers: Topic[] = [];
  await records.lessons.rewrite(
    (models) => ({ ...models, buckets: renumbered(models.buckets, allBut) }),
    (lesson) => {
      if (lesson.model !== "buckets" || !gone.includes(lesson.category)) return lesson;
      if (lesson.origin === "user") answers.push(answerTopic(lesson));
      return null;
    },
    async () => {
      await records.said.note(answers);
      const sorting = records.sources.filter(({ bucketModel }) => bucketModel);
      await database.sources.bulkPut(sorting.map((source) => sourceRow(withBuckets(source, allBut))));
      await records.tallies.forgetBuckets([id]);
      await database.meta.delete("lastAction");
      if (!andRemove) return;
      await records.putBuckets(records.buckets.filter((bucket) => bucket.id !== id));
      await records.putRules(records.rules.filter(({ target }) => target !== id));
      await records.history.forgetBuckets(gone);
    },
    (scores) => gone.reduce(withoutBucket, scores),
  );
  await records.reload();
  broadcastChange("buckets", "database", "history");
}

export function newId(buckets: readonly Bucket[], ids: BucketIds): number {
  if (buckets.length >= MAX_BUCKETS) throw new ChaffError("limitReached", String(MAX_BUCKETS));
  return ids.take();
}

function existing({ buckets }: Store, id: number): Bucket {
  const bucket = buckets.find((each) => each.id === id);
  if (!bucket) throw new ChaffError("bucketMissing");
  return bucket;
}

export function checkFolder(folders: FolderMap, folderId: string, others: readonly Bucket[]): void {
  const { name, use } = folders.get(folderId);
  const taken = folders.isUnsure(folderId) || bucketWithFolder(others, folderId);
  if (taken || use === "inbox" || !folders.isFilterable(folderId))
    throw new ChaffError("bucketFolderUnusable", name);
}

export function freeName(wanted: string, buckets: readonly Bucket[]): string {
  const stem = wanted.slice(0, 90);
  let name = stem;
  for (let number = 2; buckets.some((bucket) => sameName(bucket.name, name)); number++)
    name = `${stem} ${number}`;
  return name;
}

export async function tagFor(name: string): Promise<string> {
  return (await tagKeyNamed(name)) ?? OWN_TAG_PREFIX + crypto.randomUUID().slice(0, 8);
}

export async function saveBuckets(records: Store, buckets: Bucket[]): Promise<void> {
  await records.configure(() => records.putBuckets(buckets));
  broadcastChange("buckets");
}
