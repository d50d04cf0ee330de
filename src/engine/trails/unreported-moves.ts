// New mail, and moves that are made in another program. Of those, Thunderbird shows only a message that turns up
// here and, perhaps much later, one that vanishes there.

import { type Message, refOf } from "../mail/message-ref";
import type { Draft } from "./draft";
import type { Appeared, Identified, Observation, Probed } from "./observations";
import { confirm, setMarks } from "./own-acts";
import { place, placeNowhere } from "./places";
import type { Stay } from "./trail";
import { tookAsUndo } from "./undone-moves";
import { isTakenBack, lessonOfOtherProgram, moveOrCopy } from "./why-a-move-teaches";
import { ECHO_MS } from "./windows";

export function appeared(draft: Draft, observation: Appeared): void {
  const { message, mayBeNew, surveyedIn, position } = observation;
  const { folderId } = message;
  const atStartUp = observation.atStartUp || draft.stayIn(folderId)?.mayBeListed === true;
  // It is back at the source, so that whatever became of such a move is in the past.
  for (const move of atStartUp ? [] : draft.trail.ownMoves)
    if (move.from.folderId === folderId && move.leftAt !== undefined) move.state = "done";
  if (landedByChaff(draft, message)) return;
  if (surveyedIn && !draft.stayIn(surveyedIn))
    draft.trail.stays.unshift({ folderId: surveyedIn, since: 0, by: "server" });
  const here = draft.presentIn(folderId);
  // The user has found it there before Chaff did.
  if (here?.by === "user" && here === draft.trail.stays.at(-1) && here.since > draft.context.now - ECHO_MS)
    return;
  const cameFrom = here?.isUnjudged ? here.cameFrom : lastKnownStay(draft, folderId)?.folderId;
  const by = cameFrom === undefined ? "server" : "unknown";

  if (draft.context.folders.isWatched(folderId)) {
    if (!mayBeNew && cameFrom === undefined) return;
    // Only reading it tells whether it has come back, or was delivered a second time.
    draft.enter(folderId, by, { isUnjudged: true, cameFrom });
    draft.do({ kind: "addArrival", message, historyId: null, atStartUp, position });
  } else if (cameFrom !== undefined) {
    draft.enter(folderId, by, { cameFrom });
    turnedUp(draft, message, cameFrom, atStartUp);
  } else if (!here) draft.enter(folderId, by);
}

/** Whether it is there by a move of Chaff's. */
function landedByChaff(draft: Draft, message: Message): boolean {
  const move = draft.trail.ownMoves.findLast(({ to }) => to === message.folderId);
  if (!move) return false;
  if (move.state === "done") {
    if (draft.presentIn(move.to)?.by !== "chaff") return false;
    place(draft, message, message);
  } else if (move.state === "failed" && move.leftAt === undefined) draft.enter(move.to, "chaff");
  else confirm(draft, move, message);
  if (move.state === "done") setMarks(draft, message);
  return true;
}

/** Where in the account it last was, unless that is this folder and it is still here. */
function lastKnownStay({ trail, context }: Draft, folderId: string): Stay | undefined {
  // Of two copies that come into two folders at once, neither has come from the other.
  const stay = trail.stays.findLast(
    (each) =>
      each.folderId === folderId ||
      (!each.isUnjudged && !each.isCopy && context.folders.shareAccount(each.folderId, folderId)),
  );
  return stay?.folderId === folderId && stay.leftAt === undefined ? undefined : stay;
}

/** What is put back stays. A second delivery is new mail: the server stamps it anew, which changes its identity. */
export function identified(draft: Draft, { message, identity, isRetitled, atStartUp }: Identified): void {
  const { trail } = draft;
  const { folderId } = message;
  const { cameFrom, isUnjudged, since, wasMoved } = draft.stayIn(folderId) ?? {};
  const known = [...draft.rowsBeside(folderId).map((row) => row.identity), trail.identity ?? []].flat();
  const isStranger =
    identity !== null && known.length > 0 && !known.some((each) => [identity, ""].includes(each));
  trail.identity = identity ?? trail.identity;

  const stay = draft.presentIn(folderId);
  // An attempt that is repeated can meet the message before the word that it has come back.
  const hasVanished = wasMoved === false;
  if (isStranger || (cameFrom === undefined && !isRetitled && !hasVanished)) {
    if (stay)
      Object.assign(stay, { by: cameFrom ? "server" : stay.by, isUnjudged: false, cameFrom: undefined });
    else draft.enter(folderId, "server");
    draft.do({ kind: "judge", message });
  } else if (stay && isUnjudged) {
    stay.isUnjudged = false;
    const from = cameFrom ?? folderId;
    // What cannot be read may only be left over in the index.
    if (identity !== null) {
      delete trail.suspicion;
      placeMoved(draft, from, message);
      if (!mayBeLeftOver(draft, from, atStartUp)) draft.dropPending();
    }
    turnedUp(draft, message, from, atStartUp, since);
  }
}

/** After a crash, a folder's index can list mail that has left it, and an offline copy can even be read. */
function mayBeLeftOver(draft: Draft, from: string, atStartUp: boolean): boolean {
  return atStartUp && draft.presentIn(from) !== undefined;
}

function placeMoved(draft: Draft, from: string, to: Message): void {
  const { folders } = draft.context;
  place(draft, { ...to, folderId: from }, to, {
    isOrigin: folders.isJunk(to.folderId) && !folders.isJunk(from),
  });
}

function turnedUp(draft: Draft, message: Message, from: string, atStartUp: boolean, time?: number): void {
  const { now, folders } = draft.context;
  const hasRole = (id: string): boolean => folders.isJunk(id) || folders.bucketIn(id) !== undefined;
  if ((!mayBeLeftOver(draft, from, atStartUp) && tookAsUndo(draft, message)) || from === message.folderId)
    place(draft, { ...message, folderId: from }, message);
  else if (folders.isUnsure(from) || hasRole(from) || hasRole(message.folderId))
    draft.trail.suspicion = {
      message: refOf(message),
      since: now,
      from,
      time: time ?? now,
      state: "new",
      atStartUp,
    };
}

export function vanished(draft: Draft, { message, wasLost }: Observation & { kind: "vanished" }): void {
  const { trail, context } = draft;
  const { folderId } = message;
  const stay = draft.stayIn(folderId);
  const move = trail.ownMoves.findLast(
    ({ from, leftAt }) => from.folderId === folderId && leftAt === undefined,
  );
  const original = stay?.cameFrom === undefined ? undefined : draft.presentIn(stay.cameFrom);
  const isKnown = wasLost || (stay?.wasMoved && (stay.leftAt ?? 0) > context.now - ECHO_MS);
  if (!move && stay?.leftAt !== undefined && isKnown) return;

  draft.do({ kind: "countOut", message });
  // If only the index has lost new mail, in a crash, it will arrive anew.
  if (wasLost && stay?.cameFrom === undefined && stay?.leftAt === undefined) draft.forgetStay(folderId);
  else draft.leave(folderId, false);
  if (move) move.leftAt = context.now;
  if (move && draft.presentIn(move.to)?.by === "chaff") confirm(draft, move);
  // It was only a copy, or left over in the index.
  else if (original) place(draft, message, { ...message, folderId: original.folderId });
  else if (!wasLost && move?.state !== "asked") placeNowhere(draft, message);
  if (trail.suspicion?.from === folderId && trail.suspicion.state === "waiting")
    Object.assign(trail.suspicion, { state: "new", since: context.now });
}

export function resolveSuspicion(draft: Draft, { found, compared }: Probed): void {
  const { trail, context } = draft;
  const { suspicion } = trail;
  if (suspicion?.state !== "new" || suspicion.time !== compared?.time) return;
  const { identity } = compared;
  if (found && identity === null && !suspicion.isBulk) return;
  const from = draft.stayIn(suspicion.from);
  const outcome =
    found &&
    from &&
    moveOrCopy(from, suspicion, compared, isTakenBack(context, from.folderId, found.folderId));
  suspicion.state = outcome === "copy so far" ? "waiting" : "resolved";
  if (!found || !from || outcome !== "move") return;

  const rows = draft.rowsBeside(found.folderId);
  const row = rows.findLast((each) => identity === null || [identity, ""].includes(each.identity));
  if (!row && rows.length > 0) return;
  const lesson = lessonOfOtherProgram(context, found, from, suspicion, row);
  placeMoved(draft, from.folderId, found);
  draft.dropPending();
  draft.leave(from.folderId, false);
  if (lesson === "question" && row) draft.do({ kind: "ask", message: found, historyId: row.id });
  else if (lesson && lesson !== "question") draft.teach(found, lesson);
}
