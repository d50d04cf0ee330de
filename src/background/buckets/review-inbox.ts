// Learns what belongs in no bucket from the mail that the user leaves in the inbox.

import { NO_BUCKET } from "../../engine/buckets/bucket";
import { ENOUGH_LESSONS } from "../../engine/buckets/learner";
import { type BucketExample, isPresumed } from "../../engine/buckets/training-items";
import type { Lesson } from "../../engine/lessons/lesson";
import { DAY_MS } from "../../engine/time";
import { Mutex } from "../../store/mutex";
import type { Store } from "../../store/store";
import { currentJob } from "../jobs/job";
import { analyseOptions, readInBatches } from "../reading/read-messages";
import { broadcastChange } from "../runtime/changes";
import { soon } from "../runtime/tasks";
import { unsortedInboxMail } from "./inbox-mail";
import { learnExamples } from "./learn-examples";

/** Newer mail has not been left anywhere yet. */
const LEFT_AFTER_MS = 2 * DAY_MS;
const QUIET_MS = 1000;

const reviews = new Mutex();
const reviewSoon = soon(QUIET_MS, (store) => reviewInbox(store, true));

/**
 * A young bucket's mail may still lie in the inbox, and have been learned as belonging in none. And while a
 * category is young, each lesson changes the leads of all, so that the kept scores no longer fit them.
 */
export function afterBucketLessons(store: Store, bucketIds: readonly (number | null | undefined)[]): void {
  const isYoung = (id: number): boolean => store.lessons.taught("buckets", id) <= ENOUGH_LESSONS;
  if (bucketIds.some((id) => id !== undefined && isYoung(id ?? NO_BUCKET))) reviewSoon();
}

export function reviewInbox(store: Store, afterLessons = false): Promise<void> {
  return reviews.run(async () => {
    if (store.buckets.length === 0 || (await currentJob())?.state === "running") return;
    const presumed = (await store.lessons.ofModel("buckets")).filter(isPresumed);
    const { learnFromActions, paused } = store.settings;
    const examples = learnFromActions && !paused ? await leftSince(store, presumed) : [];
    if (examples.length === 0 && !afterLessons) return;
    await learnExamples(store, examples);
    broadcastChange("buckets", "database");
  });
}

async function leftSince(store: Store, presumed: readonly Lesson[]): Promise<BucketExample[]> {
  const since = Math.max(...presumed.map(({ time }) => time + 1));
  const until = Date.now() - LEFT_AFTER_MS;
  const messages = since < until ? await unsortedInboxMail(store, since, until) : [];
  if (messages.length === 0) return [];
  const items = messages.map((message) => ({ message }));
  const reads = await Array.fromAsync(
    readInBatches(items, analyseOptions(store), { batchSize: items.length }),
  );
  return reads
    .flat()
    .flatMap(({ analysis, message: { time } }) =>
      analysis ? { identity: analysis.identity, tokens: analysis.tokens, category: NO_BUCKET, time } : [],
    );
}
