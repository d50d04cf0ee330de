// Starts to keep track of a folder, at a cost that does not grow with the mail that was read long ago.

import type { Message } from "../../engine/mail/message-ref";
import { CLOCK_ERROR_MS, LOOK_BACK_MS, STILL_FILLING_MS } from "../../engine/trails/windows";
import { firstMessagesIn, messagesIn } from "../common/list-mail";
import { inTurn } from "../common/tasks";
import type { Clock, InTurn, Pipeline } from "../pipeline";
import type { TrackedFolder } from "../rows";

const MOST_SURVEYED = 1000;

export async function track(pipeline: InTurn, folderId: string): Promise<TrackedFolder> {
  const { mail, records, clock } = pipeline;
  const tracked = await records.folders.get(folderId);
  if (tracked) return tracked;
  const now = clock.now();
  const { total, unread } = await mail.folderCounts(folderId);
  // An IMAP folder that was never opened counts as empty.
  const isFilling = total === 0 || (pipeline.grewAt.get(folderId) ?? 0) > now - STILL_FILLING_MS;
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
  await records.folders.start(folder);
  return folder;
}

/**
 * Records the mail that was there at the start and that a later search could take for new. `isAside` is for a
 * folder of junk or of a bucket, which is not filtered. Takes its own turn.
 */
export async function scanFolder(pipeline: Pipeline, folder: TrackedFolder, isAside: boolean): Promise<void> {
  const { mail, records, clock } = pipeline;
  const { folderId, since } = folder;
  const listings = isAside
    ? [await firstMessagesIn(mail, folderId, { fromDate: new Date(since - LOOK_BACK_MS) }, MOST_SURVEYED)]
    : [
        folder.unread > 0 ? await messagesIn(mail, folderId, { read: false }) : [],
        await firstMessagesIn(mail, folderId, { fromDate: new Date(since) }, MOST_SURVEYED),
      ];
  const listed = [...new Map(listings.flat().map((message) => [message.id, message])).values()];
  const hasGrown = (await mail.folderCounts(folderId)).total !== folder.known;
  await inTurn(pipeline, async (turn) => {
    const seen = await records.folders.copies(folderId, listed);
    const old = listed.filter(
      (each) => !seen.has(each.fingerprint) && !(hasGrown && isDatedSince(clock, each, folder)),
    );
    await records.folders.add(folderId, old, false);
    await records.folders.update(folderId, { needsSurvey: false });
    // Before the first training, the page that leads through it makes the offer.
    if (!isAside && records.filter.ready) await offerPreview(turn, folderId, old);
  });
}

export async function offerPreview(
  { records, notify }: Pipeline,
  folderId: string,
  old: readonly Message[],
): Promise<void> {
  const unread = old.filter(({ read }) => !read).length;
  if (unread === 0) return;
  const { oldUnread = 0 } = (await records.folders.get(folderId)) ?? {};
  await records.folders.update(folderId, { oldUnread: oldUnread + unread });
  notify.changed();
}

/** Whether its date lies between the start of tracking and now. Old junk often claims to be from the future. */
export function isDatedSince(clock: Clock, { time }: Message, { since }: TrackedFolder): boolean {
  return time >= since && time <= clock.now() + CLOCK_ERROR_MS;
}
