// Chaff's own changes come back as events that look just like the user's. The trail expects them.

import { isEmpty, remainingChange } from "../mail/mail-change";
import { type MailChange, type Message, type MessageRef, refOf } from "../mail/message-ref";
import type { Draft } from "./draft";
import type { Acting, Moved, Observation } from "./observations";
import { place } from "./places";
import type { Mark, OwnMove, Trail } from "./trail";
import { REPORT_MS } from "./windows";

export function acting(draft: Draft, { message, change, afterwards, historyId }: Acting): void {
  const { trail } = draft;
  const { now } = draft.context;
  confirmMoveTo(draft, message);
  const latest = marksOf(message, change);
  trail.ownMarks = { awaited: [...(trail.ownMarks?.awaited ?? []), ...latest], latest, time: now };

  const to = change.moveTo ?? message.folderId;
  const moves = to !== message.folderId;
  // An earlier attempt has come to nothing. A twin that is moved at the same time is no such attempt.
  const isRepeated = (move: OwnMove): boolean =>
    move.state !== "done" && move.from.folderId === message.folderId && move.to === to && move.time < now;
  trail.ownMoves = trail.ownMoves.filter((move) => !isRepeated(move));
  if (moves) trail.ownMoves.push({ from: refOf(message), to, time: now, historyId, state: "asked" });
  // A move that was overruled is reversed until that has worked.
  if (moves && trail.marks?.change.moveTo === to) return;
  if (moves || trail.marks?.message.folderId === to) delete trail.marks;
  // On an IMAP server a move can overtake the clearing of the junk flag, which then comes back.
  const marks =
    afterwards ?? (moves && change.junk === false ? { junk: false, addTags: change.addTags } : undefined);
  if (marks) trail.marks = { message: { ...refOf(message), folderId: to }, since: now, change: marks };
}

/** A move that is overdue has no such observation. It stays asked for, however long the server takes. */
export function acted(draft: Draft, { message, moveTo, state }: Observation & { kind: "acted" }): void {
  const { trail } = draft;
  const move = trail.ownMoves.findLast(
    (each) => each.state === "asked" && each.from.id === message.id && each.to === moveTo,
  );
  if (!move) return;
  if (state === "done") made(draft, move);
  else move.state = "failed";
}

/** A lesson was learned or undone, which ends whatever was open. */
export function answered(draft: Draft, { message, word }: Observation & { kind: "answered" }): void {
  const { trail, context } = draft;
  draft.dropPending();
  if (trail.suspicion) trail.suspicion.state = "resolved";
  // The user may have found it there before Chaff did.
  const isKnownHere = draft.presentIn(message.folderId) === trail.stays.at(-1) && trail.stays.length > 0;
  if (word !== "undo" && !isKnownHere) draft.enter(message.folderId, "user");

  // Nothing stops a move that the server is slow to make, so it is reversed when it has been made.
  const setsAside = (to: string): boolean => context.folders.isJunk(to) || context.folders.isUnsure(to);
  const overruled = trail.ownMoves.findLast(
    ({ state, to }) => state === "asked" && (word === "undo" || (word === "good" && setsAside(to))),
  );
  if (!overruled) return;
  const { from, to } = overruled;
  const change = { moveTo: from.folderId, ...(setsAside(to) && { junk: false }) };
  trail.marks = { message: { ...from, folderId: to }, since: context.now, change };
}

/** Chaff's move has been made, though its reply has not said so. It must not be tried again. */
export function confirm(draft: Draft, move: OwnMove, found?: MessageRef): void {
  if (move.historyId) draft.do({ kind: "dropArrival", message: move.from, historyId: move.historyId });
  const mayBeListed = move.leftAt === undefined;
  made(draft, move, found);
  Object.assign(draft.stayIn(move.from.folderId) ?? {}, { mayBeListed });
}

function made(draft: Draft, move: OwnMove, found?: MessageRef): void {
  const { trail, context } = draft;
  const { from, to, historyId } = move;
  const there = found ?? { ...from, folderId: to };
  if (move.leftAt === undefined) draft.do({ kind: "countOut", message: from });
  Object.assign(move, { state: "done", leftAt: move.leftAt ?? context.now });
  draft.leave(from.folderId, true);
  draft.enter(to, "chaff");
  place(draft, from, there, { historyId });
  draft.followWithLesson(there);
  if (trail.marks?.change.moveTo === to)
    trail.marks = { message: refOf(there), since: context.now, change: { junk: trail.marks.change.junk } };
  if (trail.marks?.message.folderId === to) trail.marks.since = context.now + (found ? 0 : REPORT_MS);
}

/** The message is being handled in its folder, so a move there has been made, though its reply is still to come. */
export function confirmMoveTo(draft: Draft, message: Message): void {
  const move = draft.trail.ownMoves.find(({ state, to }) => state !== "done" && to === message.folderId);
  if (move) confirm(draft, move, message);
}

/** Nothing tells a placeholder from the real message, so marks that hold are watched until they expire. */
export function setMarks(draft: Draft, found: Message): void {
  const { marks } = draft.trail;
  if (marks?.message.folderId !== found.folderId) return;
  Object.assign(marks, { message: refOf(found), since: Math.min(marks.since, draft.context.now) });
  const change = { ...remainingChange(found, marks.change), moveTo: marks.change.moveTo };
  if (!isEmpty(change)) draft.do({ kind: "change", message: found, change });
}

/** Returns whether the report is of a move of Chaff's, and has then dealt with it. */
export function tookAsOwn(draft: Draft, { kind, message, to, hand }: Moved): boolean {
  const { trail } = draft;
  const source = draft.presentIn(message.folderId);
  const move = trail.ownMoves.find(
    (each) => each.from.folderId === message.folderId && each.to === to.folderId,
  );
  // A move that failed is not reported, and another may never be. Once the message is back, the user can move it.
  const isBack = source && (source.by !== "chaff" || (move?.time ?? 0) < draft.context.now - REPORT_MS);
  const isOver = move?.state === "failed" || (move?.state === "done" && isBack);
  if (!move || (kind === "moved" && hand === "selected" && isOver)) return false;

  if (kind === "copied") onlyCopied(draft, move, message, to);
  else if (move.state !== "done") confirm(draft, move, to);
  trail.ownMoves = trail.ownMoves.filter((each) => each !== move);
  // The report can come so late that the message has moved on.
  if (!draft.presentIn(to.folderId)) return true;
  draft.do({ kind: "countIn", message: to });
  if (kind === "moved") place(draft, message, to);
  setMarks(draft, to);
  return true;
}

/** The original stays, and is not tried again, so that there is no further copy. */
function onlyCopied(draft: Draft, move: OwnMove, message: Message, copy: Message): void {
  delete draft.trail.marks;
  draft.enter(copy.folderId, "chaff", { isCopy: true });
  draft.enter(message.folderId, "server");
  if (move.leftAt !== undefined) draft.do({ kind: "countIn", message });
  draft.do({ kind: "dropArrival", message });
  place(draft, copy, message, { wasOnlyCopied: true });
}

/** Chaff has put it where it is, or is moving it on from there. */
export function isWithChaff({ stays, ownMoves }: Trail): boolean {
  const stay = stays.at(-1);
  return stay?.by === "chaff" && (stay.leftAt === undefined || ownMoves.length > 0);
}

/** Of the marks that an event reports, those that are not Chaff's own. */
export function foreignMarks({ trail: { ownMarks } }: Draft, marks: readonly Mark[]): Mark[] {
  return marks.filter((mark) => {
    const index = ownMarks?.awaited.indexOf(mark) ?? -1;
    if (index >= 0) ownMarks?.awaited.splice(index, 1);
    return index < 0 && !ownMarks?.latest.includes(mark);
  });
}

function marksOf(message: Message, { junk, addTags = [], removeTags = [] }: MailChange): Mark[] {
  return [
    ...addTags.filter((tag) => !message.tags.includes(tag)).map((tag): Mark => `tagged ${tag}`),
    ...removeTags.filter((tag) => message.tags.includes(tag)).map((tag): Mark => `untagged ${tag}`),
    ...(junk === !message.junk ? [`junk ${junk}` as const] : []),
  ];
}
