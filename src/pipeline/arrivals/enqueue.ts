// Takes note of the messages that turn up in a tracked folder, each of them once.

import type { Message } from "../../engine/mail/message-ref";
import type { Appeared } from "../../engine/trails/observations";
import { type FolderMap, loadFolderMap } from "../common/folder-map";
import { observe } from "../filtering/observe";
import type { InTurn } from "../pipeline";
import type { Records } from "../records";
import type { TrackedFolder } from "../rows";
import { withoutFirstDownload } from "./first-download";
import { carryOut } from "./runner";
import { isDatedSince, track } from "./track-folder";

/** For messages that an event tells of. */
export async function enqueueAnnounced(
  pipeline: InTurn,
  folderId: string,
  messages: readonly Message[],
): Promise<void> {
  const { mail, records } = pipeline;
  if (!(await loadFolderMap(pipeline)).isTracked(folderId)) return;
  const wasTracked = await records.folders.get(folderId);
  const folder = wasTracked ?? (await track(pipeline, folderId));
  const copies = await records.folders.copies(folderId, messages);
  // A further copy of a known message may be a repeated event. The folder's total will tell.
  const unseen = messages.filter(({ fingerprint }) => !copies.has(fingerprint));
  // The event comes late, and a message that has a trail may have been moved on by now.
  const trails = await records.trails.get(unseen.map(({ fingerprint }) => fingerprint));
  const current = await Promise.all(
    unseen.map((each, index) => (trails[index]?.time ? mail.byId(each) : each)),
  );
  const present = current.filter((each) => each !== null);
  await enqueueFound(pipeline, folder, present, { bySearch: !wasTracked, atStartUp: false });
}

/**
 * For messages that Chaff has no record of in this folder. What a search finds is in the expected total already.
 * Returns how many have truly come.
 */
export async function enqueueFound(
  pipeline: InTurn,
  folder: TrackedFolder,
  found: readonly Message[],
  { bySearch, atStartUp }: { bySearch: boolean; atStartUp: boolean },
): Promise<number> {
  const { records, clock } = pipeline;
  if (found.length === 0) return 0;
  const { folderId } = folder;
  const folders = await loadFolderMap(pipeline);
  const isWatched = folders.isWatched(folderId);
  // Mail that was read before tracking began is not recorded, so its being unseen means nothing.
  const hasCome = (each: Message): boolean =>
    !isWatched ||
    isDatedSince(clock, each, folder) ||
    (!each.read && (!bySearch || each.isNew || each.time >= folder.since));
  const { unseen, fresh } = isWatched
    ? await withoutFirstDownload(pipeline, folder, found, hasCome)
    : { unseen: found, fresh: new Set(found) };
  const surveyed = await surveyedElsewhere(records, folders, folderId, unseen);
  // A search finds mail late, when the mail that came after it may have been read.
  const after = (bySearch ? folder.completeUpTo : folder.deliveries?.latest) ?? 0;
  const isServersInbox = folders.isOnServer(folderId) && folders.find(folderId)?.use === "inbox";
  const position = isServersInbox ? { after, foundAt: clock.now() } : undefined;
  const observations = unseen.map(
    (message): Appeared => ({
      ...{ kind: "appeared", message, atStartUp, position },
      ...{ mayBeNew: fresh.has(message), surveyedIn: surveyed.get(message.fingerprint) },
    }),
  );
  const commands = await records.atomically(async () => {
    await records.folders.add(folderId, unseen, !bySearch);
    return observe(pipeline, folders, observations);
  });
  await carryOut(pipeline, commands);
  const known = new Set(commands.map(({ message }) => message.fingerprint));
  return unseen.filter((each) => hasCome(each) || known.has(each.fingerprint)).length;
}

/** By fingerprint, a folder of junk or of a bucket that holds the message. What a survey lists has no trail. */
async function surveyedElsewhere(
  records: Records,
  folders: FolderMap,
  folderId: string,
  messages: readonly Message[],
): Promise<Map<number, string>> {
  const holders = new Map<number, string>();
  for (const id of folders.trackedBeside(folderId).filter((each) => !folders.isWatched(each)))
    for (const fingerprint of (await records.folders.copies(id, messages)).keys())
      holders.set(fingerprint, id);
  return holders;
}
