// Learns what belongs in no bucket from the mail that the user leaves in the inbox.

import { NO_BUCKET } from "../../engine/buckets/bucket";
import { ENOUGH_LESSONS } from "../../engine/buckets/learner";
import { type BucketExample, isPresumed } from "../../engine/buckets/training-items";
import type { Lesson } from "../../engine/lessons/lesson";
import { DAY_MS } from "../../engine/time";
import { isBusy } from "../common/job";
import { flattened } from "../common/list-mail";
import { analyseOptions, readInBatches } from "../common/read-messages";
import { soon } from "../common/tasks";
import type { Pipeline } from "../pipeline";
import { unsortedInboxMail } from "./inbox-mail";
import { learnExamples } from "./learn-examples";

/** Newer mail has not been left anywhere yet. */
const LEFT_AFTER_MS = 2 * DAY_MS;
const QUIET_MS = 1000;

const reviewSoon = soon(QUIET_MS, (pipeline) => reviewInbox(pipeline, true));

/**
 * A young bucket's mail may still lie in the inbox, and have been learned as belonging in none. And while a
 * category is young, each lesson changes the leads of all, so that the kept scores no longer fit them.
 */
export function afterBucketLessons(
  pipeline: Pipeline,
  bucketIds: readonly (number | null | undefined)[],
): void {
  const isYoung = (id: number): boolean => pipeline.records.lessons.taught("buckets", id) <= ENOUGH_LESSONS;
  if (bucketIds.some((id) => id !== undefined && isYoung(id ?? NO_BUCKET))) reviewSoon(pipeline);
}

export function reviewInbox(pipeline: Pipeline, afterLessons = false): Promise<void> {
  const { records, notify } = pipeline;
  return pipeline.locks.run("inbox review", async () => {
    if (records.buckets.length === 0 || isBusy(pipeline)) return;
    const presumed = (await records.lessons.ofModel("buckets")).filter(isPresumed);
    const { learnFromActions, paused } = records.settings;
    const examples = learnFromActions && !paused ? await leftSince(pipeline, presumed) : [];
    if (examples.length === 0 && !afterLessons) return;
    await learnExamples(pipeline, examples);
    notify.changed("buckets", "database");
  });
}

async function leftSince(pipeline: Pipeline, presumed: readonly Lesson[]): Promise<BucketExample[]> {
  const since = Math.max(...presumed.map(({ time }) => time + 1));
  const until = pipeline.clock.now() - LEFT_AFTER_MS;
  const messages = since < until ? await unsortedInboxMail(pipeline, since, until) : [];
  if (messages.length === 0) return [];
  const items = messages.map((message) => ({ message }));
  const reads = await flattened(
    readInBatches(pipeline, items, analyseOptions(pipeline.records), { batchSize: items.length }),
  );
  return reads.flatMap(({ analysis, message: { time } }) =>
    analysis ? { identity: analysis.identity, tokens: analysis.tokens, category: NO_BUCKET, time } : [],
  );
}
