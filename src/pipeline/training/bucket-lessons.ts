// Trains the buckets, also on what belongs in none: the mail that the user leaves in the inbox.

import { NO_BUCKET } from "../../engine/buckets/bucket";
import { ENOUGH_LESSONS } from "../../engine/buckets/learner";
import {
  applyBucketPlan,
  type BucketPlan,
  lessonIdsOf,
  planBucketTraining,
} from "../../engine/buckets/training";
import { type BucketExample, isPresumed, MAX_INBOX_LESSONS } from "../../engine/buckets/training-items";
import type { Lesson } from "../../engine/lessons/lesson";
import type { Message } from "../../engine/mail/message-ref";
import { JUNK_TAG, UNSURE_TAG } from "../../engine/mail/own-tags";
import { DAY_MS } from "../../engine/time";
import { type Candidate, chooseMessages } from "../../engine/training/choice";
import { loadFolderMap } from "../common/folder-map";
import { isBusy, runInSlices } from "../common/job";
import { flattened, newestMailIn } from "../common/list-mail";
import { readInBatches } from "../common/read-messages";
import { soon } from "../common/tasks";
import { analyseOptions } from "../filtering/decision-context";
import type { Pipeline } from "../pipeline";
import type { Records } from "../records";

/** Newer mail has not been left anywhere yet. */
const LEFT_AFTER_MS = 2 * DAY_MS;
const GATHER_MS = 1000;

/** Listing an inbox ends after so many messages, however many of them were left out. */
const MOST_LISTED = 5 * MAX_INBOX_LESSONS;

const reviewSoon = soon(GATHER_MS, (pipeline) => reviewInbox(pipeline, true));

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
    if (!learnsWords(records) || isBusy(pipeline)) return;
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

/** Trains the buckets on one batch of examples, and scores their earlier lessons again. */
export async function learnExamples(
  pipeline: Pipeline,
  examples: readonly BucketExample[],
  onProgress: (done: number) => void = () => undefined,
): Promise<BucketPlan & { taught: number }> {
  const { records, clock } = pipeline;
  const { models } = records.lessons;
  const lessons = await records.lessons.ofModel("buckets");
  const plan = await runInSlices(pipeline, planBucketTraining(records, lessons, examples), onProgress);
  let taught = 0;
  await records.lessons.revise(lessonIdsOf(plan), (revision) => {
    // A bucket was emptied meanwhile, or other data came in: the plan is for models that are gone.
    if (records.lessons.models === models) taught = applyBucketPlan(revision, plan, clock.now());
  });
  return { ...plan, taught };
}

/** Buckets from before there were kept scores get theirs from their lessons. */
export async function scoreOldLessons(pipeline: Pipeline): Promise<void> {
  const { scores, models } = pipeline.records.lessons;
  const taught = pipeline.records.bucketIds.filter((id) => models.buckets.totals(id).lessons > 0);
  const hasScores = scores.some((each) => each.model === "buckets" && each.taught !== null);
  if (taught.length > 1 && !hasScores) await learnExamples(pipeline, []);
}

/** The newest of the inbox's good mail that is in no bucket, and that is dated from `since` and before `until`. */
export async function unsortedInboxMail(
  pipeline: Pipeline,
  since: number,
  until: number,
): Promise<Message[]> {
  if (restsOnImport(pipeline.records)) return [];
  const folders = await loadFolderMap(pipeline);
  const tags = new Set([JUNK_TAG, UNSURE_TAG, ...pipeline.records.buckets.map(({ tag }) => tag)]);
  const isUnsorted = (message: Message): boolean =>
    !message.junk &&
    !message.headersOnly &&
    message.time < until &&
    !message.tags.some((tag) => tags.has(tag));
  const candidates: (Message & Candidate)[] = [];
  for (const { id, accountId, use } of folders.all) {
    if (use !== "inbox" || !folders.isEnabled(id)) continue;
    const found = await newestIn(pipeline, id, since, isUnsorted);
    candidates.push(...found.map((message) => ({ ...message, accountId, senderKey: message.sender })));
  }
  return chooseMessages(candidates, MAX_INBOX_LESSONS);
}

/** An imported bucket knows only single words. Whole messages of the inbox would outvote it on all else. */
function restsOnImport({ bucketIds, bucketModels: { own, imported } }: Records): boolean {
  return bucketIds.some(
    (id) => own.totals(id).lessons < ENOUGH_LESSONS && imported.some((model) => model.totals(id).weight > 0),
  );
}

async function newestIn(
  pipeline: Pipeline,
  folderId: string,
  since: number,
  isWanted: (message: Message) => boolean,
): Promise<Message[]> {
  const mail = await newestMailIn(pipeline, folderId);
  const wanted: Message[] = [];
  for (let listed = 0; wanted.length < MAX_INBOX_LESSONS && listed < MOST_LISTED && mail.hasMore(since); ) {
    const found = await mail.take(MAX_INBOX_LESSONS - wanted.length, since);
    listed += found.length;
    wanted.push(...found.filter(isWanted));
  }
  return wanted;
}

/** The buckets of the kinds need no examples, and so none of what belongs in no bucket. */
function learnsWords({ buckets, lessons }: Pipeline["records"]): boolean {
  return buckets.some(({ id, kind }) => !kind || lessons.taught("buckets", id) > 0);
}
