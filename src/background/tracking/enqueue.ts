// Takes note of the messages that turn up in a tracked folder, each of them once.

import type { Appeared } from "../../engine/trails/observations";
import type { TrackedFolder } from "../../store/mail-state/rows";
import type { Store } from "../../store/store";
import { byId } from "../../thunderbird/messages/locate";
import type { Message } from "../../thunderbird/messages/message";
import { type FolderMap, loadFolderMap } from "../folder-map";
import { observe } from "../trails/observe";
import { withoutFirstDownload } from "./first-download";
import { carryOut } from "./runner";
import { isDatedSince, track } from "./track-folder";

/** For messages that an event tells of. Call in turn. */
export async function enqueueAnnounced(
  store: Store,
  folderId: string,
  messages: readonly Message[],
): Promise<void> {
  if (!(await loadFolderMap(store)).isTracked(folderId)) return;
  const wasTracked = await store.folders.get(folderId);
  const folder = wasTracked ?? (await track(store, folderId));
  const copies = await store.folders.copies(folderId, messages);
  // A further copy of a known message may be a repeated event. The folder's total will tell.
  const unseen = messages.filter(({ fingerprint }) => !copies.has(fingerprint));
  // The event comes late, and a message that has a trail may have been moved on by now.
  const trails = await store.trails.get(unseen.map(({ fingerprint }) => fingerprint));
  const current = await Promise.all(unseen.map((each, index) => (trails[index]?.time ? byId(each) : each)));
  const present = current.filter((each) => each !== null);
  await enqueueFound(store, folder, present, { bySearch: !wasTracked, atStartUp: false });
}

/**
 * For messages that Chaff has no record of in this folder. What a search finds is in the expected total already.
 * Returns how many have truly come. Call in turn.
 */
export async function enqueueFound(
  store: Store,
  folder: TrackedFolder,
  found: readonly Message[],
  { bySearch, atStartUp }: { bySearch: boolean; atStartUp: boolean },
): Promise<number> {
  if (found.length === 0) return 0;
  const { folderId } = folder;
  const folders = await loadFolderMap(store);
  const isWatched = folders.isWatched(folderId);
  // Mail that was read before tracking began is not recorded, so its being unseen means nothing.
  const hasCome = (each: Message): boolean =>
    !isWatched ||
    isDatedSince(each, folder) ||
    (!each.read && (!bySearch || each.isNew || each.time >= folder.since));
  const { unseen, fresh } = isWatched
    ? await withoutFirstDownload(store, folder, found, hasCome)
    : { unseen: found, fresh: new Set(found) };
  const surveyed = await surveyedElsewhere(store, folders, folderId, unseen);
  // A search finds mail late, when the mail that came after it may have been read.
  const after = (bySearch ? folder.completeUpTo : folder.deliveries?.latest) ?? 0;
  const isServersInbox = folders.isOnServer(folderId) && folders.find(folderId)?.use === "inbox";
  const position = isServersInbox ? { after, foundAt: Date.now() } : undefined;
  const observations = unseen.map(
    (message): Appeared => ({
      ...{ kind: "appeared", message, atStartUp, position },
      ...{ mayBeNew: fresh.has(message), surveyedIn: surveyed.get(message.fingerprint) },
    }),
  );
  const commands = await store.database.atomically(async () => {
    await store.folders.add(folderId, unseen, !bySearch);
    return observe(store, folders, observations);
  });
  await carryOut(store, commands);
  const known = new Set(commands.map(({ message }) => message.fingerprint));
  return unseen.filter((each) => hasCome(each) || known.has(each.fingerprint)).length;
}

/** By fingerprint, a folder of junk or of a bucket that holds the message. What a survey lists has no trail. */
async function surveyedElsewhere(
  store: Store,
  folders: FolderMap,
  folderId: string,
  messages: readonly Message[],
): Promise<Map<number, string>> {
  const holders = new Map<number, string>();
  for (const id of folders.trackedBeside(folderId).filter((each) => !folders.isWatched(each)))
    for (const fingerprint of (await store.folders.copies(id, messages)).keys()) holders.set(fingerprint, id);
  return holders;
}
