import type { Reason } from "../../engine/decision/decide";

/** Good-looking mail in a junk folder, unsure mail, and what training found misfiled among the junk or the good mail. */
export type QueueKind = "maybe-not-junk" | "misfiled-junk" | "unsure" | "misfiled-good";

/** One question: a message, or several near copies. It shows the newest of them. */
export interface QueueRow {
  /** One for each message, for the target `queued`. */
  keys: string[];
  kind: QueueKind;
  sender: string;
  subject: string;
  time: number;
  rating: number | null;
  reason: Reason | null;
  /** Of all its messages, each once. */
  senders: string[];
  folderIds: string[];
}

export interface QueueQuery {
  /** All, where it is left out. */
  kinds?: QueueKind[];
  search: string;
}
