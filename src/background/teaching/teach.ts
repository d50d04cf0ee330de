// What the user says of messages: it goes into the models, the lists and the history, and then into the mail.

import { NO_BUCKET } from "../../engine/buckets/bucket";
import { bucketLearner } from "../../engine/buckets/learner";
import { ChaffError, type Failure } from "../../engine/chaff-error";
import { topicsOfAnswer } from "../../engine/data/said-times";
import { type HistoryRow, isWaiting } from "../../engine/history/history-row";
import { MODEL_NAMES } from "../../engine/lessons/models";
import { teachMessage } from "../../engine/lessons/teach";
import { reverseOf } from "../../engine/mail/mail-change";
import type { MailChange } from "../../engine/mail/message-ref";
import { hasEffect, type ListEdit } from "../../engine/senders/list-editing";
import { senderOfAnswer } from "../../engine/senders/sender-lists";
import type { Analysis } from "../../engine/tokens/analysis";
import { originOf, type UserAnswer } from "../../engine/trails/trail";
import type { Store } from "../../store/store";
import { readableWordsOf } from "../../store/training/words";
import type { ActResult } from "../../thunderbird/messages/change-messages";
import type { Message } from "../../thunderbird/messages/message";
import { applyChanges, placeAfter, withOwnTagsShown } from "../actions/apply-plan";
import { ownTagsOf } from "../actions/history-rows";
import { alsoDone, recordAction } from "../actions/last-action";
import { combined, LEAVE_ALONE, type Plan, Planner } from "../actions/plan";
import type { Outcome } from "../api";
import { afterBucketLessons } from "../buckets/review-inbox";
import { type FolderMap, loadFolderMap } from "../folder-map";
import { analysesOf, identitiesOf, readAll } from "../reading/read-messages";
import { broadcastChange } from "../runtime/changes";
import { report } from "../runtime/failures";
import { steppingAside } from "../runtime/tasks";
import { scheduleUpkeep } from "../runtime/upkeep";
import { bucketsIfGood } from "../settling/filing";
import { settleAfterAnswers } from "../settling/settle";
import { observe } from "../trails/observe";
import { answeredRows, talliesOfAnswer } from "./answered-rows";

export type Teaching = UserAnswer & { message: Message };

interface TaughtMessage extends Teaching, Plan {
  analysis: Analysis;
  rows: HistoryRow[];
  ownTags: string[];
  /** The bucket that Chaff chose, now that the message is known to be good. */
  filedIn: number | null;
  wasInJunk: boolean;
  afterwards: MailChange | undefined;
}

/** Call in turn. */
export async function teach(store: Store, all: readonly Teaching[]): Promise<Outcome> {
  const failures: Failure[] = [];
  const folders = await loadFolderMap(store);
  const messages = await withOwnTagsShown(
    store,
    all.map(({ message }) => message),
  );
  const reads = await steppingAside(readAll(store, messages, store.settings.keepWords));
  const trails = await store.trails.get(messages.map(({ fingerprint }) => fingerprint));
  const known = await store.history.byIdentity(identitiesOf(reads));
  const bucketIfGood = await bucketsIfGood(store, analysesOf(reads));
  const taught = reads.flatMap(({ analysis, failure }, index) => {
    report(failures, failure);
    const teaching = { ...all[index], message: messages[index] as Message };
    // While a slow server was read, the user may have said something else.
    const stands = !teaching.reverse || teaching.noticedAt === trails[index]?.lesson?.answer.noticedAt;
    return analysis && stands
      ? taughtMessageOf(store, folders, teaching, analysis, known[index] ?? [], bucketIfGood)
      : [];
  });
  const outcome = { done: taught.length, failures };
  if (taught.length === 0) return outcome;

  const startedAt = Date.now();
  const isNews = await learn(store, folders, taught);
  broadcastChange("history", "lists", "buckets", "database");
  const results = await applyChanges(store, taught);
  for (const [index, { moveFailure }] of taught.entries())
    report(failures, moveFailure ?? results[index]?.failure ?? null);
  await store.words.add(analysesOf(taught).flatMap(readableWordsOf));
  scheduleUpkeep();
  afterBucketLessons(
    store,
    taught.map(({ bucketId }) => bucketId),
  );
  const settled = isNews ? await settleAfterAnswers(store, taught.filter(isUsersWord), startedAt) : {};
  return { ...outcome, ...partlyMoved(taught, results), ...settled, ...(await alsoDone(store, startedAt)) };
}

function isUsersWord({ source }: Teaching): boolean {
  return originOf(source) === "user";
}

function partlyMoved(plans: readonly Plan[], results: readonly ActResult[]): Pick<Outcome, "moved"> {
  const of = plans.filter(({ change, moveFailure }) => change.moveTo || moveFailure).length;
  const done = results.filter(({ moved }) => moved).length;
  return done > 0 && done < of ? { moved: { done, of } } : {};
}

function taughtMessageOf(
  store: Store,
  folders: FolderMap,
  teaching: Teaching,
  analysis: Analysis,
  rows: HistoryRow[],
  bucketIfGood: (message: Message, analysis: Analysis) => number | null,
): TaughtMessage {
  const { message, bucketId, reverse } = teaching;
  const bucket = store.buckets.find(({ id }) => id === bucketId);
  if (typeof bucketId === "number" && !bucket) throw new ChaffError("bucketMissing");
  // Only good mail goes into a bucket, so choosing one answers any doubt.
  const doubted = message.junk || folders.isJunk(message.folderId) || rows.some(isWaiting);
  const implied = bucket && doubted && !teaching.label ? { label: "good" as const, implied: true } : {};
  const { label } = { ...teaching, ...implied };

  const planner = new Planner(store, folders);
  const row = rows.findLast(({ place }) => place.folderId === message.folderId) ?? rows.at(-1);
  const ownTags = rows.flatMap((each) => ownTagsOf(each, store.buckets));
  const asLabel =
    label === "junk" ? planner.asJunk(message) : label ? planner.asGood(message, row) : LEAVE_ALONE;
  const asBucket =
    bucketId === undefined ? LEAVE_ALONE : planner.inBucket(message, bucket ?? null, { ownTags });
  const wasUnsure = label === "good" && bucketId === undefined && !reverse && rows.some(isWaiting);
  const filedIn = wasUnsure ? bucketIfGood(message, analysis) : null;
  const filed = store.buckets.find(({ id }) => id === filedIn);
  const plan = combined(asLabel, filed ? planner.inBucket(message, filed) : asBucket);
  const { moveTo: _, read: __, ...marks } = plan.change;
  return {
    ...teaching,
    ...implied,
    analysis,
    rows,
    ownTags,
    filedIn,
    wasInJunk: folders.isJunk(reverse?.moveTo ?? message.folderId),
    ...(reverse ? { change: marks, moveFailure: null } : plan),
    // After a drag on IMAP they are set on a placeholder, which loses them.
    afterwards: reverse?.moveTo ? marks : undefined,
  };
}

/** One transaction holds the lessons, their side effects and the way to undo them all. False if nothing changed. */
async function learn(store: Store, folders: FolderMap, taught: readonly TaughtMessage[]): Promise<boolean> {
  let isNews = false;
  const time = Date.now();
  const ids = taught.flatMap(({ analysis: { identity } }) =>
    MODEL_NAMES.map((model) => ({ model, identity })),
  );
  const wishes = taught.map((each) => (isUsersWord(each) ? allowListEdit(store, folders, each, time) : []));
  await store.lessons.revise(
    ids,
    (revision) => {
      for (const { analysis, label, bucketId, source } of taught) {
        const origin = originOf(source);
        if (label) store.filter.teach(revision, analysis, label, { origin });
        const teaching = { category: bucketId ?? NO_BUCKET, origin, time, judging: origin === "user" };
        if (bucketId !== undefined) teachMessage(revision, bucketLearner(store), analysis, teaching);
        else if (label === "junk" && origin === "user") revision.remove("buckets", analysis.identity);
      }
    },
    async (lessons) => {
      await store.said.note(
        taught.filter(isUsersWord).flatMap((each) => topicsOfAnswer(each.analysis.identity, each)),
      );
      const lists = await store.lists.edit(wishes.flat());
      const history = taught.flatMap((each, index) =>
        answeredRows(
          each,
          lists.find((change) => hasEffect(change) && change.pattern === wishes[index]?.[0]?.pattern),
        ),
      );
      const tallies = history.flatMap(({ before, after }) => talliesOfAnswer(before, after, time));
      const rowIds = await store.history.put(history.map(({ after }) => after));
      await store.tallies.add(tallies);
      await observe(
        store,
        folders,
        taught.map(({ message, label }) => ({ kind: "answered", message, word: label ?? "bucket" })),
      );
      // One click in Thunderbird can come as two events, and the second must not hide the first.
      if (lessons.length === 0 && taught.every(({ reverse }) => reverse)) return;
      const [{ label, bucketId, noticedAt = time }] = taught as [TaughtMessage];
      isNews = await recordAction(store, {
        action: bucketId === undefined && label ? label : "bucket",
        count: taught.length,
        time,
        noticedAt,
        lessons: lessons.map(({ model, identity, before }) => ({ model, identity, before })),
        lists,
        history: history.map(({ before }, index) => ({ id: rowIds[index] as number, before })),
        tallies,
        mail: taught.map((each) => ({ message: placeAfter(each, true), change: undoingChange(each) })),
      });
    },
  );
  return isNews;
}

/** A forged sender is neither added nor removed: the real one had no part in the message. */
function allowListEdit(
  store: Store,
  folders: FolderMap,
  { analysis, label, implied, rows }: TaughtMessage,
  time: number,
): ListEdit[] {
  const pattern = label && senderOfAnswer(analysis.facts, label, folders.ownAddresses, store.lessons.senders);
  // An entry that this very message earned goes when its lesson does, on any evidence.
  const earned = rows.find(
    ({ taught, allowListBefore }) => taught === "good" && allowListBefore?.entry?.list !== "allow",
  )?.allowListBefore;
  const isTooWeak = implied && !(earned && label === "junk");
  if (!store.settings.allowOnNotJunk || isTooWeak || !pattern) return [];
  // If it came from the deny-list, it goes back there.
  if (label === "junk" && earned?.entry) return [{ ...earned.entry, entry: { ...earned.entry, time } }];
  const id = { list: "allow", pattern } as const;
  return [{ ...id, entry: label === "good" ? { ...id, origin: "notJunk", time } : null }];
}

function undoingChange({ message, change, reverse = {} }: TaughtMessage): MailChange {
  const own = { change: reverseOf(message, change), moveFailure: null };
  return combined(own, { change: reverse, moveFailure: null }).change;
}
