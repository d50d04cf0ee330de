// Turns events into observations, by stamping on what the user had before them and what the folder had held.
import type { Flagged, Moved } from "../../engine/trails/observations";
import type { Mark } from "../../engine/trails/trail";
import type { Store } from "../../store/store";
import type { Move } from "../../thunderbird/events";
import { byId } from "../../thunderbird/messages/locate";
import type { Message } from "../../thunderbird/messages/message";
import { MOST_SELECTED } from "../../thunderbird/window/selection";
import { loadFolderMap } from "../folder-map";
import type { SelectionState } from "./selections";
import { isDatedSince } from "./track-folder";

export interface Update {
  message: Message;
  marks: Mark[];
}

/** For moves or copies that came as one event. */
export async function stampMoves(
  store: Store,
  kind: Moved["kind"],
  moves: readonly Move[],
  { wasSelected, shownFolderIds }: SelectionState,
): Promise<Moved[]> {
  const sources = moves.map(({ from }) => from);
  const { arriving, old } = await standingOf(store, sources);
  const isDraggable =
    sources.length === 1 && sources.every(({ folderId }) => shownFolderIds.includes(folderId));
  const selected = sources.filter(wasSelected).length;
  // Of a very large selection only the start is known.
  const isSelection = selected >= Math.min(sources.length, MOST_SELECTED);
  const hand = isSelection ? "selected" : selected > 0 || isDraggable ? "draggable" : "none";
  return moves.map(({ from, to }) => ({
    ...{ kind, message: from, to, hand },
    ...{ isArriving: arriving.has(from), isOld: old.has(from) },
  }));
}

/** For the updates of one click. */
export async function stampUpdates(
  store: Store,
  updates: readonly Update[],
  { wasSelected }: SelectionState,
): Promise<Flagged[]> {
  const merged: Update[] = [];
  for (const group of Map.groupBy(updates, ({ message }) => message.id).values()) {
    const { message } = group.at(-1) as Update;
    const marks = group.flatMap((update) => update.marks);
    // A tag may be back by now.
    const current = marks.some((mark) => mark.startsWith("untagged")) && (await byId(message));
    merged.push({ message: current || message, marks });
  }
  const messages = merged.map(({ message }) => message);
  const { arriving } = await standingOf(store, messages);
  return merged.map(({ message, marks }) => ({
    ...{ kind: "flagged", message, marks },
    ...{ isSelected: wasSelected(message), isArriving: arriving.has(message) },
  }));
}

async function standingOf(
  store: Store,
  messages: readonly Message[],
): Promise<Record<"arriving" | "old", Set<Message>>> {
  const folders = await loadFolderMap(store);
  const standing = { arriving: new Set<Message>(), old: new Set<Message>() };
  for (const [folderId, group] of Map.groupBy(messages, (message) => message.folderId)) {
    const [folder, seen] = await Promise.all([
      store.folders.get(folderId),
      store.folders.copies(folderId, group),
    ]);
    const watched = folders.isWatched(folderId) ? folder : undefined;
    // Late filters run on the new mail of every folder, so also on what the server has junked.
    const getsMail =
      watched !== undefined || folders.isJunk(folderId) || folders.find(folderId)?.use === "inbox";
    for (const message of group) {
      const isFresh = message.isNew || (watched && isDatedSince(message, watched));
      if (getsMail && isFresh && !seen.has(message.fingerprint)) standing.arriving.add(message);
      if (folder?.firstDownload && !isDatedSince(message, folder)) standing.old.add(message);
    }
  }
  return standing;
}
