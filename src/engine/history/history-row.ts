import type { Failure } from "../chaff-error";
import { type Reason, wasJudged } from "../decision/decide";
import type { Label, Verdict } from "../decision/verdict";
import type { NamedFinding } from "../junk/reasons";
import type { Correction } from "../kinds/corrections";
import type { Filed } from "../kinds/filing";
import type { MessageRef } from "../mail/message-ref";
import type { ListEntry } from "../senders/list-entry";
import type { Warning } from "../senders/warnings";
import type { LessonSource } from "../trails/trail";

export type ActionTaken = "moved" | "tagged" | "markedJunk" | "markedRead";

/** One message that Chaff decided on. */
export interface HistoryEntry extends Filed {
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
  /** Where it was last known to be. */
  place: MessageRef;
  /** It came as if taken out of a junk folder on another device, so no verdict moves it. */
  maybeRescued?: true;
  /** Its question ended without an answer here: the user replied to it, or its Unsure tag came off. */
  closed?: { by: "reply" | "untagging"; time: number };
  /** The user deleted it, so it waits for no answer. */
  discarded: boolean;
  /** Why it is still where it was. */
  problem: Failure | null;
}

/** An entry with what the background needs in order to find and follow its message. */
export interface HistoryRow extends HistoryEntry {
  /** Empty where the message could not be read. */
  identity: string;
  /** When it came to its place, unless it has been there since its verdict. */
  placedAt?: number;
  /** The tags that Chaff put on it. Chaff removes no others. */
  ownTags?: string[];
  /** The allow-list entry that its lesson changed, as it was before. */
  allowListBefore?: { pattern: string; entry: ListEntry | null };
  /** Its sender's correction as it was before the message was put in its bucket, or in none. */
  correctionBefore?: Correction;
  /** By which its near copies are found. */
  sketch?: string;
  /** Chaff junked it, and at this time the user rescued a message like it. */
  likeRescuedAt?: number;
  /** It lay in a junk folder when the user called it good, whoever had put it there. */
  wasInJunk?: boolean;
}

export type HistoryDraft = Omit<HistoryRow, "id"> & { id?: number };

/** The user called it good, after Chaff or another filter had called it junk. */
export function isRescued({ taught, verdict, reason, wasInJunk = false }: HistoryDraft): boolean {
  return taught === "good" && (wasInJunk || (verdict === "junk" && reason.kind !== "taught"));
}

/** It is unsure, and the user has not answered. */
export function isWaiting(row: HistoryDraft): boolean {
  const isOpen = row.taught === null && !row.discarded && !row.wasRead && !row.closed;
  return row.verdict === "unsure" && wasJudged(row.reason) && isOpen;
}
