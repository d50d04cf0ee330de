// The one place where the work that the trails ask for is done.
import { refOf } from "../../engine/mail/message-ref";
import type { Command, Observation } from "../../engine/trails/observations";
import type { Store } from "../../store/store";
import type { Message } from "../../thunderbird/messages/message";
import { applyChanges } from "../actions/apply-plan";
import { loadFolderMap } from "../folder-map";
import { noteFlagged } from "../new-mail/built-in-filter";
import { askAboutJunked } from "../server-junk/maybe-not-junk";
import { takeBackLessons } from "../teaching/forget-lessons";
import { teach } from "../teaching/teach";
import { withSettledMailUndone } from "../teaching/undo";
import { observe, ofKind } from "../trails/observe";

/** Call in turn. Returns the commands, since `judge` and `probe` are answers to those who asked. */
export async function follow(store: Store, observations: readonly Observation[]): Promise<Command[]> {
  const commands = await observe(store, await loadFolderMap(store), observations);
  await carryOut(store, commands);
  return commands;
}

export async function carryOut(store: Store, commands: readonly Command[]): Promise<void> {
  for (const { message } of ofKind(commands, "noteForeignFlag")) noteFlagged(message);
  await joinToLastAction(store, ofKind(commands, "joinToLastAction"));

  const retractions = new Map(ofKind(commands, "retract").map((each) => [each.historyId, each]));
  if (retractions.size > 0) {
    const retract = (): Promise<number> =>
      takeBackLessons(store, [...retractions.keys()], (id) => retractions.get(id));
    await withSettledMailUndone(store, retract);
  }
  // What was noticed together is one action to Undo.
  const lessons = ofKind(commands, "teach").map(({ message, answer }) => ({ ...answer, message }));
  for (const action of Map.groupBy(lessons, ({ noticedAt }) => noticedAt).values())
    await teach(store, action);
  const changes = ofKind(commands, "change");
  if (changes.length > 0) await applyChanges(store, changes);
  await askAboutJunked(store, ofKind(commands, "ask"));
}

/** Thunderbird's Junk button flags a message and then moves it. Chaff's Undo takes back both. */
async function joinToLastAction(
  { database }: Store,
  moves: readonly { message: Message; to: Message }[],
): Promise<void> {
  const last = moves.length > 0 ? await database.getMeta("lastAction") : undefined;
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
  await database.putMeta("lastAction", { ...last, mail });
}
