// Tells the new mail of a watched folder from the old, and queues each message once.
import type { WatchedFolder } from "../../store/arrivals";
import type { Store } from "../../store/store";
import { type FolderCounts, folderCounts } from "../../thunderbird/folders";
import type { Message } from "../../thunderbird/message";
import { type MessageFilter, messagesIn } from "../../thunderbird/messages";
import { ownDestination } from "../../thunderbird/own-actions";
import { loadFolderMap } from "../folder-map";

/** Ever wider searches. The first that accounts for the folder's total is the last. */
const LIKELY_PLACES: readonly MessageFilter[] = [{ new: true }, { read: false }];

/** Ids in a first listing whose new-mail event may still be on its way. */
const perhapsAnnounced = new Set<number>();

export async function admitAnnounced(
  store: Store,
  folderId: string,
  messages: readonly Message[],
): Promise<void> {
  if (!(await loadFolderMap(store)).isWatched(folderId)) return;
  if (!(await store.arrivals.folder(folderId))) await startWatching(store, folderId);
  const copies = await store.arrivals.copies(folderId, messages);
  // A further copy of a known message may be a repeated event. The folder's total will tell.
  const unseen = messages.filter(({ fingerprint }) => !copies.has(fingerprint));
  const listedEarly = messages.filter(
    ({ id, fingerprint }) => perhapsAnnounced.delete(id) && copies.has(fingerprint),
  );
  await store.arrivals.add(folderId, unseen, [...listedEarly, ...(await notMovedByChaff(unseen))]);
}

/** True where the folder's total is not the expected one, perhaps only as an event is still on its way. */
export async function isOutOfStep(store: Store, folderId: string): Promise<boolean> {
  const folder = await store.arrivals.folder(folderId);
  return folder !== undefined && folder.known !== (await folderCounts(folderId)).total;
}

/**
 * Costs one count while the folder's total is as expected. `afterAbsence` also heeds the unread count,
 * since as many messages may have gone as have come.
 */
export async function catchUp(store: Store, folderId: string, afterAbsence: boolean): Promise<void> {
  const folder = await store.arrivals.folder(folderId);
  if (!folder) return startWatching(store, folderId);
  const counts = await folderCounts(folderId);
  const doubtful = afterAbsence && counts.unread !== folder.unread;
  if (counts.total !== folder.known || doubtful) await search(store, folder, counts, doubtful);
  if (counts.unread !== folder.unread) await store.arrivals.noteUnread(folderId, counts.unread);
}

async function search(
  store: Store,
  folder: WatchedFolder,
  counts: FolderCounts,
  doubtful: boolean,
): Promise<void> {
  const { folderId } = folder;
  let { known } = folder;
  for (const filter of known > counts.total ? [] : LIKELY_PLACES) {
    const unseen = await unseenAmong(store, folderId, await messagesIn(folderId, filter), false);
    await store.arrivals.add(folderId, unseen, await toFilter(folder, unseen));
    known += unseen.length;
    if (known === counts.total && (!doubtful || filter === LIKELY_PLACES.at(-1))) return;
  }
  // What has vanished without an event stays seen: Thunderbird may only be rebuilding its index.
  const { all, total } = await completeListing(folderId);
  const unseen = await unseenAmong(store, folderId, all, true);
  await store.arrivals.settle({ ...folder, known: total }, unseen, await toFilter(folder, unseen));
}

async function startWatching(store: Store, folderId: string): Promise<void> {
  const since = Date.now();
  const { all, total, unread } = await completeListing(folderId);
  for (const { id, isNew } of all) if (isNew) perhapsAnnounced.add(id);
  await store.arrivals.settle({ folderId, since, known: total, unread }, all, []);
}

/** The total also counts mail marked as deleted, which no listing shows. Taken first, it never runs ahead. */
async function completeListing(folderId: string): Promise<FolderCounts & { all: Message[] }> {
  const { total, unread } = await folderCounts(folderId);
  const all = await messagesIn(folderId);
  return { all, total: Math.max(total, all.length), unread };
}

/** Of messages with equal headers, those that arrived last are the unseen ones. */
async function unseenAmong(
  store: Store,
  folderId: string,
  listed: Message[],
  complete: boolean,
): Promise<Message[]> {
  const copies = await store.arrivals.copies(folderId, listed);
  const unseen: Message[] = [];
  for (const [fingerprint, twins] of Map.groupBy(listed, (message) => message.fingerprint)) {
    const known = copies.get(fingerprint) ?? 0;
    if (twins.length <= known) continue;
    const allTwins = complete || known === 0 ? twins : await twinsOf(twins[0] as Message);
    unseen.push(...allTwins.slice(known));
  }
  return unseen;
}

async function twinsOf({ folderId, headerMessageId, fingerprint }: Message): Promise<Message[]> {
  return (await messagesIn(folderId, { headerMessageId })).filter(
    (message) => message.fingerprint === fingerprint,
  );
}

/** Old mail that has been read is no new mail: someone has filed it here, or the account is being fetched. */
function toFilter({ since }: WatchedFolder, unseen: readonly Message[]): Promise<Message[]> {
  return notMovedByChaff(unseen.filter(({ read, time }) => !read || time >= since));
}

async function notMovedByChaff(messages: readonly Message[]): Promise<Message[]> {
  const own = await Promise.all(messages.map(ownDestination));
  return messages.filter(({ folderId }, index) => own[index] !== folderId);
}
