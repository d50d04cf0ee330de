import type { Verdict } from "../../engine/decision/verdict";
import type { HistoryRow } from "../../engine/history/history-row";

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

/** `views` and `certainty` are worked out from the row, for the indexes alone. */
export type StoredHistoryRow = HistoryRow & { views: View[]; certainty?: number };

export interface TallyChange {
  key: string;
  field: string;
  by: number;
}
