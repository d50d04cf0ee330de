// Turns events into observations, by stamping on what the folder had held.

import { groupBy } from "../../engine/group-by";
import type { Message } from "../../engine/mail/message-ref";
import type { Flagged, Moved } from "../../engine/trails/observations";
import { loadFolderMap } from "../common/folder-map";
import type { Moves, Update } from "../mail-host";
import type { Pipeline } from "../pipeline";
import { isDatedSince } from "./track-folder";

/** For moves or copies that came as one event. */
export async function stampMoves(
  pipeline: Pipeline,
  kind: Moved["kind"],
  { moves, hand }: Moves,
): Promise<Moved[]> {
  const sources = moves.map(({ from }) => from);
  const { arriving, old } = await standingOf(pipeline, sources);
  return moves.map(({ from, to }) => ({
    ...{ kind, message: from, to, hand },
    ...{ isArriving: arriving.has(from), isOld: old.has(from) },
  }));
}

/** For the updates of one click. */
export async function stampUpdates(pipeline: Pipeline, updates: readonly Update[]): Promise<Flagged[]> {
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
  const folders = await loadFolderMap(pipeline);
  const standing = { arriving: new Set<Message>(), old: new Set<Message>() };
  for (const [folderId, group] of groupBy(messages, (message) => message.folderId)) {
    const [folder, seen] = await Promise.all([
      pipeline.records.folders.get(folderId),
      pipeline.records.folders.copies(folderId, group),
    ]);
    const watched = folders.isWatched(folderId) ? folder : undefined;
    // Late filters run on the new mail of every folder, so also on what the server has junked.
    const getsMail =
      watched !== undefined || folders.isJunk(folderId) || folders.find(folderId)?.use === "inbox";
    for (const message of group) {
      const isFresh = message.isNew || (watched && isDatedSince(pipeline.clock, message, watched));
      if (getsMail && isFresh && !seen.has(message.fingerprint)) standing.arriving.add(message);
      if (folder?.firstDownload && !isDatedSince(pipeline.clock, message, folder)) standing.old.add(message);
    }
  }
  return standing;
}
