// The way of a message: read, tokenise, decide, record, act.

import { keepFiling } from "../../engine/buckets/learner";
import type { Failure } from "../../engine/chaff-error";
import { type Decision, decide, wasJudged } from "../../engine/decision/decide";
import { wasBlocked } from "../../engine/decision/orders";
import type { ActionTaken, HistoryDraft, HistoryRow } from "../../engine/history/history-row";
import { MODEL_NAMES } from "../../engine/lessons/models";
import { reverseOf } from "../../engine/mail/mail-change";
import { type Message, refOf } from "../../engine/mail/message-ref";
import { dayOf } from "../../engine/time";
import type { Analysis } from "../../engine/tokens/analysis";
import { type FolderMap, loadFolderMap } from "../common/folder-map";
import { analysesOf, identitiesOf, type MessageRead } from "../common/read-messages";
import { bucketTally, dayTally, type TallyChange } from "../history-views";
import type { ActResult, MailHost } from "../mail-host";
import type { InTurn, Pipeline } from "../pipeline";
import type { Records } from "../records";
import type { LastAction } from "../rows";
import { applyChanges, type FollowedAct, placeAfter } from "./apply-plan";
import { decisionContextFor } from "./decision-context";
import { newRow, ownTagsAfter, traitsOf } from "./history-rows";
import { LEAVE_ALONE, type Plan, Planner } from "./plan";

export interface FilterOptions {
  /** For each message, the history row of an earlier attempt. */
  historyIds?: readonly (number | null)[];
  /** Runs in the transaction that records the decisions. */
  onRecord?: (historyIds: number[]) => Promise<unknown>;
  /** Only a decision that this lets through is acted on. */
  approve?: (message: Message, decision: Decision) => boolean;
  /** These may have been taken out of a junk folder on another device. */
  maybeRescued?: ReadonlySet<Message>;
}

export interface Filtered {
  /** For each message, why it is still where it was. */
  failures: (Failure | null)[];
  undo: Pick<LastAction, "history" | "tallies" | "mail">;
}

interface FilteredMessage extends Plan {
  message: Message;
  analysis: Analysis | null;
  earlier: HistoryRow | undefined;
  row: HistoryDraft;
}

const NOT_READ: Decision = { verdict: "unsure", rating: null, reason: { kind: "notRead" }, bucketId: null };

export async function filterMessages(
  pipeline: InTurn,
  reads: readonly MessageRead[],
  options: FilterOptions,
): Promise<Filtered> {
  const folders = await loadFolderMap(pipeline);
  const filtered = await withoutSecondCopies(
    pipeline.mail,
    await decideAll(pipeline, folders, reads, options),
  );
  const tallies = filtered.flatMap(({ earlier, row }) =>
    earlier ? [...counted(earlier, -1), ...counted(row, 1)] : counted(row, 1),
  );
  const ids = await record(pipeline, filtered, tallies, options);

  const acts = filtered.map((each, index) => ({ ...each, historyId: ids[index] }));
  const results = await applyChanges(pipeline, acts);
  const failures = await noteFailures(pipeline.records, acts, results);
  pipeline.notify.changed("history");

  const mail = filtered.map((each, index) => ({
    message: placeAfter(each, results[index]?.moved === true),
    change: reverseOf(each.message, each.change),
  }));
  const history = filtered.map(({ earlier }, index) => ({
    id: ids[index] as number,
    before: earlier ?? null,
  }));
  return { failures, undo: { history, tallies, mail } };
}

async function decideAll(
  pipeline: Pipeline,
  folders: FolderMap,
  reads: readonly MessageRead[],
  { historyIds = [], approve, maybeRescued }: FilterOptions,
): Promise<FilteredMessage[]> {
  const { records, clock } = pipeline;
  const [context, known, attempts] = await Promise.all([
    decisionContextFor(pipeline, analysesOf(reads)),
    records.history.byIdentity(identitiesOf(reads)),
    records.history.get(historyIds.map((id) => id ?? 0)),
  ]);
  const planner = new Planner(records, folders);
  return reads.map(({ message, analysis, failure }, index): FilteredMessage => {
    const rows = known[index] ?? [];
    const earlier = attempts[index] ?? rows.findLast(({ place }) => place.folderId === message.folderId);
    const decided = analysis ? planner.withinAccount(message, decide(analysis, context)) : NOT_READ;
    const inDoubt = !approve && (maybeRescued?.has(message) || earlier?.maybeRescued);
    const decision = inDoubt ? askingIfRescued(decided, message) : decided;
    // Once Chaff has begun to act, as by marking it read, it carries on.
    const attempt = attempts[index];
    const hasBegun = attempt !== undefined && wasJudged(attempt.reason) && !attempt.wasRead;
    const wasRead = !approve && !hasBegun && message.read && yieldsToReading(decision);
    const planned = wasRead
      ? planner.forRead(message, decision)
      : planner.forDecision(message, decision, earlier);
    const plan = approve?.(message, decision) === false ? LEAVE_ALONE : planned;
    const { change } = analysis?.hasCommandVerdict ? planner.asOwnMove(message, plan) : plan;
    const traits = analysis && traitsOf(message, analysis);
    const fresh = { ...newRow(clock, message, analysis?.identity ?? "", decision), ...traits };
    // A row that the user has answered keeps what Chaff said at the time.
    const { identity, place } = fresh;
    const again = earlier?.taught
      ? {}
      : { filedBy: undefined, ...decision, ...traits, identity, place, discarded: false };
    const row = earlier ? { ...earlier, ...again } : fresh;
    const moveFailure = failure ?? plan.moveFailure;
    const notes = { wasRead, maybeRescued: inDoubt || undefined };
    return { message, analysis, earlier, row: { ...row, ...notes }, change, moveFailure };
  });
}

/** Whoever read it has seen it where it is, and may have put it there. A list or a rule is the user's word, though. */
function yieldsToReading(decision: Decision): boolean {
  const { verdict, reason } = decision;
  return verdict !== "good" && wasJudged(reason) && reason.kind !== "maybeRescued" && !wasBlocked(decision);
}

function askingIfRescued(decision: Decision, { read }: Message): Decision {
  const { verdict, reason } = decision;
  const isSetAside = verdict === "junk" || (verdict === "unsure" && wasJudged(reason) && !read);
  if (!isSetAside || reason.kind === "taught") return decision;
  return { ...decision, verdict: "unsure", reason: { kind: "maybeRescued" }, findings: [] };
}

/** The decisions are on disk before any mail changes. */
async function record(
  { records, clock }: Pipeline,
  filtered: readonly FilteredMessage[],
  tallies: TallyChange[],
  { onRecord, approve }: FilterOptions,
): Promise<number[]> {
  const read = filtered.flatMap(({ analysis, row }) => (analysis ? { analysis, row } : []));
  const lessonIds = read.flatMap(({ analysis: { identity }, row }) =>
    MODEL_NAMES.flatMap((model) => (model === "junk" || row.bucketId !== null ? { model, identity } : [])),
  );
  const day = dayOf(clock.now());
  let ids: number[] = [];
  await records.lessons.revise(
    lessonIds,
    (revision) => {
      for (const { analysis, row } of read) {
        const { reason, verdict, bucketId } = row;
        if (reason.kind === "trap") records.filter.teach(revision, analysis, "junk", { origin: "training" });
        // A folder's old mail, filtered on request, would crowd the scores of new mail out.
        if (approve) continue;
        if (reason.kind === "model") records.filter.noteVerdict(revision, analysis, verdict);
        if (bucketId !== null && reason.kind !== "rule" && !row.filedBy)
          keepFiling(revision, records, analysis, bucketId);
      }
    },
    async () => {
      ids = await records.history.put(filtered.map(withMarks));
      await records.tallies.add(tallies);
      await records.lessons.noteSightings(read.map(({ analysis: { tokens } }) => ({ day, tokens })));
      await onRecord?.(ids);
    },
  );
  return ids;
}

function counted({ time, verdict, reason, bucketId }: HistoryDraft, by: 1 | -1): TallyChange[] {
  return [
    ...(wasJudged(reason) ? [dayTally(time, verdict, by)] : []),
    ...(bucketId === null ? [] : [bucketTally(bucketId, "filed", by)]),
  ];
}

/** Marks are recorded before they are set, so that none is missing after a crash. The trail records the move. */
function withMarks({ row, change }: FilteredMessage): HistoryDraft {
  const done: [ActionTaken, unknown][] = [
    ["markedJunk", change.junk],
    ["markedRead", change.read],
    ["tagged", change.addTags?.length],
    ["moved", false],
  ];
  return {
    ...row,
    deeds: done.filter(([deed, now]) => now || row.deeds.includes(deed)).map(([deed]) => deed),
    ...(change.addTags?.length && { ownTags: ownTagsAfter(row.ownTags ?? [], change) }),
    problem: null,
  };
}

/** For each message, why it is still where it was. */
async function noteFailures(
  records: Records,
  acts: readonly (FilteredMessage & FollowedAct)[],
  results: readonly ActResult[],
): Promise<(Failure | null)[]> {
  const failures: (Failure | null)[] = acts.map(() => null);
  await records.atomically(async () => {
    for (const [index, { message, row, moveFailure, historyId = 0 }] of acts.entries()) {
      const { marked, failure } = results[index] as ActResult;
      const problem = moveFailure ?? failure;
      if (!problem) continue;
      await records.history.edit([historyId], ({ discarded, place, problem: known }) => {
        // A message that has been taken away meanwhile needs nothing more.
        const isGone = problem.code === "messageMissing" || discarded || place.folderId !== message.folderId;
        failures[index] = isGone ? null : (known ?? problem);
        return { ...(!marked && { deeds: row.deeds, ownTags: row.ownTags }), problem: failures[index] };
      });
    }
  });
  return failures;
}

/** A move that failed may have got as far as the copy, and trying again would make another. */
async function withoutSecondCopies(
  host: MailHost,
  plans: readonly FilteredMessage[],
): Promise<FilteredMessage[]> {
  const retried = plans.filter(
    ({ earlier, change }) =>
      change.moveTo && ["moveFailed", "moveCopied"].includes(earlier?.problem?.code ?? ""),
  );
  const copies = await host.locate(
    retried.map(({ message, change }) => ({ ...refOf(message), folderId: change.moveTo ?? "" })),
  );
  const copied = new Set(retried.filter((_, index) => copies[index]));
  return plans.map((each) =>
    copied.has(each)
      ? {
          ...each,
          change: { ...each.change, moveTo: undefined },
          moveFailure: { code: "moveCopied", detail: "" },
        }
      : each,
  );
}
