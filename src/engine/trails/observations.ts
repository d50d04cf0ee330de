// What goes into `step`, and what comes out.

import type { Label } from "../decision/verdict";
import type { HistoryRow } from "../history/history-row";
import type { MailChange, Message, MessageRef } from "../mail/message-ref";
import type { Mark, UserAnswer } from "./trail";
import type { Position } from "./unseen-rescues";

/** Each is about its `message`. */
export type Observation =
  // What Thunderbird tells.
  | Appeared
  | Moved
  | Flagged
  /** `wasLost`: no event told of it, but the message is not in the index any more. */
  | { kind: "vanished"; message: MessageRef; wasLost?: boolean }
  // What Chaff does.
  | Acting
  | { kind: "acted"; message: MessageRef; moveTo: string; state: "done" | "failed" }
  | { kind: "answered"; message: MessageRef; word: Label | "bucket" | "undo" }
  // What comes of a command.
  | Identified
  | Probed
  /** `movedAtOnce` counts the suspected moves of all messages at about the time of this one's. */
  | { kind: "tick"; message: Pick<MessageRef, "fingerprint">; movedAtOnce: number };

/** It is in a tracked folder, and no event has said how it got there. */
export interface Appeared {
  kind: "appeared";
  message: Message;
  /** False for what the folder may have held before Chaff first saw it. */
  mayBeNew: boolean;
  /** Another folder of the account whose survey listed it. */
  surveyedIn?: string;
  /** Only in a server's inbox. */
  position?: Position;
  atStartUp: boolean;
}

export interface Moved {
  kind: "moved" | "copied";
  message: Message;
  to: Message;
  /**
   * `selected` if all messages of the event were. `draggable` if only some were, or if it is a single row on
   * screen, which can be dragged without being selected.
   */
  hand: "selected" | "draggable" | "none";
  /** It has just come, and Chaff has not seen it in its folder yet. */
  isArriving: boolean;
  /** It came with the first download of a new account. */
  isOld: boolean;
}

/** `message` is as it is after all the `marks` of one click. */
export interface Flagged {
  kind: "flagged";
  message: Message;
  marks: Mark[];
  isSelected: boolean;
  isArriving: boolean;
}

/** Observe this before the mail is touched. */
export interface Acting {
  kind: "acting";
  message: Message;
  change: MailChange;
  /** Marks to set, or to set again, where the message then is. */
  afterwards?: MailChange;
  historyId?: number;
}

/** An arrival has been read. The identity is null if that failed. */
export interface Identified {
  kind: "identified";
  message: Message;
  identity: string | null;
  /** Chaff knows it under another subject, as opening encrypted mail rewrites that. */
  isRetitled: boolean;
  atStartUp: boolean;
}

export interface Probed {
  kind: "probed";
  message: MessageRef;
  found: Message | null;
  /** The answer to a probe's `compare`. An identity is null where that copy could not be read. */
  compared?: { time: number; identity: string | null; oldCopy: { identity: string | null } | null };
}

export interface Probe {
  kind: "probe";
  message: MessageRef;
  /** Also read it, and look for its copy in `oldFolderId`. `time` names the suspicion. */
  compare?: { time: number; oldFolderId: string | undefined; reads: boolean };
}

/** Changes to Chaff's records, which are stored together with the trail. */
type Bookkeeping =
  /** The tracked folder's expected total. `countIn` leaves out a message that is counted already. */
  | { kind: "countIn" | "countOut"; message: MessageRef }
  | {
      kind: "addArrival";
      message: MessageRef;
      historyId: number | null;
      atStartUp: boolean;
      position?: Position;
    }
  /** With a `historyId`, twins in the same folder still wait. */
  | { kind: "dropArrival"; message: MessageRef; historyId?: number }
  /** It has left for an unknown place, where searches should look for it. */
  | { kind: "noteVanished"; message: MessageRef }
  /** All its rows in the history, where any has changed. */
  | { kind: "record"; message: MessageRef; rows: readonly HistoryRow[] };

/** What the runner does once the trail is stored. */
type Work =
  | { kind: "judge"; message: Message }
  | { kind: "teach"; message: Message; answer: UserAnswer }
  | { kind: "retract"; message: MessageRef; historyId: number; label: boolean; bucket: boolean }
  /** List it under Maybe not junk. */
  | { kind: "ask"; message: Message; historyId: number }
  | { kind: "change"; message: Message; change: MailChange }
  /** The move may be the second half of a click on Thunderbird's Junk button, which Undo takes back as one. */
  | { kind: "joinToLastAction"; message: Message; to: Message }
  | { kind: "noteForeignFlag"; message: Message }
  | Probe;

export type Command = Bookkeeping | Work;

export interface Context {
  now: number;
  folders: FolderRoles;
  buckets: readonly { id: number; tag: string | null; kind?: string }[];
  settings: { learnFromActions: boolean; paused: boolean };
  /** The message's rows in the history, oldest first. */
  rows: readonly HistoryRow[];
}

interface FolderRoles {
  find(folderId: string): { name: string } | undefined;
  isEnabled(folderId: string): boolean;
  isWatched(folderId: string): boolean;
  isJunk(folderId: string): boolean;
  isUnsure(folderId: string): boolean;
  isForKeeping(folderId: string): boolean;
  isIn(folderId: string, use: "trash" | "archives"): boolean;
  shareAccount(folderId: string, otherId: string): boolean;
  /** The id of the bucket that files its mail there. */
  bucketIn(folderId: string): number | undefined;
}
