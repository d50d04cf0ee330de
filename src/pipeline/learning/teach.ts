// What the user says of messages: it goes into the models, the lists and the history, and then into the mail.

import { ChaffError, type Failure } from "../../engine/chaff-error";
import { topicsOfAnswer } from "../../engine/data/said-times";
import { decide } from "../../engine/decision/decide";
import { type HistoryRow, isWaiting } from "../../engine/history/history-row";
import { MODEL_NAMES } from "../../engine/lessons/models";
import { reverseOf } from "../../engine/mail/mail-change";
import type { MailChange, Message } from "../../engine/mail/message-ref";
import { hasEffect } from "../../engine/senders/list-editing";
import type { Analysis } from "../../engine/tokens/analysis";
import { originOf, type UserAnswer } from "../../engine/trails/trail";
import { report } from "../common/failures";
import { type FolderMap, loadFolderMap } from "../common/folder-map";
import { analysesOf, identitiesOf, readAll, readableWordsOf } from "../common/read-messages";
import { steppingAside } from "../common/tasks";
import { scheduleUpkeep } from "../common/upkeep";
import { applyChanges, placeAfter, withOwnTagsShown } from "../filtering/apply-plan";
import { correct, correctionIn } from "../filtering/corrections";
import { decisionContextFor } from "../filtering/decision-context";
import { followUpAnswers } from "../filtering/follow-up";
import { observe } from "../filtering/observe";
import { combined, LEAVE_ALONE, type Plan, Planner } from "../filtering/plan";
import type { ActResult } from "../mail-host";
import type { InTurn, Pipeline } from "../pipeline";
import type { Records } from "../records";
import type { Outcome } from "../results";
import { afterBucketLessons } from "../training/bucket-lessons";
import { allowListEdit, learnAnswer } from "./answer";
import { answeredRows, talliesOfAnswer } from "./answered-rows";
import { bringBackJustFiled } from "./bring-back";
import { alsoDone, recordAction } from "./last-action";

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

export function teachAll(
  pipeline: InTurn,
  messages: readonly Message[],
  answer: UserAnswer,
): Promise<Outcome> {
  return teach(
    pipeline,
    messages.map((message) => ({ message, ...answer })),
  );
}

export async function teach(pipeline: InTurn, all: readonly Teaching[]): Promise<Outcome> {
  const { records, clock, notify } = pipeline;
  const failures: Failure[] = [];
  const folders = await loadFolderMap(pipeline);
  const messages = await withOwnTagsShown(
    pipeline,
    all.map(({ message }) => message),
  );
  const reads = await steppingAside(pipeline, readAll(pipeline, messages, records.settings.keepWords));
  const trails = await records.trails.get(messages.map(({ fingerprint }) => fingerprint));
  const known = await records.history.byIdentity(identitiesOf(reads));
  const bucketIfGood = await bucketsIfGood(pipeline, analysesOf(reads));
  const taught = reads.flatMap(({ analysis, failure }, index) => {
    report(failures, failure);
    const teaching = { ...all[index], message: messages[index] as Message };
    // While a slow server was read, the user may have said something else.
    const stands = !teaching.reverse || teaching.noticedAt === trails[index]?.lesson?.answer.noticedAt;
    return analysis && stands
      ? taughtMessageOf(records, folders, teaching, analysis, known[index] ?? [], bucketIfGood)
      : [];
  });
  const outcome = { done: taught.length, failures };
  if (taught.length === 0) return outcome;

  const startedAt = clock.now();
  const isNews = await learn(pipeline, folders, taught);
  notify.changed("history", "lists", "buckets", "database");
  const results = await applyChanges(pipeline, taught);
  for (const [index, { moveFailure }] of taught.entries())
    report(failures, moveFailure ?? results[index]?.failure ?? null);
  await records.words.add(analysesOf(taught).flatMap(readableWordsOf));
  scheduleUpkeep(pipeline);
  afterBucketLessons(
    pipeline,
    taught.map(({ bucketId }) => bucketId),
  );
  const unseen = taught.filter(({ source }) => source === "otherProgram");
  await bringBackJustFiled(
    pipeline,
    unseen.flatMap(({ analysis, bucketId }) => correctionIn(records, analysis, bucketId) ?? []),
    unseen[0]?.noticedAt ?? startedAt,
    startedAt,
  );
  const followUp = isNews ? await followUpAnswers(pipeline, taught.filter(isUsersWord), startedAt) : {};
  return {
    ...outcome,
    ...partlyMoved(taught, results),
    ...followUp,
    ...(await alsoDone(records, startedAt)),
  };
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
  records: Records,
  folders: FolderMap,
  teaching: Teaching,
  analysis: Analysis,
  rows: HistoryRow[],
  bucketIfGood: (message: Message, analysis: Analysis) => number | null,
): TaughtMessage {
  const { message, bucketId, reverse } = teaching;
  const bucket = records.buckets.find(({ id }) => id === bucketId);
  if (typeof bucketId === "number" && !bucket) throw new ChaffError("bucketMissing");
  // Only good mail goes into a bucket, so choosing one answers any doubt.
  const doubted = message.junk || folders.isJunk(message.folderId) || rows.some(isWaiting);
  const implied = bucket && doubted && !teaching.label ? { label: "good" as const, implied: true } : {};
  const { label } = { ...teaching, ...implied };

  const planner = new Planner(records, folders);
  const row = rows.findLast(({ place }) => place.folderId === message.folderId) ?? rows.at(-1);
  // Sorting the inbox leaves no row, so the tag of a kind always counts as Chaff's.
  const kindTags = records.buckets.flatMap(({ kind, tag }) =>
    kind && tag && message.tags.includes(tag) ? tag : [],
  );
  const ownTags = [...rows.flatMap((each) => each.ownTags ?? []), ...kindTags];
  const asLabel =
    label === "junk" ? planner.asJunk(message) : label ? planner.asGood(message, row) : LEAVE_ALONE;
  const asBucket =
    bucketId === undefined ? LEAVE_ALONE : planner.inBucket(message, bucket ?? null, { ownTags });
  const wasUnsure = label === "good" && bucketId === undefined && !reverse && rows.some(isWaiting);
  const filedIn = wasUnsure ? bucketIfGood(message, analysis) : null;
  const filed = records.buckets.find(({ id }) => id === filedIn);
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
async function learn(
  pipeline: InTurn,
  folders: FolderMap,
  taught: readonly TaughtMessage[],
): Promise<boolean> {
  const { records, clock } = pipeline;
  let isNews = false;
  const time = clock.now();
  const ids = taught.flatMap(({ analysis: { identity } }) =>
    MODEL_NAMES.map((model) => ({ model, identity })),
  );
  const wishes = taught.map((each) =>
    isUsersWord(each) ? allowListEdit(records, folders.ownAddresses, each, time) : [],
  );
  await records.lessons.revise(
    ids,
    (revision) => {
      for (const each of taught) learnAnswer(records, revision, each, time);
    },
    async (lessons) => {
      await records.said.note(
        taught.filter(isUsersWord).flatMap((each) => topicsOfAnswer(each.analysis.identity, each)),
      );
      const lists = await records.lists.edit(wishes.flat());
      const wished = taught.map(({ analysis, bucketId }) => correctionIn(records, analysis, bucketId));
      const corrections = await correct(
        records,
        wished.filter((each) => each !== null),
      );
      const history = taught.flatMap((each, index) =>
        answeredRows(
          clock,
          each,
          lists.find((change) => hasEffect(change) && change.pattern === wishes[index]?.[0]?.pattern),
          corrections.find(({ key }) => key === wished[index]?.key),
        ),
      );
      const tallies = history.flatMap(({ before, after }) => talliesOfAnswer(before, after, time));
      const rowIds = await records.history.put(history.map(({ after }) => after));
      await records.tallies.add(tallies);
      await observe(
        pipeline,
        folders,
        taught.map(({ message, label }) => ({ kind: "answered", message, word: label ?? "bucket" })),
      );
      // One click in Thunderbird can come as two events, and the second must not hide the first.
      if (lessons.length + corrections.length === 0 && taught.every(({ reverse }) => reverse)) return;
      const [{ label, bucketId, noticedAt = time }] = taught as [TaughtMessage];
      isNews = await recordAction(records, {
        action: bucketId === undefined && label ? label : "bucket",
        count: taught.length,
        time,
        noticedAt,
        lessons: lessons.map(({ model, identity, before }) => ({ model, identity, before })),
        lists,
        corrections,
        history: history.map(({ before }, index) => ({ id: rowIds[index] as number, before })),
        tallies,
        mail: taught.map((each) => ({ message: placeAfter(each, true), change: undoingChange(each) })),
      });
    },
  );
  return isNews;
}

function undoingChange({ message, change, reverse = {} }: TaughtMessage): MailChange {
  const own = { change: reverseOf(message, change), moveFailure: null };
  return combined(own, { change: reverse, moveFailure: null }).change;
}

/** Gives the bucket that each of these messages would have gone into, had Chaff found it good. */
async function bucketsIfGood(
  pipeline: Pipeline,
  analyses: readonly Analysis[],
): Promise<(message: Message, analysis: Analysis) => number | null> {
  if (pipeline.records.buckets.length === 0) return () => null;
  const [context, folders] = await Promise.all([
    decisionContextFor(pipeline, analyses),
    loadFolderMap(pipeline),
  ]);
  const userAnswer = (identity: string) => ({ ...context.userAnswer(identity), label: "good" as const });
  const planner = new Planner(pipeline.records, folders);
  return (message, analysis) =>
    planner.withinAccount(message, decide(analysis, { ...context, userAnswer })).bucketId;
}
