// What a lesson changes in the history and in the counts of corrections.

import { NO_BUCKET } from "../../engine/buckets/bucket";
import { wasJudged } from "../../engine/decision/decide";
import { type HistoryDraft, type HistoryRow, isRescued } from "../../engine/history/history-row";
import type { Correction } from "../../engine/kinds/corrections";
import { type MailChange, type Message, refOf } from "../../engine/mail/message-ref";
import type { Analysis } from "../../engine/tokens/analysis";
import type { UserAnswer } from "../../engine/trails/trail";
import { newRow, ownTagsAfter, traitsOf } from "../filtering/history-rows";
import { bucketTally, dayTally, type TallyChange } from "../history-views";
import type { Clock } from "../pipeline";
import type { LastAction } from "../rows";

interface Answered extends UserAnswer {
  message: Message;
  analysis: Analysis;
  rows: HistoryRow[];
  ownTags: string[];
  change: MailChange;
  filedIn: number | null;
  wasInJunk: boolean;
}

/** The last two are what the lesson has changed on the allow-list, and for its sender. */
export function answeredRows(
  clock: Clock,
  answered: Answered,
  listed: LastAction["lists"][number] | undefined,
  correctionBefore: Correction | undefined,
): { before: HistoryRow | null; after: HistoryDraft }[] {
  const {
    message,
    analysis,
    rows,
    ownTags,
    label,
    bucketId,
    source = "chaff",
    reverse,
    change,
    filedIn,
  } = answered;
  // Taking one's own answer back is no rescue.
  const isRescue = label === "good" && answered.wasInJunk && rows.every(({ taught }) => taught !== "junk");
  const answer = {
    ...(isRescue && { wasInJunk: true }),
    ...(label && { taught: label, taughtBy: source }),
    ...(bucketId !== undefined && { taughtBucketId: bucketId ?? NO_BUCKET, bucketTaughtBy: source }),
    ...(correctionBefore && { correctionBefore }),
    ...(filedIn !== null && { bucketId: filedIn }),
    ownTags: ownTagsAfter(ownTags, change),
    // Whatever kept it from the junk folder no longer matters.
    ...(label === "good" && { problem: null }),
  };
  const allowListBefore = listed && { pattern: listed.pattern, entry: listed.before };
  const here = reverse?.moveTo ?? message.folderId;
  if (rows.length === 0) {
    // A row also for mail that Chaff never judged, so that Not junk knows where it came from.
    const decision = {
      verdict: label ?? "good",
      rating: null,
      reason: { kind: "taught" },
      bucketId: null,
    } as const;
    const row = { ...newRow(clock, message, analysis.identity, decision), ...traitsOf(message, analysis) };
    return [{ before: null, after: { ...row, ...answer, allowListBefore, originFolderId: here } }];
  }
  const isHere = ({ place }: HistoryRow): boolean => [here, message.folderId].includes(place.folderId);
  return rows.map((before) => {
    const goesToJunk = label === "junk" && (change.moveTo ?? reverse?.moveTo);
    const moved = isHere(before) && { place: refOf(message), ...(goesToJunk && { originFolderId: here }) };
    return {
      before,
      after: { ...before, ...answer, ...moved, ...(label && label !== before.taught && { allowListBefore }) },
    };
  });
}

export function talliesOfAnswer(
  before: HistoryDraft | null,
  after: HistoryDraft,
  time: number,
): TallyChange[] {
  const filed =
    before?.bucketId === null && after.bucketId !== null ? [bucketTally(after.bucketId, "filed")] : [];
  return [...corrections(before, time, -1), ...corrections(after, time, 1), ...filed];
}

export function corrections(row: HistoryDraft | null, time: number, by: 1 | -1): TallyChange[] {
  if (!row) return [];
  const changes = isRescued(row) ? [dayTally(time, "rescued", by)] : [];
  if (row.reason.kind === "taught") return changes;
  const { verdict, taught, bucketId, taughtBucketId } = row;
  if (taught && verdict === "unsure" && wasJudged(row.reason))
    changes.push(dayTally(time, taught === "junk" ? "unsureJunk" : "unsureGood", by));
  if (taught === "junk" && verdict === "good") changes.push(dayTally(time, "missed", by));
  if (bucketId !== null && (taught === "junk" || (taughtBucketId ?? bucketId) !== bucketId))
    changes.push(bucketTally(bucketId, "corrected", by));
  return changes;
}
