// The moves and copies that are made in Thunderbird, which reports them.

import type { Draft } from "./draft";
import type { Moved } from "./observations";
import { confirmMoveTo, tookAsOwn } from "./own-acts";
import { place } from "./places";
import type { Actor } from "./trail";
import { rememberUsersMove, tookAsUndo } from "./undone-moves";
import { lessonOfMove, whoMoved } from "./why-a-move-teaches";
import { ECHO_MS } from "./windows";

export function moved(draft: Draft, report: Moved): void {
  const { kind, message, to, hand } = report;
  const { trail, context } = draft;
  // An IMAP server gives back the subject that opening encrypted mail had rewritten.
  if (kind === "moved" && to.fingerprint !== message.fingerprint) {
    trail.fingerprint = to.fingerprint;
    draft.do({ kind: "countOut", message: { ...to, folderId: message.folderId } });
  }
  if (tookAsOwn(draft, report) || isEcho(draft, report)) return;

  confirmMoveTo(draft, message);
  const actor = whoMoved(draft, report);
  arrive(draft, report, actor);
  if (kind === "copied") {
    // The original may be announced only after its copy has been dealt with, and is new mail all the same.
    if (actor === "filter" && !draft.stayIn(message.folderId))
      draft.enter(message.folderId, "server", { isUnjudged: true });
    return;
  }

  if (draft.stayIn(message.folderId)?.wasMoved !== false) draft.do({ kind: "countOut", message });
  draft.do({ kind: "dropArrival", message });
  place(draft, message, to);
  draft.leave(message.folderId, true);
  draft.giveWay();
  draft.followWithLesson(to);
  delete trail.suspicion;
  if (hand !== "selected" && tookAsUndo(draft, to)) return;

  if (actor !== "filter") rememberUsersMove(draft, message, to);
  if (context.folders.isJunk(message.folderId) !== context.folders.isJunk(to.folderId))
    draft.do({ kind: "joinToLastAction", message, to });
  const answer = actor === "user" ? lessonOfMove(context, report) : null;
  if (answer) draft.teach(to, answer);
}

/** Chaff's move, reported once more. */
function isEcho(draft: Draft, { message, to }: Moved): boolean {
  const there = draft.presentIn(to.folderId);
  const isRecent = there?.by === "chaff" && there.since > draft.context.now - ECHO_MS;
  return isRecent && draft.stayIn(message.folderId)?.wasMoved === true;
}

/** What a message filter files in a watched folder is new mail there. What anyone else puts there is not. */
function arrive(draft: Draft, { kind, message, to, isOld }: Moved, actor: Actor): void {
  const { folders, rows } = draft.context;
  // A filter that takes mail from where Chaff put it has the last word, or the two would pass it back and forth.
  const overrulesChaff = draft.stayIn(message.folderId)?.by === "chaff";
  const isNew = actor === "filter" && folders.isWatched(to.folderId) && !isOld && !overrulesChaff;
  // The new-mail event or a search may have been quicker.
  const isUnjudged = draft.presentIn(to.folderId)?.isUnjudged === true;
  draft.enter(to.folderId, actor, { isUnjudged: isNew, isCopy: kind === "copied" });
  draft.do({ kind: "countIn", message: to });
  if (!isNew) {
    if (folders.isWatched(to.folderId)) draft.do({ kind: "dropArrival", message: to });
    return;
  }
  const overtaken = kind === "moved" && rows.findLast(({ place }) => place.folderId === message.folderId);
  if (isUnjudged && !overtaken) return;
  draft.do({ kind: "addArrival", message: to, historyId: overtaken ? overtaken.id : null, atStartUp: false });
}
