// What the calls about blocking and unsubscribing take and give.
import type { BlockChoice } from "../../engine/senders/block-choices";
import type { UnsubscribeWay } from "../../engine/senders/unsubscribing";

export interface BlockOffer {
  sender: string;
  subject: string;
  /** To be taken off the allow-list. */
  address: string | null;
  /** The address in From, if it sends for many writers. */
  carrier: string | null;
  /** How many good messages Chaff knows the sender of. */
  goodMail: number;
  /** With how many of those each would have hit, and how many messages of the inboxes it covers. */
  choices: (BlockChoice & { goodHit: number; inInbox: number })[];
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
