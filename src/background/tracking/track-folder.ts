// Starts to keep track of a folder, at a cost that does not grow with the mail that was read long ago.
import { CLOCK_ERROR_MS, LOOK_BACK_MS, STILL_FILLING_MS } from "../../engine/trails/windows";
import type { TrackedFolder } from "../../store/mail-state/rows";
import type { Store } from "../../store/store";
import { folderCounts } from "../../thunderbird/folders/folders";
import type { Message } from "../../thunderbird/messages/message";
import { firstMessagesIn, messagesIn } from "../../thunderbird/messages/queries";
import { broadcastChange } from "../runtime/changes";
import { runInOrder } from "../runtime/tasks";

const MOST_SURVEYED = 1000;

const grewAt = new Map<string, number>();

export function noteGrowth(folderId: string): void {
  grewAt.set(folderId, Date.now());
}

/** Call in turn. */
export async function track(store: Store, folderId: string): Promise<TrackedFolder> {
  const tracked = await store.folders.get(folderId);
  if (tracked) return tracked;
  const now = Date.now();
  const { total, unread } = await folderCounts(folderId);
  // An IMAP folder that was never opened counts as empty.
  const isFilling = total === 0 || (grewAt.get(folderId) ?? 0) > now - STILL_FILLING_MS;
  const folder: TrackedFolder = {
    folderId,
    // Dates in mail are whole seconds.
    since: now - (now % 1000),
    newest: now - (now % 1000) - 1,
    known: total,
    unread,
    needsSurvey: total > 0,
    ...(isFilling && { firstDownload: { lastAt: total > 0 ? now : null } }),
  };
  await store.folders.start(folder);
  return folder;
}

/**
 * Records the mail that was there at the start and that a later search could take for new. `isAside` is for a
 * folder of junk or of a bucket, which is not filtered. Takes its own turn.
 */
export async function scanFolder(store: Store, folder: TrackedFolder, isAside: boolean): Promise<void> {
  const { folderId, since } = folder;
  const listings = isAside
    ? [await firstMessagesIn(folderId, { fromDate: new Date(since - LOOK_BACK_MS) }, MOST_SURVEYED)]
    : [
        folder.unread > 0 ? await messagesIn(folderId, { read: false }) : [],
        await firstMessagesIn(folderId, { fromDate: new Date(since) }, MOST_SURVEYED),
      ];
  const listed = [...new Map(listings.flat().map((message) => [message.id, message])).values()];
  const hasGrown = (await folderCounts(folderId)).total !== folder.known;
  await runInOrder(async () => {
    const seen = await store.folders.copies(folderId, listed);
    const old = listed.filter(
      (each) => !seen.has(each.fingerprint) && !(hasGrown && isDatedSince(each, folder)),
    );
    await store.folders.add(folderId, old, false);
    await store.folders.update(folderId, { needsSurvey: false });
    // Before the first training, the page that leads through it makes the offer.
    if (!isAside && store.ready) await offerPreview(store, folderId, old);
  });
}

export async function offerPreview(store: Store, folderId: string, old: readonly Message[]): Promise<void> {
  const unread = old.filter(({ read }) => !read).length;
  if (unread === 0) return;
  const { oldUnread = 0 } = (await store.folders.get(folderId)) ?? {};
  await store.folders.update(folderId, { oldUnread: oldUnread + unread });
  broadcastChange();
}

/** Whether its date lies between the start of tracking and now. Old junk often claims to be from the future. */
export function isDatedSince({ time }: Message, { since }: TrackedFolder): boolean {
  return time >= since && time <= Date.now() + CLOCK_ERROR_MS;
}
