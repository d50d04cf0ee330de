// Reads and rates mail of the history again, without keeping the user waiting for a slow server.
import { type Decision, decide, type Reason, wasJudged } from "../../engine/decision/decide";
import { wasBlocked } from "../../engine/decision/orders";
import type { Thresholds } from "../../engine/decision/verdict";
import { groupBy } from "../../engine/group-by";
import { type HistoryRow, isWaiting } from "../../engine/history/history-row";
import { sketchOf } from "../../engine/likeness/sketch";
import type { Message } from "../../engine/mail/message-ref";
import type { Analysis } from "../../engine/tokens/analysis";
import { loadFolderMap } from "../common/folder-map";
import { analysesOf, readAll } from "../common/read-messages";
import { steppingAside } from "../common/tasks";
import type { Changes } from "../learning/last-action";
import type { InTurn, Pipeline } from "../pipeline";
import { analyseOptions, decisionContextFor } from "./decision-context";
import { filterMessages } from "./filter";

interface Occasion {
  onlyBy?: Reason["kind"];
  /** Mail that has been read only since then counts as unread. */
  unreadAt?: number;
  /** Like what the user has just junked. */
  isLike?(row: HistoryRow): boolean;
}

export interface ReadRow {
  row: HistoryRow;
  message: Message;
  analysis: Analysis;
}

/** Each answer reads this many messages at most. */
export const MOST_READ = 200;
const NO_CHANGES: Changes = { history: [], tallies: [], mail: [] };

/** What is not read by then waits for the next lesson. */
const PATIENCE_MS = 5000;
const READ_AT_ONCE = 16;
const MOST_REMEMBERED = 400;

/** Mail that the user has moved stays where they put it, and good mail that they have read stays good. */
export async function rateAgain(
  pipeline: InTurn,
  rows: readonly HistoryRow[],
  { onlyBy, unreadAt = Infinity, isLike }: Occasion = {},
): Promise<{ changes: Changes; moved: number; cleared: number }> {
  const { mail, records } = pipeline;
  const folders = await loadFolderMap(pipeline);
  const isUnmoved = ({
    place,
    placedAt,
    originFolderId,
    discarded,
    filedBy,
    bucketId,
  }: HistoryRow): boolean =>
    !discarded &&
    folders.isEnabled(place.folderId) &&
    (placedAt === undefined ||
      place.folderId === originFolderId ||
      folders.isUnsure(place.folderId) ||
      (filedBy !== undefined && folders.bucketIn(place.folderId) === bucketId));
  const found = await steppingAside(
    pipeline,
    readAgain(pipeline, rows.filter(isUnmoved).slice(0, MOST_READ)),
  );
  // While a slow server was read, the user may have answered or moved any of them.
  const current = await records.history.get(found.map(({ row }) => row.id));
  const reads = found.flatMap((read, index) => {
    const row = current[index];
    const stands =
      row?.taught === null &&
      row.verdict === read.row.verdict &&
      row.place.folderId === read.message.folderId;
    return stands && !row.discarded ? { ...read, row, message: mail.asReadAt(read.message, unreadAt) } : [];
  });
  if (reads.length === 0) return { changes: NO_CHANGES, moved: 0, cleared: 0 };
  const context = await decisionContextFor(pipeline, analysesOf(reads));
  const due = reads.flatMap((read) => {
    const decision = decide(read.analysis, context);
    const { verdict, reason } = decision;
    const isFirstRating = read.row.reason.kind === "notReady";
    const isShaky = verdict === "junk" && !isLike?.(withSketch(read)) && !isPlain(decision, records.settings);
    const isCleared = isWaiting(read.row) && (verdict === "good" || !wasJudged(reason));
    const mayLeave = verdict === "junk" && !read.row.maybeRescued;
    const isJunked = mayLeave && !isShaky && (isWaiting(read.row) || !read.message.read);
    const hasChanged = isFirstRating || isCleared || isJunked;
    const leaves = mayLeave && (!read.message.read || wasBlocked(decision));
    return hasChanged && reason.kind === (onlyBy ?? reason.kind)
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

/** In the order of the rows, less those that are gone or cannot be read in time. */
export async function readAgain(pipeline: Pipeline, rows: readonly HistoryRow[]): Promise<ReadRow[]> {
  const { remembered } = pipeline;
  const options = JSON.stringify(analyseOptions(pipeline.records));
  if (remembered.options !== options) remembered.analyses.clear();
  remembered.options = options;
  const found = new Map<HistoryRow, ReadRow>();
  let isLate = false;

  const readFolder = async (own: readonly HistoryRow[]): Promise<void> => {
    const located = await pipeline.mail.locate(own.map(({ place }) => place));
    const unread = own.flatMap((row, index) => {
      const [message, analysis] = [located[index], remembered.analyses.get(row.identity)];
      if (message && analysis) found.set(row, { row, message, analysis });
      return message && !analysis ? { row, message } : [];
    });
    while (unread.length > 0 && !isLate) {
      const batch = unread.splice(0, READ_AT_ONCE);
      const messages = batch.map(({ message }) => message);
      const reads = await readAll(pipeline, messages);
      for (const [index, each] of batch.entries()) {
        const analysis = reads[index]?.analysis;
        if (analysis?.identity === each.row.identity)
          found.set(each.row, { ...each, analysis: remember(remembered.analyses, analysis) });
      }
    }
  };
  await Promise.race([
    Promise.allSettled(Array.from(groupBy(rows, ({ place }) => place.folderId).values(), readFolder)),
    pipeline.clock.sleep(PATIENCE_MS),
  ]);
  isLate = true;
  return rows.flatMap((row) => found.get(row) ?? []);
}

function remember(analyses: Map<string, Analysis>, analysis: Analysis): Analysis {
  analyses.set(analysis.identity, analysis);
  for (const oldest of analyses.keys()) if (analyses.size > MOST_REMEMBERED) analyses.delete(oldest);
  return analysis;
}
