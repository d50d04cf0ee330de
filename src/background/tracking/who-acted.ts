// Thunderbird reports the user's moves and those of its filters alike. This tells them apart.
import type { Store } from "../../store/store";
import type { Move } from "../../thunderbird/events";
import type { Message } from "../../thunderbird/messages/message";
import type { FolderMap } from "../folder-map";
import { isDatedSince } from "./track-folder";

/** `filter` files mail on its way in. `unknown` may be a filter that was run later, an Undo or another add-on. */
export type Actor = "chaff" | "user" | "filter" | "unknown";

/** What the user had before them when an event came. */
export interface SelectionState {
  wasSelected(message: Message): boolean;
  shownFolderIds: readonly string[];
}

/** A filter that runs after Thunderbird's junk classification may come this long after Chaff's verdict. */
const LATE_FILTER_MS = 10_000;

/** Who made these moves or copies, which came as one event. */
export async function whoMoved(
  store: Store,
  folders: FolderMap,
  moves: readonly Move[],
  { wasSelected, shownFolderIds }: SelectionState,
): Promise<Actor[]> {
  // Of a very large selection only the start is known.
  const selected = moves.some(({ from, byChaff }) => !byChaff && wasSelected(from));
  const actors: Actor[] = [];
  for (const { from, byChaff } of moves) {
    if (byChaff || selected) actors.push(byChaff ? "chaff" : "user");
    else if ((await isComingIn(store, folders, from)) || (await wasJustJudged(store, folders, from)))
      actors.push("filter");
    else {
      // A single row can be dragged without being selected.
      const mayBeDragged = moves.length === 1 && shownFolderIds.includes(from.folderId);
      // By itself, a filter takes only new mail out of a junk folder.
      const isRescue = folders.isJunk(from.folderId) && !from.isNew;
      actors.push(mayBeDragged || isRescue ? "user" : "unknown");
    }
  }
  return actors;
}

/** What happens to mail before Chaff has its verdict is the work of filters. */
export async function isComingIn(store: Store, folders: FolderMap, message: Message): Promise<boolean> {
  const { folderId, fingerprint, isNew } = message;
  const isRecorded = async (): Promise<boolean> =>
    (await store.folders.copies(folderId, [message])).has(fingerprint);
  // Late filters run on the new mail of every folder, so also on what the server has junked.
  if (folders.isJunk(folderId)) return isNew && !(await isRecorded());
  const folder = folders.isWatched(folderId) ? await store.folders.get(folderId) : undefined;
  if (!folder) return isNew && folders.find(folderId)?.use === "inbox";
  if (!(await isRecorded())) return isNew || isDatedSince(message, folder);
  return isNew && !store.settings.paused && (await store.arrivals.isUndecided(message));
}

async function wasJustJudged(store: Store, folders: FolderMap, message: Message): Promise<boolean> {
  // On IMAP, mail that Chaff has just junked can count as new there, and meet a late filter again.
  const isNewInJunk = message.isNew && folders.isJunk(message.folderId);
  if (!isNewInJunk && !folders.isWatched(message.folderId)) return false;
  const [rows = []] = await store.history.byFingerprint([message.fingerprint]);
  return rows.some(
    ({ time, taught, originFolderId }) =>
      taught === null &&
      (isNewInJunk || originFolderId === message.folderId) &&
      time > Date.now() - LATE_FILTER_MS,
  );
}
