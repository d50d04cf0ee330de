// What a host calls when something happens in the mailbox. Lists come as promises, so that an event has its place
// in the order before a long list is read.

import { groupBy } from "../../engine/group-by";
import type { Message } from "../../engine/mail/message-ref";
import type { Flagged, Moved } from "../../engine/trails/observations";
import { EVENT_DELAY_MS } from "../../engine/trails/windows";
import { loadFolderMap } from "../common/folder-map";
import { inTurn, soon, unattended } from "../common/tasks";
import { notifyOf } from "../filtering/notifications";
import { ofKind } from "../filtering/observe";
import { learnQuietly, learnQuietlySoon } from "../learning/learn-quietly";
import type { Moves, Update } from "../mail-host";
import type { Pipeline } from "../pipeline";
import { closeQuestionsSoon } from "../review/answered-elsewhere";
import { checkJunkFolderSoon } from "../review/check-junk-folders";
import { scoreOldLessons } from "../training/bucket-lessons";
import { admitAnnounced } from "./admit";
import { checkFolders, checkForVanished, checkSoon } from "./catch-up";
import { updateRenamedFolder } from "./configured-folders";
import { advanceTrails } from "./runner";
import { isDatedSince } from "./track-folder";
import { wake, wakeWhenDue } from "./wake";
import { filterArrivals, retryNow } from "./work-off";

const checkForVanishedSoon = soon(EVENT_DELAY_MS, checkForVanished);
const wakeSoon = soon<string>(EVENT_DELAY_MS, (pipeline, folderIds) => wake(pipeline, new Set(folderIds)));
const refreshFoldersSoon = soon(EVENT_DELAY_MS, async (pipeline) => {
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
    return inTurn(pipeline, (turn) => admitAnnounced(turn, folderId, messages));
  });
  // No search begins before this has ended.
  const ended = admitted.catch(() => undefined).finally(() => announcements.delete(ended));
  announcements.add(ended);
  await admitted;
  await filterArrivals(pipeline);
}

export async function onDeletions(pipeline: Pipeline, messages: readonly Message[]): Promise<void> {
  const observations = messages.map((message) => ({ kind: "vanished", message }) as const);
  const commands = await inTurn(pipeline, (turn) => advanceTrails(turn, observations));
  if (ofKind(commands, "noteVanished").length > 0) checkForVanishedSoon(pipeline);
}

/** These take their turn at once, so that no search takes the moved mail for new. */
export function onMoves(pipeline: Pipeline, kind: Moved["kind"], moves: Promise<Moves>): Promise<void> {
  return inTurn(pipeline, async (turn) => {
    const commands = await advanceTrails(turn, await stampMoves(turn, kind, await moves));
    if (ofKind(commands, "addArrival").length > 0) void filterArrivals(pipeline);
  });
}

/** For the updates of one click. They take their turn ahead of the move that the same click may make. */
export function onUpdates(pipeline: Pipeline, updates: Promise<Update[]>): Promise<unknown> {
  return inTurn(pipeline, async (turn) => advanceTrails(turn, await stampUpdates(turn, await updates)));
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

/** For moves or copies that came as one event. */
async function stampMoves(pipeline: Pipeline, kind: Moved["kind"], { moves, hand }: Moves): Promise<Moved[]> {
  const sources = moves.map(({ from }) => from);
  const { arriving, old } = await standingOf(pipeline, sources);
  return moves.map(({ from, to }) => ({
    ...{ kind, message: from, to, hand },
    ...{ isArriving: arriving.has(from), isOld: old.has(from) },
  }));
}

/** For the updates of one click. */
async function stampUpdates(pipeline: Pipeline, updates: readonly Update[]): Promise<Flagged[]> {
  const merged: Update[] = [];
  for (const group of groupBy(updates, ({ message }) => message.id).values()) {
    const { message, isSelected } = group.at(-1) as Update;
    const marks = group.flatMap((update) => update.marks);
    // A tag may be back by now.
    const current = marks.some((mark) => mark.startsWith("untagged")) && (await pipeline.mail.byId(message));
    merged.push({ message: current || message, marks, isSelected });
  }
  const messages = merged.map(({ message }) => message);
  const { arriving } = await standingOf(pipeline, messages);
  return merged.map((update) => ({ kind: "flagged", ...update, isArriving: arriving.has(update.message) }));
}

async function standingOf(
  pipeline: Pipeline,
  messages: readonly Message[],
): Promise<Record<"arriving" | "old", Set<Message>>> {
  const { records, clock } = pipeline;
  const folders = await loadFolderMap(pipeline);
  const standing = { arriving: new Set<Message>(), old: new Set<Message>() };
  for (const [folderId, group] of groupBy(messages, (message) => message.folderId)) {
    const [folder, seen] = await Promise.all([
      records.folders.get(folderId),
      records.folders.copies(folderId, group),
    ]);
    const watched = folders.isWatched(folderId) ? folder : undefined;
    // Late filters run on the new mail of every folder, so also on what the server has junked.
    const getsMail =
      watched !== undefined || folders.isJunk(folderId) || folders.find(folderId)?.use === "inbox";
    for (const message of group) {
      const isFresh = message.isNew || (watched && isDatedSince(clock, message, watched));
      if (getsMail && isFresh && !seen.has(message.fingerprint)) standing.arriving.add(message);
      if (folder?.firstDownload && !isDatedSince(clock, message, folder)) standing.old.add(message);
    }
  }
  return standing;
}
