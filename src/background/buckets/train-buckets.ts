// The job that trains each bucket from its folder, with the rest of the inbox as mail of no bucket.
import { NO_BUCKET } from "../../engine/buckets/bucket";
import { type BucketOutcome, bucketSelfTests } from "../../engine/buckets/self-test";
import type { BucketExample } from "../../engine/buckets/training-items";
import type { Failure } from "../../engine/chaff-error";
import { TRAINING_BATCH } from "../../engine/training/plan";
import type { Store } from "../../store/store";
import { pruneIfTooLarge } from "../../store/training/pruning";
import type { DisputedMessage, TrainingResult } from "../api";
import { loadFolderMap } from "../folder-map";
import { folderSource, listFolders, mixed } from "../jobs/examples";
import { type Progress, startJob } from "../jobs/job";
import { analyseOptions, readInBatches } from "../reading/read-messages";
import { broadcastChange } from "../runtime/changes";
import { report } from "../runtime/failures";
import { keepInBounds } from "../runtime/upkeep";
import { MOST_DISPUTED_NAMED, namingOf } from "../training/disputed";
import { fetchUnopened } from "../training/fetch-folders";
import { unsortedInboxMail } from "./inbox-mail";
import { learnExamples } from "./learn-examples";

type BucketFolders = readonly { id: number; folderId: string }[];

/** Of the progress bar. The rest is for learning the last batch. */
const READING_SHARE = 0.7;
const READS_AT_A_TIME = 200;

export function startBucketTraining(store: Store, buckets: BucketFolders): number {
  return startJob("trainBuckets", (progress) => train(store, buckets, progress));
}

async function train(store: Store, buckets: BucketFolders, progress: Progress): Promise<TrainingResult> {
  const counts = { read: 0, taught: 0, skipped: 0, errors: 0, rounds: 0 };
  const folderIds = buckets.map(({ folderId }) => folderId);
  await fetchUnopened(await loadFolderMap(store), folderIds, "good", progress.signal);
  const sources = [folderSource(await unsortedInboxMail(store, -Infinity, Infinity), NO_BUCKET)];
  for (const { id, folderId } of buckets) {
    const { listed, skipped } = await listFolders([folderId], ({ junk }) => junk);
    sources.push(folderSource(listed, id));
    counts.skipped += skipped;
  }

  const failures: Failure[] = [];
  const outcomes: BucketOutcome[] = [];
  const examples: BucketExample[] = [];
  const namings = new Map<string, DisputedMessage>();
  const disputed: DisputedMessage[] = [];
  let unfiled = 0;
  const learnBatch = async (onProgress?: (done: number) => void): Promise<void> => {
    const plan = await learnExamples(store, examples.splice(0), onProgress);
    counts.taught += plan.taught;
    counts.skipped += plan.overruled;
    counts.errors += plan.disputed.length;
    disputed.push(
      ...plan.disputed
        .slice(0, MOST_DISPUTED_NAMED - disputed.length)
        .flatMap((each) => namings.get(each) ?? []),
    );
    namings.clear();
    counts.rounds = Math.max(counts.rounds, plan.rounds);
    unfiled += plan.unfiled.length;
    outcomes.push(...plan.outcomes);
    await pruneIfTooLarge(store);
  };
  const mail = mixed(sources, progress.signal);
  const pace = { batchSize: READS_AT_A_TIME, signal: progress.signal };
  for await (const batch of readInBatches(mail, analyseOptions(store), pace)) {
    for (const read of batch) {
      const { analysis, category, time, failure } = read;
      if (analysis) examples.push({ identity: analysis.identity, tokens: analysis.tokens, category, time });
      // The user chose the folders, and did not ask about the inbox.
      if (category === NO_BUCKET) continue;
      report(failures, failure);
      if (!analysis) continue;
      counts.read++;
      namings.set(analysis.identity, namingOf(analysis, "message" in read ? read.message : null));
    }
    progress.report(READING_SHARE * (batch.at(-1)?.done ?? 0));
    if (examples.length >= TRAINING_BATCH) await learnBatch();
  }
  await learnBatch((done) => progress.report(READING_SHARE + (1 - READING_SHARE) * done));
  await keepInBounds(store);
  broadcastChange("buckets");

  const inbox = outcomes.filter(({ category }) => category === NO_BUCKET).length;
  const sorting = { buckets: bucketSelfTests(outcomes), inbox, unfiled };
  return { kind: "trainBuckets", ...counts, disputed, misfiled: 0, selfTest: null, sorting, failures };
}
