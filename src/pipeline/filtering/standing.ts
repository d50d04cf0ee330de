import { type Decision, wasJudged } from "../../engine/decision/decide";
import { type HistoryRow, isWaiting } from "../../engine/history/history-row";
import { isLikeRescued } from "../history-views";

/**
 * What the bar, the button and the panel say of a message. The rating moves with every lesson, but only the history
 * can make a message unsure or end that, since the tag and the queue follow it.
 */
export function standingDecision(now: Decision, rows: readonly HistoryRow[]): Decision {
  if (rows.some(isLikeRescued))
    return { ...now, verdict: "good", reason: { kind: "likeRescued" }, findings: [] };
  const waiting = rows.find(isWaiting);
  const row = waiting ?? rows.at(-1);
  if (!row || !wasJudged(row.reason) || row.taught !== null || now.reason.kind === "taught") return now;
  const agrees = waiting ? now.verdict === "unsure" : now.verdict !== "unsure" || row.verdict === "unsure";
  if (agrees) return now;
  const { verdict, rating, reason, bucketId, findings } = row;
  return { ...now, verdict, rating, reason, bucketId, findings };
}
