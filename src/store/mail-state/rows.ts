// What the store keeps of mail that is on its way. Types only, so that the database can name them.
import type { MessageRef } from "../../engine/mail/message-ref";
import type { Deliveries, Position } from "../../engine/trails/unseen-rescues";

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
  deliveries?: Deliveries;
  /** The latest delivery as it was when all the folder's mail was last accounted for. */
  completeUpTo?: number;
}
