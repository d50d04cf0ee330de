// The job that trains each bucket from its folder, with the rest of the inbox as mail of no bucket.

import { NO_BUCKET } from "../../engine/buckets/bucket";
import { type BucketOutcome, bucketSelfTests } from "../../engine/buckets/self-test";
import type { BucketExample } from "../../engine/buckets/training-items";
import type { Failure } from "../../engine/chaff-error";
import { TRAINING_BATCH } from "../../engine/training/plan";
import { report } from "../common/failures";
import { type Progress, startJob } from "../common/job";
import { readInBatches } from "../common/read-messages";
import { keepInBounds } from "../common/upkeep";
import { analyseOptions } from "../filtering/decision-context";
import type { Pipeline } from "../pipeline";
import type { DisputedMessage, TrainingResult } from "../results";
import { learnExamples, unsortedInboxMail } from "./bucket-lessons";
import { folderSource, listFolders, mixed } from "./examples";
import { MOST_DISPUTED_NAMED, namingOf } from "./read-examples";

type BucketFolders = readonly { id: number; folderId: string }[];

/** Of the progress bar. The rest is for learning the last batch. */
const READING_SHARE = 0.7;
const READS_AT_A_TIME = 200;

export function startBucketTraining(pipeline: Pipeline, buckets: BucketFolders): number {
  return startJob(pipeline, "trainBuckets", (progress) => train(pipeline, buckets, progress));
}

async function train(
  pipeline: Pipeline,
  buckets: BucketFolders,
  progress: Progress,
): Promise<TrainingResult> {
  const { records, notify } = pipeline;
  const counts = { read: 0, taught: 0, skipped: 0, errors: 0, rounds: 0 };
  const folderIds = buckets.map(({ folderId }) => folderId);
  await pipeline.mail.fetchUnopened(folderIds, "good", progress.signal);
  const sources = [folderSource(await unsortedInboxMail(pipeline, -Infinity, Infinity), NO_BUCKET)];
  for (const { id, folderId } of buckets) {
    const { listed, skipped } = await listFolders(pipeline.mail, [folderId], ({ junk }) => junk);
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
    const plan = await learnExamples(pipeline, examples.splice(0), onProgress);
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
    await records.pruneIfTooLarge();
  };
  const mail = mixed(sources, progress.signal);
  const pace = { batchSize: READS_AT_A_TIME, signal: progress.signal };
  for await (const batch of readInBatches(pipeline, mail, analyseOptions(records), pace)) {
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
  await keepInBounds(pipeline);
  notify.changed("buckets");

  const inbox = outcomes.filter(({ category }) => category === NO_BUCKET).length;
  const sorting = { buckets: bucketSelfTests(outcomes), inbox, unfiled };
  return { kind: "trainBuckets", ...counts, disputed, misfiled: 0, selfTest: null, sorting, failures };
}
