// The shapes of what the records hold.

import type { Decision } from "../engine/decision/decide";
import type { Rule } from "../engine/decision/rules";
import type { Label } from "../engine/decision/verdict";
import type { HistoryRow } from "../engine/history/history-row";
import type { Correction } from "../engine/kinds/corrections";
import type { Lesson, LessonId } from "../engine/lessons/lesson";
import type { MailChange, MessageRef } from "../engine/mail/message-ref";
import type { ListChange } from "../engine/senders/list-editing";
import type { Deliveries, Position } from "../engine/trails/unseen-rescues";
import type { TallyChange } from "./history-views";

export interface Arrival {
  id: number;
  message: MessageRef;
  attempts: number;
  retryAt: number;
  historyId: number | null;
  failedAt?: number;
  /** It was found at start-up, when an index that a crash left behind may list mail that is gone. */
  atStartUp?: boolean;
  position?: Position;
}

export interface TrackedFolder {
  folderId: string;
  /** Mail that was there at this time is touched only on request. What was read by then is not recorded. */
  since: number;
  /** How many messages Chaff expects there. Any other total means that it has missed something. */
  known: number;
  /** The unread count at the last check. */
  unread: number;
  /** The latest date of a message seen there. */
  newest: number;
  /** True until the mail that was there at `since` has been recorded. */
  needsSurvey?: boolean;
  /** Set while Thunderbird may still be fetching what the folder held all along: when that last came. */
  firstDownload?: { lastAt: number | null };
  /** Unread old mail, for which the preview is offered. */
  oldUnread?: number;
  /** Set while a search is owed, for this many messages that came unannounced. */
  missing?: number;
  /** The last search gave up on some. */
  hasUnfound?: boolean;
  /** The Message-IDs of the last few that left for an unknown place. */
  lastVanished?: string[];
  deliveries?: Deliveries;
  /** The latest delivery as it was when all the folder's mail was last accounted for. */
  completeUpTo?: number;
}

/** A message in a junk folder that looks good, or comes from an allowed sender or a contact. */
export interface MaybeNotJunk extends Pick<Decision, "rating" | "reason"> {
  identity: string;
  message: MessageRef;
  sender: string;
  subject: string;
  sketch?: string;
  /** The message's own date. */
  time: number;
  foundAt: number;
  /** What the user had said of it before it was found there, which is no answer to that. */
  taught?: Label | null;
}

/** How a junk folder stood when it was last looked through. */
export interface JunkFolderCheck {
  time: number;
  total: number;
  unread: number;
  /** Whether the model could judge. */
  ready: boolean;
  /** The fingerprints of the messages that were rated, the latest last. */
  rated: number[];
}

/** The bags of the mail that quiet learning has dealt with. Mail that changes sides is looked at again. */
export const EXAMINED_SIDES = ["examined junk", "examined kept"] as const;
export type ExaminedSide = (typeof EXAMINED_SIDES)[number];

export type ArrivalDraft = Pick<Arrival, "message" | "historyId" | "atStartUp" | "position">;

/** How many messages beside those answered went to junk, were found good, or were offered as maybe not junk. */
export interface FollowUp {
  moved: number;
  cleared: number;
  offered: number;
  /** How many entries it took from one list to the other. */
  toAllow?: number;
  toDeny?: number;
}

/** How to take back the user's last action. A null `before` means that the thing was not there. */
export interface LastAction {
  action:
    | "junk"
    | "good"
    | "bucket"
    | "list"
    | "filter"
    | "forget"
    | "dismiss"
    | "removeRule"
    | "sort"
    | "senders";
  count: number;
  time: number;
  /** When the user acted, where Chaff could learn from it only later. */
  noticedAt?: number;
  /** What it did to other mail. That mail's changes stand in the lists below, from these places on. */
  also?: FollowUp;
  followUpFrom?: Record<"history" | "tallies" | "mail", number>;
  lessons: (LessonId & { before: Lesson | null })[];
  lists: ListChange[];
  history: { id: number; before: HistoryRow | null }[];
  tallies: TallyChange[];
  mail: { message: MessageRef; change: MailChange }[];
  /** The senders' corrections as they were. */
  corrections?: Correction[];
  removedRule?: { rule: Rule; index: number };
  /** What Dismiss took off each of these. */
  dismissed?: Partial<Pick<Values, "maybeNotJunk" | "misfiled" | "unsubscribed">>;
}

/** A message that "Filter this folder now" would move or tag. */
export interface PreviewedMessage extends Decision {
  message: MessageRef;
  sender: string;
  subject: string;
}

/** A message that training left out, as it plainly belongs to the other side. */
export interface MisfiledMessage {
  identity: string;
  /** What its folder says of it. */
  filedAs: Label;
  time: number;
  message: MessageRef;
  sender: string;
  subject: string;
}

/** A newsletter whose way to unsubscribe the user has opened. */
export interface Unsubscribed {
  key: string;
  sender: string;
  time: number;
}

/** The single values, by key. */
export interface Values {
  /** What the stored hashes mean. `tokeniser` is that of the oldest training. */
  versions: { tokeniser: number; hash: number };
  misfiled: MisfiledMessage[];
  unsubscribed: Unsubscribed[];
  lastAction: LastAction;
  /** Folders that are gone, and that the user no longer wants to hear of. */
  dismissedFolders: string[];
  /** What waits for the user to confirm it. */
  preview: PreviewedMessage[];
  trainedAt: number;
  /** When Chaff last had Thunderbird fetch the junk and Sent folders. */
  fetchedAt: number;
  /** The tokeniser that gave older lessons their senders anew. */
  sendersNoted: number;
  maybeNotJunk: MaybeNotJunk[];
  junkFolderChecks: Record<string, JunkFolderCheck>;
  /** For each Sent folder, the date of the newest message whose recipients were allowed. */
  sentReadUpTo: Record<string, number>;
}
