// Takes note of the messages that turn up in a tracked folder, and queues each of them once.
import type { ArrivalDraft } from "../../store/mail-state/arrivals";
import type { TrackedFolder } from "../../store/mail-state/rows";
import type { Store } from "../../store/store";
import type { Message } from "../../thunderbird/messages/message";
import { ownDestination } from "../../thunderbird/messages/own-actions";
import { type FolderMap, loadFolderMap } from "../folder-map";
import { withoutFirstDownload } from "./first-download";
import { junkFoldersHolding } from "./moved-back";
import { isDatedSince, track } from "./track-folder";
import { noteAppearedInJunk } from "./unexplained-moves";

export interface FoundBy extends Pick<ArrivalDraft, "byFilter" | "atStartUp"> {
  /** A search found them, and the expected total holds them already. */
  bySearch?: boolean;
  /** By fingerprint, the history rows of verdicts that a message filter has overtaken. */
  historyIds?: ReadonlyMap<number, number>;
}

/** For messages that an event tells of. Call in turn. */
export async function enqueueAnnounced(
  store: Store,
  folderId: string,
  messages: readonly Message[],
  finding: FoundBy = {},
): Promise<void> {
  if (!(await loadFolderMap(store)).isTracked(folderId)) return;
  const wasTracked = await store.folders.get(folderId);
  const folder = wasTracked ?? (await track(store, folderId));
  const copies = await store.folders.copies(folderId, messages);
  // A further copy of a known message may be a repeated event. The folder's total will tell.
  const unseen = messages.filter(({ fingerprint }) => !copies.has(fingerprint));
  await enqueueFound(store, folder, unseen, { ...finding, bySearch: !wasTracked });
}

/** For messages that Chaff has no record of in this folder. Returns how many have truly come. Call in turn. */
export async function enqueueFound(
  store: Store,
  folder: TrackedFolder,
  unseen: readonly Message[],
  { bySearch = false, historyIds, ...flags }: FoundBy,
): Promise<number> {
  if (unseen.length === 0) return 0;
  const { folderId } = folder;
  const folders = await loadFolderMap(store);
  const destinations = await Promise.all(unseen.map(ownDestination));
  const foreign = unseen.filter((_, index) => destinations[index] !== folderId);
  if (folders.isJunk(folderId)) {
    await noteAppearedInJunk(store, folders, foreign, flags.atStartUp === true);
    await store.folders.add(folderId, unseen, !bySearch);
    return unseen.length;
  }

  const cameBack = await store.folders.departed(folderId, foreign);
  const met = await metElsewhere(store, folders, folderId, foreign);
  const isKnown = ({ fingerprint }: Message): boolean => cameBack.has(fingerprint) || met.has(fingerprint);
  // Mail that was read before tracking began is not recorded, so its being unseen means nothing.
  const mayBeNew = (each: Message): boolean =>
    isDatedSince(each, folder) || (!each.read && (!bySearch || each.isNew || each.time >= folder.since));
  const strangers = foreign.filter((each) => !isKnown(each) && mayBeNew(each));
  const toQueue = new Set([
    ...(await withoutFirstDownload(store, folder, strangers)),
    ...foreign.filter(isKnown),
  ]);
  await store.database.atomically(async () => {
    await store.folders.add(folderId, unseen, !bySearch);
    await store.arrivals.queue(
      foreign
        .filter((message) => toQueue.has(message))
        .map((message) => ({
          ...flags,
          message,
          metElsewhere: met.has(message.fingerprint),
          cameBack: cameBack.has(message.fingerprint),
          historyId: historyIds?.get(message.fingerprint) ?? null,
        })),
    );
  });
  return unseen.length - foreign.filter((each) => !isKnown(each) && !mayBeNew(each)).length;
}

/** The fingerprints of those that Chaff knows from another folder. */
async function metElsewhere(
  store: Store,
  folders: FolderMap,
  folderId: string,
  messages: readonly Message[],
): Promise<Set<number>> {
  const rows = (await store.history.byFingerprint(messages.map(({ fingerprint }) => fingerprint))).flat();
  const away = rows.filter(
    ({ place, discarded }) =>
      folders.shareAccount(place.folderId, folderId) && (discarded || place.folderId !== folderId),
  );
  const inJunk = await junkFoldersHolding(store, folders.junkIdsBeside(folderId), messages);
  return new Set([...away.map(({ place }) => place.fingerprint), ...inJunk.keys()]);
}
