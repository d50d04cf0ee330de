import type { Failure } from "../../engine/chaff-error";
import type { Reason } from "../../engine/decision/decide";
import type { Label, Verdict } from "../../engine/decision/verdict";
import type { NamedFinding } from "../../engine/junk/reasons";
import type { MessageRef } from "../../engine/mail/message-ref";
import type { ListEntry } from "../../engine/senders/list-entry";
import type { Warning } from "../../engine/senders/warnings";
import type { LessonSource } from "../../engine/trails/trail";

export type ActionTaken = "moved" | "tagged" | "markedJunk" | "markedRead";

/** One message that Chaff decided on. */
export interface HistoryEntry {
  id: number;
  time: number;
  sender: string;
  subject: string;
  /** Null where the model could not judge. */
  rating: number | null;
  verdict: Verdict;
  reason: Reason;
  /** Rows from earlier versions have neither of these. */
  findings?: NamedFinding[];
  warnings?: Warning[];
  bucketId: number | null;
  deeds: ActionTaken[];
  /** The name of the folder it was moved to. */
  movedTo: string | null;
  /** What the user said of it afterwards. */
  taught: Label | null;
  taughtBucketId: number | null;
  taughtBy?: LessonSource;
  bucketTaughtBy?: LessonSource;
  /** It was left where it is in spite of its verdict, since it had been read by then. */
  wasRead?: boolean;
  /** Where it was before it became junk or unsure. */
  originFolderId: string;
  /** Why it is still where it was. */
  problem: Failure | null;
}

/** An entry with what the background needs in order to find and follow its message. */
export interface HistoryRow extends HistoryEntry {
  /** Empty where the message could not be read. */
  identity: string;
  /** Where it was last known to be. */
  place: MessageRef;
  /** When it came there, unless it has been there since its verdict. */
  placedAt?: number;
  /** The tags that Chaff put on it. Chaff removes no others. */
  ownTags?: string[];
  /** The allow-list entry that its lesson changed, as it was before. */
  allowListBefore?: { pattern: string; entry: ListEntry | null };
  /** By which its near copies are found. */
  sketch?: string;
  /** Chaff junked it, and at this time the user rescued a message like it. */
  likeRescuedAt?: number;
  /** The user deleted it, so it waits for no answer. */
  discarded: boolean;
}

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
