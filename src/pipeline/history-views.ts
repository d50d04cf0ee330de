// How the history is looked through and counted.
import { NO_BUCKET } from "../engine/buckets/bucket";
import type { Verdict } from "../engine/decision/verdict";
import { type HistoryDraft, type HistoryRow, isRescued, isWaiting } from "../engine/history/history-row";
import { fold } from "../engine/text/fold";

export interface HistoryQuery {
  /** `waiting` is unsure mail that the user has not answered. Junk is sorted least certain first. */
  show: "all" | Verdict | "waiting" | "readJunk" | "corrected" | "problems";
  search: string;
}

export interface DayCounts {
  /** The local date, as 2026-12-31. */
  date: string;
  junk: number;
  unsure: number;
  good: number;
  /** Corrections: junk that Chaff had called good, and good mail that it had called junk. */
  missed: number;
  rescued: number;
  /** The user's answers to unsure mail. */
  unsureJunk: number;
  unsureGood: number;
}

export type View = Exclude<HistoryQuery["show"], "all"> | "likeRescued";

export interface TallyChange {
  key: string;
  field: string;
  by: number;
}

export function isLikeRescued({ likeRescuedAt, taught, discarded }: HistoryDraft): boolean {
  return likeRescuedAt !== undefined && taught === null && !discarded;
}

/** Junk that lies where it came, as it had been read before Chaff could move it. */
function isReadJunk({ verdict, wasRead, taught, discarded, place, originFolderId }: HistoryDraft): boolean {
  return (
    verdict === "junk" &&
    wasRead === true &&
    taught === null &&
    !discarded &&
    place.folderId === originFolderId
  );
}

export function viewsOf(draft: HistoryDraft): View[] {
  const views: View[] = [draft.verdict];
  if (isWaiting(draft)) views.push("waiting");
  if (isReadJunk(draft)) views.push("readJunk");
  if (isLikeRescued(draft)) views.push("likeRescued");
  if (draft.problem) views.push("problems");
  const relabelled = isRescued(draft) || (draft.taught !== null && draft.taught !== draft.verdict);
  const bucketId = draft.bucketId ?? NO_BUCKET;
  if (relabelled || (draft.taughtBucketId ?? bucketId) !== bucketId) views.push("corrected");
  return views;
}

/** Higher is surer. What a list or rule decided is surer than any rating. */
export function certaintyOf({ reason, rating }: Pick<HistoryRow, "reason" | "rating">): number {
  return reason.kind === "model" ? (rating ?? 0) : 101;
}

export function searchTextOf({ sender, subject }: Pick<HistoryRow, "sender" | "subject">): string {
  return `${fold(sender)}\n${fold(subject)}`;
}

/** A test for holding every word of the search. */
export function matcherOf(search: string): (searchText: string) => boolean {
  const terms = fold(search).split(/\s+/).filter(Boolean);
  return (text) => terms.every((term) => text.includes(term));
}

export function dayTally(time: number, field: Exclude<keyof DayCounts, "date">, by = 1): TallyChange {
  return { key: dayKey(time), field, by };
}

export function bucketTally(id: number, field: "filed" | "corrected", by = 1): TallyChange {
  return { key: bucketKey(id), field, by };
}

export function localDate(time: number): string {
  const date = new Date(time);
  const two = (value: number): string => String(value).padStart(2, "0");
  return `${date.getFullYear()}-${two(date.getMonth() + 1)}-${two(date.getDate())}`;
}

export const dayKey = (time: number): string => `day ${localDate(time)}`;

export const bucketKey = (id: number): string => `bucket ${id}`;
