// Work that waits until a message is found: when to look for it, and what to do then.
import type { Draft } from "./draft";
import type { Observation, Probed } from "./observations";
import { confirm, setMarks } from "./own-acts";
import type { Pending, Trail } from "./trail";
import { resolveSuspicion } from "./unreported-moves";
import {
  AT_ONCE_MS,
  ECHO_MS,
  GATHER_MS,
  LESSON_WAIT_MS,
  LOOKS_MS,
  MOST_BY_HAND,
  PROOF_WAIT_MS,
  UNDO_MS,
} from "./windows";

/** What the trail is looking for. */
export function sought({ lesson, marks, suspicion, ownMoves }: Trail): Pending[] {
  const isOnItsWay = ownMoves.some(({ state }) => state === "asked");
  const unconfirmed = ownMoves.flatMap(({ state, from, to, leftAt }) =>
    state === "done" || leftAt === undefined ? [] : { message: { ...from, folderId: to }, since: leftAt },
  );
  const all = [suspicion?.state === "new" && suspicion, lesson, !isOnItsWay && marks, ...unconfirmed];
  return all.filter((each) => !!each);
}

export function nextWake(trail: Trail): number | undefined {
  const looks = sought(trail).flatMap(({ since }) => LOOKS_MS.map((wait) => since + wait));
  const times = [...looks.filter((time) => time > (trail.tickedAt ?? 0)), ...endsOf(trail).values()];
  return times.length > 0 ? Math.min(...times) : undefined;
}

function endsOf({ lesson, marks, suspicion, ownMoves }: Trail): Map<object, number> {
  const ends = new Map<object, number>();
  if (lesson) ends.set(lesson, lesson.since + LESSON_WAIT_MS);
  if (marks) ends.set(marks, marks.since + PROOF_WAIT_MS);
  if (suspicion)
    ends.set(suspicion, suspicion.time + (suspicion.state === "resolved" ? 2 * AT_ONCE_MS : PROOF_WAIT_MS));
  for (const move of ownMoves) if (move.state !== "done") ends.set(move, move.time + PROOF_WAIT_MS);
  return ends;
}

export function dropExpired({ trail, context: { now, buckets } }: Draft): void {
  const ends = endsOf(trail);
  const isOver = (each: object | undefined): boolean => !!each && (ends.get(each) ?? Infinity) <= now;
  for (const key of ["lesson", "marks", "suspicion"] as const) if (isOver(trail[key])) delete trail[key];
  trail.ownMoves = trail.ownMoves.filter((move) => !isOver(move));
  if (trail.ownMarks && trail.ownMarks.time < now - ECHO_MS) delete trail.ownMarks;
  if (trail.usersMove && trail.usersMove.time < now - UNDO_MS) delete trail.usersMove;
  const bucketId = trail.lesson?.answer.bucketId;
  if (typeof bucketId === "number" && !buckets.some(({ id }) => id === bucketId)) delete trail.lesson;
}

export function tick(draft: Draft, { movedAtOnce }: Observation & { kind: "tick" }): void {
  const { trail, context } = draft;
  const { suspicion } = trail;
  trail.tickedAt = context.now;
  if (suspicion && movedAtOnce > MOST_BY_HAND) suspicion.isBulk = true;
  const due = sought(trail).filter(
    (each) => (each === suspicion ? suspicion.time + GATHER_MS : each.since) <= context.now,
  );
  for (const [index, first] of due.entries()) {
    if (due.findIndex(({ message }) => message.folderId === first.message.folderId) < index) continue;
    const compare = first === suspicion && {
      time: suspicion.time,
      oldFolderId: draft.presentIn(suspicion.from)?.folderId,
      reads: !suspicion.isBulk,
    };
    draft.do({ kind: "probe", message: first.message, ...(compare && { compare }) });
  }
}

export function probed(draft: Draft, probe: Probed): void {
  const { trail } = draft;
  const { found } = probe;
  const { lesson } = trail;
  resolveSuspicion(draft, probe);
  if (!found) return;
  const move = trail.ownMoves.find(
    ({ state, to, leftAt }) => state !== "done" && to === found.folderId && leftAt !== undefined,
  );
  if (move) confirm(draft, move, found);

  const isFound = (pending: Pending | undefined): boolean =>
    pending?.message.folderId === found.folderId && sought(trail).includes(pending);
  if (lesson && isFound(lesson)) draft.do({ kind: "teach", message: found, answer: lesson.answer });
  else if (isFound(trail.marks)) setMarks(draft, found);
}

/** For each suspected move, how many were made at about its time, itself included. */
export function movesAtOnce(trails: readonly Trail[]): Map<number, number> {
  const moves = trails
    .flatMap(({ fingerprint, suspicion }) => (suspicion ? { fingerprint, time: suspicion.time } : []))
    .sort((a, b) => a.time - b.time);
  let [first, end] = [0, 0];
  return new Map(
    moves.map(({ fingerprint, time }) => {
      while ((moves[first]?.time ?? Infinity) <= time - AT_ONCE_MS) first++;
      while ((moves[end]?.time ?? Infinity) < time + AT_ONCE_MS) end++;
      return [fingerprint, end - first];
    }),
  );
}
