// All that Chaff remembers of what happened to one message. Copies and identical twins share a trail.
import type { Label } from "../decision/verdict";
import type { Lesson } from "../lessons/lesson";
import type { MailChange, MessageRef } from "../mail/message-ref";

export interface Trail {
  fingerprint: number;
  /** When it last changed. The oldest trails make room. */
  time: number;
  /** One for each folder that it has been in, the latest last. */
  stays: Stay[];
  /** The identity of what was last read under this fingerprint. */
  identity?: string;
  /** Chaff's moves that Thunderbird has not reported yet. */
  ownMoves: OwnMove[];
  ownMarks?: OwnMarks;
  usersMove?: UsersMove;
  /** A lesson is pending until it is learned. After a drag on IMAP the message may be unreadable for days. */
  lesson?: Pending & { answer: UserAnswer };
  /** What to set on the message where it lands. A placeholder loses its flags, and a move can overtake them. */
  marks?: Pending & { change: MailChange };
  suspicion?: Suspicion;
  tickedAt?: number;
  /** Set while anything is pending: when it next needs a `tick`. */
  wakeAt?: number;
}

/**
 * Who put a message in a folder. `filter` is one of Thunderbird's message filters, at work on mail that comes in.
 * `unknown` may be another program, a filter that was run later, or Edit > Undo.
 */
export type Actor = "server" | "filter" | "chaff" | "user" | "unknown";

export interface Stay {
  folderId: string;
  since: number;
  by: Actor;
  leftAt?: number;
  /** It left by a move that is accounted for, which IMAP reports as a deletion too. */
  wasMoved?: boolean;
  /** Its leaving was only inferred, so the index may still list it. */
  mayBeListed?: boolean;
  /** It is new here, and has not been read yet. */
  isUnjudged?: boolean;
  /** It was copied here, so its being here says nothing of where the original went. */
  isCopy?: boolean;
  /** Where Chaff knew it from, when it turned up here with no word of a move. */
  cameFrom?: string;
}

export interface OwnMove {
  from: MessageRef;
  to: string;
  time: number;
  /** The history row of the verdict that it carries out. */
  historyId?: number;
  /** A move that failed may still have been made, and only the server's reply lost. */
  state: "asked" | "failed" | "done";
  /** When the message was seen to be gone from where it was. */
  leftAt?: number;
}

/** A change of flag or tag, as an event reports it. */
export type Mark = `junk ${boolean}` | `tagged ${string}` | `untagged ${string}` | "starred";

interface OwnMarks {
  /** Each is struck off by its event, which may come after Chaff has changed the message again. */
  awaited: Mark[];
  /** Those of the last change, which an IMAP server may echo any number of times. */
  latest: Mark[];
  time: number;
}

/** A move that Edit > Undo may still reverse, and what had been taught of the message before it. */
interface UsersMove {
  from: string;
  to: string;
  time: number;
  taught: { label: Label | null; bucketId: number | null; by?: LessonSource };
}

/** Work that waits for the message to be found in `message.folderId`. */
export interface Pending {
  message: MessageRef;
  since: number;
}

/** It has turned up in one folder, and may have been moved there from another by another program. */
export interface Suspicion extends Pending {
  from: string;
  time: number;
  /** `waiting`: the old copy is still there. `resolved`: it is kept only to be counted among moves made at once. */
  state: "new" | "waiting" | "resolved";
  /** It may only be left over in an index that is out of date. */
  atStartUp: boolean;
  isBulk?: boolean;
}

/** Where the user said it: with Chaff's buttons, in one of five ways in Thunderbird, or in another program. */
export type LessonSource = "chaff" | "junkButton" | "move" | "moveOrFilter" | "tag" | "star" | "otherProgram";

/** A move that a message filter may have made ranks only as where mail lies. */
export function originOf(source: LessonSource | undefined): Lesson["origin"] {
  return source === "moveOrFilter" ? "training" : "user";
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
  /** When Chaff noticed it, which may be long before it can learn from it. */
  noticedAt?: number;
  /** The lesson is only implied, as by a star, and so does not touch the allow-list. */
  implied?: boolean;
}

export function emptyTrail(fingerprint: number): Trail {
  return { fingerprint, time: 0, stays: [], ownMoves: [] };
}
