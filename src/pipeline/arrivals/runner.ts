// The one place where the work that the trails ask for is done.

import { groupBy } from "../../engine/group-by";
import { type Message, refOf } from "../../engine/mail/message-ref";
import type { Command, Observation } from "../../engine/trails/observations";
import { loadFolderMap } from "../common/folder-map";
import { applyChanges } from "../filtering/apply-plan";
import { observe, ofKind } from "../filtering/observe";
import { takeBackLessons } from "../learning/forget-lessons";
import { teach } from "../learning/teach";
import { withFollowUpUndone } from "../learning/undo";
import type { InTurn } from "../pipeline";
import type { Records } from "../records";
import { askAboutJunked } from "../review/maybe-not-junk";

/** Returns the commands, since `judge` and `probe` are answers to those who asked. */
export async function advanceTrails(
  pipeline: InTurn,
  observations: readonly Observation[],
): Promise<Command[]> {
  const commands = await observe(pipeline, await loadFolderMap(pipeline), observations);
  await carryOut(pipeline, commands);
  return commands;
}

export async function carryOut(pipeline: InTurn, commands: readonly Command[]): Promise<void> {
  for (const { message } of ofKind(commands, "noteForeignFlag")) pipeline.notify.foreignFlag(message);
  await joinToLastAction(pipeline.records, ofKind(commands, "joinToLastAction"));

  const retractions = new Map(ofKind(commands, "retract").map((each) => [each.historyId, each]));
  if (retractions.size > 0) {
    const retract = (): Promise<number> =>
      takeBackLessons(pipeline, [...retractions.keys()], (id) => retractions.get(id));
    await withFollowUpUndone(pipeline, retract);
  }
  // What was noticed together is one action to Undo.
  const lessons = ofKind(commands, "teach").map(({ message, answer }) => ({ ...answer, message }));
  for (const action of groupBy(lessons, ({ noticedAt }) => noticedAt).values()) await teach(pipeline, action);
  const changes = ofKind(commands, "change");
  if (changes.length > 0) await applyChanges(pipeline, changes);
  await askAboutJunked(pipeline, ofKind(commands, "ask"));
}

/** Thunderbird's Junk button flags a message and then moves it. Chaff's Undo takes back both. */
async function joinToLastAction(
  records: Records,
  moves: readonly { message: Message; to: Message }[],
): Promise<void> {
  const last = moves.length > 0 ? await records.getMeta("lastAction") : undefined;
  if (!last) return;
  const byFingerprint = new Map(moves.map((move) => [move.message.fingerprint, move]));
  const mail = last.mail.map((each) => {
    const { message, to } = byFingerprint.get(each.message.fingerprint) ?? {};
    const isOneClick =
      message?.folderId === each.message.folderId &&
      each.change.junk === !message.junk &&
      !each.change.moveTo;
    return isOneClick && to
      ? { message: refOf(to), change: { ...each.change, moveTo: message.folderId } }
      : each;
  });
  await records.putMeta("lastAction", { ...last, mail });
}
