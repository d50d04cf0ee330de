// Why a move teaches, or does not. Where a move may mean something else, it teaches nothing.
// Chaff's own moves never get here: see own-acts.ts. Nor does a move that Edit > Undo makes: see undone-moves.ts.

import { type HistoryRow, isWaiting } from "../history/history-row";
import type { Message } from "../mail/message-ref";
import type { Draft } from "./draft";
import type { Context, Moved, Probed } from "./observations";
import { type Actor, originOf, type Stay, type Suspicion, type UserAnswer } from "./trail";
import { LATE_FILTER_MS, QUICKEST_PERSON_MS, START_UP_MS } from "./windows";

/** Thunderbird reports the user's moves and those of its filters alike. Only the user's teach. */
export function whoMoved(draft: Draft, { message, hand, isArriving }: Moved): Actor {
  if (hand === "selected") return "user";
  if (isComingIn(draft, message, isArriving) || wasJustJudged(draft.context, message)) return "filter";
  // By itself, a filter takes only new mail out of a junk folder.
  const isRescue = draft.context.folders.isJunk(message.folderId) && !message.isNew;
  if (hand === "draggable" || isRescue) return "user";
  // The event of its coming in can be heard just before a late filter takes it.
  const { by, since = 0 } = draft.stayIn(message.folderId) ?? {};
  return message.isNew && by === "server" && since > draft.context.now - LATE_FILTER_MS
    ? "filter"
    : "unknown";
}

/** What happens to mail before Chaff has its verdict is the work of filters. */
export function isComingIn(draft: Draft, { folderId, isNew }: Message, isArriving: boolean): boolean {
  return (
    isArriving || (isNew && !draft.context.settings.paused && draft.stayIn(folderId)?.isUnjudged === true)
  );
}

function wasJustJudged({ folders, rows, now }: Context, { folderId, isNew }: Message): boolean {
  // On IMAP, mail that Chaff has just junked can count as new there, and meet a late filter again.
  const isNewInJunk = isNew && folders.isJunk(folderId);
  return rows.some(
    ({ time, taught, originFolderId }) =>
      taught === null &&
      time > now - LATE_FILTER_MS &&
      (isNewInJunk || (originFolderId === folderId && folders.isWatched(folderId))),
  );
}

export function learnsIn({ settings, folders }: Context, folderId: string): boolean {
  return settings.learnFromActions && folders.isEnabled(folderId);
}

/** Of a move that the user made in Thunderbird. Unless it was of their selection, they may only have run a filter. */
export function lessonOfMove(context: Context, { message, to, hand }: Moved): UserAnswer | null {
  const answer = lessonOfDrag(context, message.folderId, to.folderId);
  if (!answer || hand === "selected") return answer;
  const isAnswered = context.rows.some(
    (row) =>
      (row.taught !== null && originOf(row.taughtBy) === "user" && answer.label) ||
      (row.taughtBucketId !== null && originOf(row.bucketTaughtBy) === "user" && answer.label !== "good"),
  );
  return isAnswered ? null : { ...answer, source: "moveOrFilter" };
}

function lessonOfDrag(context: Context, from: string, to: string): UserAnswer | null {
  const { folders, rows } = context;
  if (!learnsIn(context, to) || folders.isIn(to, "trash")) return null;
  const drag = { source: "move", reverse: { moveTo: from } } as const;
  if (folders.isJunk(to)) {
    // Thunderbird's Junk button flags a message before it moves it.
    return folders.isJunk(from) ? null : { ...drag, label: "junk", reverse: { moveTo: from, junk: false } };
  }

  const bucketId = bucketAfter(context, from, to);
  const isPutBack = rows.some(
    ({ originFolderId, deeds }) => originFolderId === to && deeds.includes("moved"),
  );
  // A folder's name cannot tell whether it is for keeping mail or for clearing it away. Its role can.
  const isKept = folders.isForKeeping(to) || typeof bucketId === "number" || isPutBack;
  if (folders.isJunk(from)) return isKept ? { ...drag, label: "good", bucketId } : null;
  const isFiled = isKept && (folders.isIn(to, "archives") || folders.isUnsure(from));
  if (isFiled && rows.some(isWaiting)) return { ...drag, label: "good", implied: true, bucketId };
  return bucketId === undefined ? null : { ...drag, bucketId };
}

/** Another program's move shows as mail that turns up. It is a move once the message is gone from where it was. */
export function moveOrCopy(
  { leftAt, wasMoved }: Stay,
  { atStartUp, time }: Suspicion,
  { identity, oldCopy }: NonNullable<Probed["compared"]>,
  copySaysTheSame: boolean,
): "move" | "copy so far" | "another message" {
  if (identity !== null && (oldCopy?.identity ?? identity) !== identity) return "another message";
  // Thunderbird may not look at the old folder for days, but the server refuses to send a message that is gone.
  const seemsGone = !oldCopy || (identity !== null && oldCopy.identity === null);
  // After a crash either index may be out of date, and the server may be away. Only a fresh report counts then.
  const isGone = atStartUp
    ? !wasMoved && (leftAt ?? 0) > time - START_UP_MS
    : leftAt !== undefined || seemsGone || copySaysTheSame;
  return isGone ? "move" : "copy so far";
}

/** Out of the folder of a kind, which the user may never open, and where an offline copy can then be read for days. */
export function isTakenBack({ folders, buckets }: Context, from: string, to: string): boolean {
  return folders.isWatched(to) && buckets.some(({ id, kind }) => kind && id === folders.bucketIn(from));
}

/**
 * Of a move that another program made. That may be a person with a phone, a rule on the server, or Chaff on
 * another computer. `row` is the message's own.
 */
export function lessonOfOtherProgram(
  context: Context,
  message: Message,
  from: Stay,
  { time, isBulk }: Suspicion,
  row: HistoryRow | undefined,
): UserAnswer | "question" | null {
  const { folders } = context;
  const [fromJunk, toJunk] = [folders.isJunk(from.folderId), folders.isJunk(message.folderId)];
  const hadLain = (from.leftAt ?? time) - from.since >= QUICKEST_PERSON_MS;
  let answer: UserAnswer;
  if (toJunk) {
    if (fromJunk || !row || row.taught === "junk") return null;
    // Nobody has looked at it, so this is another filter's verdict against Chaff's.
    if (!message.read && (row.taught ?? row.verdict) === "good") return "question";
    const wasLetThrough = row.taught === "good" || row.verdict !== "junk" || from.by !== "server";
    // Having been read shows a person, unless it was read before it came back.
    if (!wasLetThrough || !(hadLain || (message.read && row.taught !== "good"))) return null;
    answer = { label: "junk" };
  } else {
    const bucketId = bucketAfter(context, from.folderId, message.folderId);
    // Rules file mail in buckets, but take none out of them, nor out of junk.
    const isByHand = fromJunk || bucketId === null || hadLain || message.read;
    const isLetIn = folders.isUnsure(from.folderId) && folders.isWatched(message.folderId);
    answer = {
      ...((fromJunk ? row?.taught !== "good" : isLetIn && row?.taught === null) && { label: "good" }),
      ...(isByHand && bucketId !== undefined && { bucketId }),
    };
  }
  if (isBulk || !learnsIn(context, message.folderId) || Object.keys(answer).length === 0) return null;
  return { ...answer, implied: true, source: "otherProgram", noticedAt: time, reverse: {} };
}

/** Null is no bucket. Undefined where the move says nothing of buckets. */
function bucketAfter({ folders }: Context, from: string, to: string): number | null | undefined {
  const isPutBack = folders.bucketIn(from) !== undefined && folders.isWatched(to);
  return folders.bucketIn(to) ?? (isPutBack ? null : undefined);
}
