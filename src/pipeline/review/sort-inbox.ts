// Files the newsletters and notifications that lie in the inboxes. No message gets a verdict, or a row in the history.

import { ChaffError, type Failure } from "../../engine/chaff-error";
import { decide } from "../../engine/decision/decide";
import { groupBy } from "../../engine/group-by";
import { correctionOf } from "../../engine/kinds/corrections";
import { isEmpty, reverseOf } from "../../engine/mail/mail-change";
import type { Message } from "../../engine/mail/message-ref";
import { JUNK_TAG, UNSURE_TAG } from "../../engine/mail/own-tags";
import { mailboxOf } from "../../engine/senders/mailbox";
import { report } from "../common/failures";
import { loadFolderMap } from "../common/folder-map";
import { type Progress, startJob } from "../common/job";
import { messagesIn } from "../common/list-mail";
import { analysesOf, type MessageRead, readAll, readInBatches } from "../common/read-messages";
import { inTurn } from "../common/tasks";
import { applyChanges, placeAfter } from "../filtering/apply-plan";
import { correct } from "../filtering/corrections";
import { analyseOptions, decisionContextFor } from "../filtering/decision-context";
import { Planner } from "../filtering/plan";
import { bucketTally } from "../history-views";
import { actionOf, recordAction } from "../learning/last-action";
import type { InTurn, Pipeline } from "../pipeline";
import type { Outcome } from "../results";
import type { LastAction } from "../rows";

const BATCH_SIZE = 200;

export function startSortingInbox(pipeline: Pipeline): number {
  if (!pipeline.records.buckets.some(({ kind }) => kind)) throw new ChaffError("bucketMissing");
  return startJob(pipeline, "sort", async (progress) => {
    const action = actionOf(pipeline.clock, "sort", 0);
    const failures: Failure[] = [];
    try {
      await sortInboxes(pipeline, () => true, action, failures, progress);
    } finally {
      await finish(pipeline, { ...action, count: action.mail.length });
    }
    return { kind: "sort", done: action.mail.length, failures };
  });
}

/** Keeps the mail of these messages' senders in the inbox from now on, or files it, with what lies there already. */
export async function sortSenders(
  pipeline: Pipeline,
  messages: readonly Message[],
  filed: boolean,
): Promise<Outcome> {
  const { records, clock } = pipeline;
  const failures: Failure[] = [];
  const reads = await readAll(pipeline, messages);
  const wishes = reads.flatMap(({ analysis, failure }) => {
    report(failures, failure);
    return (analysis && correctionOf(analysis, filed ? (analysis.kind ?? "newsletter") : "inbox")) ?? [];
  });
  const corrections = await records.atomically(() => correct(records, wishes));
  const action = actionOf(clock, "senders", wishes.length, { corrections });
  const addresses = new Set(messages.map(({ sender }) => mailboxOf(sender).address));
  const keys = new Set(wishes.map(({ key }) => key));
  const isChosen = (read: MessageRead): boolean =>
    keys.has((read.analysis && correctionOf(read.analysis, "inbox")?.key) ?? "");
  try {
    if (filed)
      await sortInboxes(
        pipeline,
        ({ sender }) => addresses.has(mailboxOf(sender).address),
        action,
        failures,
        undefined,
        isChosen,
      );
  } finally {
    await finish(pipeline, action);
  }
  return { done: wishes.length, failures };
}

/** The inboxes of the accounts that are switched on. */
export async function inboxesOf(pipeline: Pipeline): Promise<{ id: string; total: number }[]> {
  const folders = await loadFolderMap(pipeline);
  const inboxes = folders.all.filter(({ id, use }) => use === "inbox" && folders.isEnabled(id));
  // One inbox that cannot be counted must not hide the others.
  const totalIn = (id: string): Promise<number> =>
    pipeline.mail.folderCounts(id).then(
      ({ total }) => total,
      () => 0,
    );
  return Promise.all(inboxes.map(async ({ id }) => ({ id, total: await totalIn(id) })));
}

/** What is marked as junk or waits for an answer stays as it is. */
export function mayBeSorted({ junk, tags, headersOnly }: Message): boolean {
  return !junk && !headersOnly && !tags.includes(JUNK_TAG) && !tags.includes(UNSURE_TAG);
}

async function sortInboxes(
  pipeline: Pipeline,
  isWanted: (message: Message) => boolean,
  action: LastAction,
  failures: Failure[],
  progress?: Progress,
  isChosen: (read: MessageRead) => boolean = () => true,
): Promise<void> {
  const listings: Message[][] = [];
  for (const { id, total } of await inboxesOf(pipeline))
    if (total > 0) listings.push(await messagesIn(pipeline.mail, id));
  const items = listings
    .flat()
    .filter((each) => mayBeSorted(each) && isWanted(each))
    .sort((a, b) => b.time - a.time)
    .map((message) => ({ message }));
  const pace = { batchSize: BATCH_SIZE, expected: items.length, signal: progress?.signal };
  let done = 0;
  for await (const batch of readInBatches(pipeline, items, analyseOptions(pipeline.records), pace)) {
    if (progress?.signal.aborted) return;
    await inTurn(pipeline, (turn) => file(turn, batch.filter(isChosen), action, failures), false);
    done += batch.length;
    progress?.report(done / items.length);
  }
}

async function file(
  pipeline: InTurn,
  reads: readonly MessageRead[],
  action: LastAction,
  failures: Failure[],
): Promise<void> {
  const { records, mail } = pipeline;
  const [context, folders] = await Promise.all([
    decisionContextFor(pipeline, analysesOf(reads)),
    loadFolderMap(pipeline),
  ]);
  const planner = new Planner(records, folders);
  const due = reads.flatMap(({ message, analysis, failure }) => {
    if (failure?.code !== "messageMissing") report(failures, failure);
    const bucketId = analysis && planner.withinAccount(message, decide(analysis, context)).bucketId;
    const bucket = records.buckets.find(({ id, kind }) => kind && id === bucketId);
    return bucket ? { message, bucket } : [];
  });
  // The user may have moved or marked any of them since the listing.
  const current = await Promise.all(due.map(({ message }) => mail.byId(message)));
  const acts = due.flatMap(({ bucket }, index) => {
    const message = current[index];
    if (!message || !mayBeSorted(message)) return [];
    const { change, moveFailure } = planner.inBucket(message, bucket);
    report(failures, moveFailure);
    return isEmpty(change) ? [] : { message, change, bucket };
  });
  const results = await applyChanges(pipeline, acts);
  const filed = acts.filter((act, index) => {
    const { failure = null, moved = false, marked = false } = results[index] ?? {};
    report(failures, failure);
    const isDone = moved || (marked && act.change.addTags?.length);
    if (isDone)
      action.mail.push({ message: placeAfter(act, moved), change: reverseOf(act.message, act.change) });
    return isDone;
  });
  const tallies = [...groupBy(filed, ({ bucket }) => bucket.id)].map(([id, { length }]) =>
    bucketTally(id, "filed", length),
  );
  await records.tallies.add(tallies);
  action.tallies.push(...tallies);
}

async function finish({ records, clock, notify }: Pipeline, action: LastAction): Promise<void> {
  await recordAction(records, { ...action, time: clock.now() });
  notify.changed("buckets");
}
