// Takes note of the messages that turn up in a tracked folder, each of them once.

import { canonicalMessage } from "../../engine/mail/canonical";
import { deliveryOf } from "../../engine/mail/delivery";
import { splitHeaders } from "../../engine/mail/headers";
import type { Message } from "../../engine/mail/message-ref";
import type { Appeared } from "../../engine/trails/observations";
import { ONE_DOWNLOAD_MS } from "../../engine/trails/windows";
import { type FolderMap, loadFolderMap } from "../common/folder-map";
import { steppingAside } from "../common/tasks";
import { observe } from "../filtering/observe";
import type { MailHost } from "../mail-host";
import type { InTurn } from "../pipeline";
import type { Records } from "../records";
import type { TrackedFolder } from "../rows";
import { carryOut } from "./runner";
import { isDatedSince, offerPreview, track } from "./track-folder";

const READ_AT_ONCE = 10;

const HEADER_BYTES = 32_768;

/** For messages that an event tells of. */
export async function admitAnnounced(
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
  await admitFound(pipeline, folder, present, { bySearch: !wasTracked, atStartUp: false });
}

/**
 * For messages that Chaff has no record of in this folder. What a search finds is in the expected total already.
 * Returns how many have truly come.
 */
export async function admitFound(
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

/**
 * Thunderbird announces all that it fetches as new mail, even what an inbox has held for years. This gives
 * those of `found` that are still unseen, and those that are new mail. The first download is over with the first
 * batch that holds no old mail.
 */
async function withoutFirstDownload(
  pipeline: InTurn,
  folder: TrackedFolder,
  found: readonly Message[],
  hasCome: (message: Message) => boolean,
): Promise<{ unseen: readonly Message[]; fresh: Set<Message> }> {
  const { mail, records, clock } = pipeline;
  const { folderId, firstDownload, since } = folder;
  const come = found.filter(hasCome);
  if (!firstDownload || come.length === 0) return { unseen: found, fresh: new Set(come) };
  const goesOn = firstDownload.lastAt === null || firstDownload.lastAt > clock.now() - ONE_DOWNLOAD_MS;
  // Junk lies about its date, but not about when the server took it in.
  const isNew = async (message: Message): Promise<boolean> => {
    const delivered = await deliveryTime(mail, message);
    return delivered === null ? !goesOn : delivered >= since;
  };

  const before = await records.folders.copies(folderId, found);
  const backDated = come.filter((message) => !isDatedSince(clock, message, folder));
  const old = await steppingAside(pipeline, oldAmong(backDated, isNew));
  const after = await records.folders.copies(folderId, found);
  const unseen = found.filter(({ fingerprint }) => after.get(fingerprint) === before.get(fingerprint));
  await records.folders.update(folderId, {
    firstDownload: old.size > 0 ? { lastAt: clock.now() } : undefined,
  });
  const offered = unseen.filter((message) => old.has(message));
  await offerPreview(pipeline, folderId, offered);
  return { unseen, fresh: new Set(come.filter((message) => !old.has(message))) };
}

/** A download is in the order of delivery, or its reverse. So each end is read only as far as it holds new mail. */
async function oldAmong(
  messages: readonly Message[],
  isNew: (message: Message) => Promise<boolean>,
): Promise<Set<Message>> {
  const old = new Set(messages);
  const unread = [...messages];
  for (const fromEnd of [true, false]) {
    for (let hasNew = true; hasNew && unread.length > 0; ) {
      const some = unread.splice(fromEnd ? -READ_AT_ONCE : 0, READ_AT_ONCE);
      const verdicts = await Promise.all(some.map(isNew));
      for (const [index, message] of some.entries()) if (verdicts[index]) old.delete(message);
      hasNew = verdicts.includes(true);
    }
  }
  return old;
}

/** Mail that cannot be read counts as delivered long ago. */
async function deliveryTime(host: MailHost, message: Message): Promise<number | null> {
  const raw = await host.readRaw(message).catch(() => null);
  if (raw === null) return 0;
  return deliveryOf(splitHeaders(canonicalMessage(raw.slice(0, HEADER_BYTES))).headers).time;
}
