// What a host calls when something happens in the mailbox. Lists come as promises, so that an event has its place
// in the order before a long list is read.

import type { Message } from "../../engine/mail/message-ref";
import type { Moved } from "../../engine/trails/observations";
import { SETTLE_MS } from "../../engine/trails/windows";
import { inTurn, soon, unattended } from "../common/tasks";
import { notifyOf } from "../filtering/notifications";
import { ofKind } from "../filtering/observe";
import { learnQuietly, learnQuietlySoon } from "../learning/learn-quietly";
import type { Moves, Update } from "../mail-host";
import type { Pipeline } from "../pipeline";
import { closeQuestionsSoon } from "../review/answered-elsewhere";
import { checkJunkFolderSoon } from "../review/check-junk-folders";
import { scoreOldLessons } from "../training/learn-examples";
import { checkFolders, checkForVanished, checkSoon } from "./catch-up";
import { updateRenamedFolder } from "./configured-folders";
import { enqueueAnnounced } from "./enqueue";
import { follow } from "./runner";
import { stampMoves, stampUpdates } from "./stamps";
import { wake, wakeWhenDue } from "./wake";
import { filterArrivals, retryNow } from "./work-off";

const checkForVanishedSoon = soon(SETTLE_MS, checkForVanished);
const wakeSoon = soon<string>(SETTLE_MS, (pipeline, folderIds) => wake(pipeline, new Set(folderIds)));
const refreshFoldersSoon = soon(SETTLE_MS, async (pipeline) => {
  pipeline.notify.changed("settings");
  await checkFolders(pipeline, "all");
  await retryNow(pipeline);
});

export async function onArrivals(
  pipeline: Pipeline,
  folderId: string,
  list: Promise<Message[]>,
): Promise<void> {
  const { announcements, grewAt, clock } = pipeline;
  grewAt.set(folderId, clock.now());
  const admitted = list.then((messages) => {
    for (const message of messages) notifyOf(pipeline, message);
    checkSoon(pipeline, folderId);
    return inTurn(pipeline, (turn) => enqueueAnnounced(turn, folderId, messages));
  });
  // No search begins before this has ended.
  const ended = admitted.catch(() => undefined).finally(() => announcements.delete(ended));
  announcements.add(ended);
  await admitted;
  await filterArrivals(pipeline);
}

export async function onDeletions(pipeline: Pipeline, messages: readonly Message[]): Promise<void> {
  const observations = messages.map((message) => ({ kind: "vanished", message }) as const);
  const commands = await inTurn(pipeline, (turn) => follow(turn, observations));
  if (ofKind(commands, "noteVanished").length > 0) checkForVanishedSoon(pipeline);
}

/** These take their turn at once, so that no search takes the moved mail for new. */
export function onMoves(pipeline: Pipeline, kind: Moved["kind"], moves: Promise<Moves>): Promise<void> {
  return inTurn(pipeline, async (turn) => {
    const commands = await follow(turn, await stampMoves(turn, kind, await moves));
    if (ofKind(commands, "queue").length > 0) void filterArrivals(pipeline);
  });
}

/** For the updates of one click. They take their turn ahead of the move that the same click may make. */
export function onUpdates(pipeline: Pipeline, updates: Promise<Update[]>): Promise<unknown> {
  return inTurn(pipeline, async (turn) => follow(turn, await stampUpdates(turn, await updates)));
}

/** Opening a folder can make the host fetch the messages that were dragged there. */
export function onShown(pipeline: Pipeline, [message]: readonly Message[]): void {
  if (message) wakeSoon(pipeline, message.folderId);
  closeQuestionsSoon(pipeline);
}

export function onCountsChanged(pipeline: Pipeline, folderId: string): void {
  checkSoon(pipeline, folderId);
  checkJunkFolderSoon(pipeline, folderId);
  learnQuietlySoon(pipeline, folderId);
}

export function onFolderRenamed(pipeline: Pipeline, oldId: string, newId: string): Promise<void> {
  return inTurn(pipeline, (turn) => updateRenamedFolder(turn, oldId, newId));
}

export function onFoldersChanged(pipeline: Pipeline, createdId?: string): void {
  if (createdId) pipeline.grewAt.set(createdId, pipeline.clock.now());
  refreshFoldersSoon(pipeline);
}

export async function onAlarm(pipeline: Pipeline, name: string): Promise<void> {
  if (name === "retry") await checkFolders(pipeline, "all");
  if (name === "questions") closeQuestionsSoon(pipeline);
}

/** Once after the host has started. Any amount of mail may have come and gone since it last ran. */
export async function onStart(pipeline: Pipeline): Promise<void> {
  await unattended(pipeline, () => scoreOldLessons(pipeline));
  await checkFolders(pipeline, "all", true);
  await retryNow(pipeline);
  closeQuestionsSoon(pipeline);
  await learnQuietly(pipeline, { isStartUp: true });
}

/** After a suspension. If that cut work off, the checks of folders that were put off are lost. */
export function onResume(pipeline: Pipeline, wasCutOff: boolean): Promise<void> {
  wakeWhenDue(pipeline);
  return wasCutOff ? checkFolders(pipeline, "all") : filterArrivals(pipeline);
}
