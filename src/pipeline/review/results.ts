// What the questions, blocking and unsubscribing take and give.
import type { Reason } from "../../engine/decision/decide";
import type { BlockChoice } from "../../engine/senders/block-choices";
import type { UnsubscribeWay } from "../../engine/senders/unsubscribing";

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

export interface BlockOffer {
  sender: string;
  subject: string;
  /** To be taken off the allow-list. */
  address: string | null;
  /** The address in From, if it sends for many writers. */
  carrier: string | null;
  /** How many good messages Chaff knows the sender of. */
  goodMail: number;
  /** With how many of those each would have hit. */
  choices: (BlockChoice & { goodHit: number })[];
}

export interface Newsletter {
  /** Its List-Id, or its sender's address. */
  key: string;
  sender: string;
  /** Its newest message. */
  messageId: number;
  subject: string;
  came: number;
  read: number;
  /** Where its mail goes. */
  bucketId: number | null;
  /** False for a discussion list and the like, for which no correction can hold. */
  isSortable: boolean;
  /** Its address, unless that stands for many writers. */
  blockable: string | null;
  /** Null where the sender is not confirmed, or names no way that Chaff can open. */
  way: UnsubscribeWay | null;
}

export interface Unsubscription {
  key: string;
  sender: string;
  time: number;
  /** A message that came from it two weeks later or more. */
  laterMessageId: number | null;
}

export type { UnsubscribeWay };

export interface BlockWish {
  pattern: string;
  address: string | null;
  carrier?: string | null;
  clearInbox: boolean;
}

/** One message of a question. */
export interface QueueItem extends Omit<QueueRow, "keys" | "senders" | "folderIds"> {
  key: string;
  folderId: string;
  sketch?: string;
  isWarnedOf?: boolean;
}
