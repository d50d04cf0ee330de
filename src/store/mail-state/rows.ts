// What the store keeps of mail that is on its way. Types only, so that the database can name them.
import type { Label } from "../../engine/decision/verdict";
import type { MailChange, MessageRef } from "../../engine/mail/message-ref";
import type { LessonSource } from "../history/history-entry";

export interface Arrival {
  id: number;
  message: MessageRef;
  attempts: number;
  retryAt: number;
  historyId: number | null;
  /** A message filter put it here, so it is new mail although Chaff may have met it elsewhere. */
  byFilter?: boolean;
  /** Chaff knew it from another folder when it came. */
  metElsewhere?: boolean;
  /** It was in this folder before, and left. */
  cameBack?: boolean;
  /** It was found at start-up, when an index that a crash left behind may list mail that is gone. */
  atStartUp?: boolean;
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
  newest?: number;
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
}

/** A known message has turned up on the other side of the junk folder's border, with no event that says how. */
export interface SuspectedMove {
  message: MessageRef;
  /** Where it was last known to be. */
  from: MessageRef;
  time: number;
  /** Its absence from the old folder's index proves nothing. */
  atStartUp: boolean;
  /** The old copy could still be read, so only word of its leaving settles this. */
  probed: boolean;
}

/** What the user has said of a message. */
export interface UserAnswer {
  label?: Label;
  /** Null takes the message out of its bucket. */
  bucketId?: number | null;
  /** Set where the user has acted in Thunderbird itself: how to take that back. Chaff then moves nothing. */
  reverse?: MailChange;
  /** Chaff's own buttons, unless this says otherwise. */
  source?: LessonSource;
  /** When Chaff noticed it, where that was a while before it could learn from it. */
  noticedAt?: number;
  /** The lesson is only implied, as by a star, and so does not touch the allow-list. */
  implied?: boolean;
}

/** A lesson that waits for its message or, with `marks`, flags and tags that may have to be set again. */
export type Deferred = UserAnswer & { message: MessageRef; until: number; marks?: MailChange };
