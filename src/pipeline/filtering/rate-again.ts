import { type Decision, decide, type Reason, wasJudged } from "../../engine/decision/decide";
import { wasBlocked } from "../../engine/decision/orders";
import type { Thresholds } from "../../engine/decision/verdict";
import { type HistoryRow, isWaiting } from "../../engine/history/history-row";
import { sketchOf } from "../../engine/likeness/sketch";
import { loadFolderMap } from "../common/folder-map";
import { analysesOf } from "../common/read-messages";
import { steppingAside } from "../common/tasks";
import type { Changes } from "../learning/undo-record";
import type { InTurn } from "../pipeline";
import { decisionContextFor } from "./decision-context";
import { filterMessages } from "./filter";
import { type ReadRow, readAgain } from "./read-again";

interface Occasion {
  onlyBy?: Reason["kind"];
  /** Mail that has been read only since then counts as unread. */
  unreadAt?: number;
  /** Like what the user has just junked. */
  isLike?(row: HistoryRow): boolean;
}

/** Each answer reads this many messages at most. */
export const MOST_READ = 200;
const NO_CHANGES: Changes = { history: [], tallies: [], mail: [] };

/** Mail that the user has moved stays where they put it, and good mail that they have read stays good. */
export async function rateAgain(
  pipeline: InTurn,
  rows: readonly HistoryRow[],
  { onlyBy, unreadAt = Infinity, isLike }: Occasion = {},
): Promise<{ changes: Changes; moved: number; cleared: number }> {
  const folders = await loadFolderMap(pipeline);
  const isUnmoved = ({ place, placedAt, originFolderId, discarded }: HistoryRow): boolean =>
    !discarded &&
    folders.isEnabled(place.folderId) &&
    (placedAt === undefined || place.folderId === originFolderId || folders.isUnsure(place.folderId));
  const found = await steppingAside(
    pipeline,
    readAgain(pipeline, rows.filter(isUnmoved).slice(0, MOST_READ)),
  );
  // While a slow server was read, the user may have answered or moved any of them.
  const current = await pipeline.records.history.get(found.map(({ row }) => row.id));
  const reads = found.flatMap((read, index) => {
    const row = current[index];
    const stands =
      row?.taught === null &&
      row.verdict === read.row.verdict &&
      row.place.folderId === read.message.folderId;
    return stands && !row.discarded
      ? { ...read, row, message: pipeline.mail.asReadAt(read.message, unreadAt) }
      : [];
  });
  if (reads.length === 0) return { changes: NO_CHANGES, moved: 0, cleared: 0 };
  const context = await decisionContextFor(pipeline, analysesOf(reads));
  const due = reads.flatMap((read) => {
    const decision = decide(read.analysis, context);
    const { verdict, reason } = decision;
    const isFirstRating = read.row.reason.kind === "notReady";
    const isShaky =
      verdict === "junk" && !isLike?.(withSketch(read)) && !isPlain(decision, pipeline.records.settings);
    const isCleared = isWaiting(read.row) && (verdict === "good" || !wasJudged(reason));
    const mayLeave = verdict === "junk" && !read.row.maybeRescued;
    const isJunked = mayLeave && !isShaky && (isWaiting(read.row) || !read.message.read);
    const isSettled = isFirstRating || isCleared || isJunked;
    const leaves = mayLeave && (!read.message.read || wasBlocked(decision));
    return isSettled && reason.kind === (onlyBy ?? reason.kind)
      ? { ...read, isCleared, leaves, failure: null }
      : [];
  });
  if (due.length === 0) return { changes: NO_CHANGES, moved: 0, cleared: 0 };
  const { undo, failures } = await filterMessages(pipeline, due, {});
  const done = due.filter((_, index) => !failures[index]);
  return {
    changes: undo,
    moved: done.filter(({ leaves }) => leaves).length,
    cleared: done.filter(({ isCleared }) => isCleared).length,
  };
}

/** Rows of version 1.1 have none. */
function withSketch({ row, analysis }: ReadRow): HistoryRow {
  return { ...row, sketch: row.sketch ?? sketchOf(analysis.tokens) };
}

/** Each lesson shakes every rating a little, and good mail near the threshold must not be shaken over it. */
function isPlain({ reason, rating }: Decision, { junkThreshold }: Thresholds): boolean {
  return reason.kind !== "model" || (rating ?? 0) >= (junkThreshold + 100) / 2;
}
