// Finds the messages that came unannounced, at a cost that goes with their number and not with the folder's size.

import { groupBy } from "../../engine/group-by";
import type { Message } from "../../engine/mail/message-ref";
import { DAY_MS } from "../../engine/time";
import { LOOK_BACK_MS } from "../../engine/trails/windows";
import { loadFolderMap } from "../common/folder-map";
import { firstMessagesIn, messagesIn } from "../common/list-mail";
import { inTurn } from "../common/tasks";
import type { MessageFilter } from "../mail-host";
import type { Pipeline } from "../pipeline";
import type { TrackedFolder } from "../rows";
import { admitFound } from "./admit";

/** One search lists at most this many, beyond twice the number that it looks for. */
const SPARE = 50;
/** How far each search by date reaches back from the newest message. */
const AGES_MS = [60_000, 3_600_000, DAY_MS, 7 * DAY_MS, LOOK_BACK_MS];

export interface SearchReason {
  /** The folder's unread count now. */
  unread: number;
  /** As many messages may have gone as have come, so the total says too little. */
  atStartUp: boolean;
}

/** Goes through ever less likely places until `folder.missing` messages are found. Lists outside the turn. */
export async function search(
  pipeline: Pipeline,
  folder: TrackedFolder,
  { unread, atStartUp }: SearchReason,
): Promise<void> {
  const { mail, records } = pipeline;
  const { folderId, newest } = folder;
  const isWatched = (await loadFolderMap(pipeline)).isWatched(folderId);
  let missing = folder.missing ?? 0;
  const look = async (filter: MessageFilter, limit = SPARE + 2 * Math.max(0, missing)): Promise<number> => {
    const listed = await firstMessagesIn(mail, folderId, filter, limit);
    missing -= await admitListed(pipeline, folderId, listed, atStartUp);
    return listed.length;
  };

  const latest = { fromDate: new Date(newest + 1) };
  const limit = SPARE + 2 * missing;
  // More may have come than the total shows, if others have gone.
  if ((await look(latest, limit)) >= limit)
    await admitListed(pipeline, folderId, await messagesIn(mail, folderId, latest), atStartUp);
  const unreadUnexplained = unread - folder.unread > (folder.missing ?? 0) - missing;
  if (isWatched && unread > 0 && (missing > 0 || atStartUp)) {
    // Unread mail is what gets filtered, so none may be missed, however it is dated.
    if (unread <= SPARE + 2 * missing) await look({ read: false });
    else {
      await look({ read: false, fromDate: new Date(newest - DAY_MS) });
      if (missing > 0 && unreadUnexplained) await look({ read: false }, unread);
    }
  }
  // What else a first download brings is old and read.
  if (!isWatched || !folder.firstDownload || missing <= SPARE) {
    let toDate = new Date(newest);
    for (const age of AGES_MS) {
      if (missing <= 0) break;
      await look({ fromDate: new Date(newest - age), toDate }, Math.min(SPARE + 2 * missing, 20 * SPARE));
      toDate = new Date(newest - age - 1);
    }
  }
  if (missing > 0) missing -= await searchForVanished(pipeline, folderId);
  await inTurn(pipeline, async () => {
    // What was found beyond the missing may have come during the search.
    const { known = 0, deliveries } = (await records.folders.get(folderId)) ?? {};
    const extra = missing < 0 ? Math.min(-missing, (await mail.folderCounts(folderId)).total - known) : 0;
    await records.folders.update(folderId, {
      known: known + Math.max(0, extra),
      missing: undefined,
      hasUnfound: missing > 0,
      completeUpTo: deliveries?.latest,
    });
  });
}

/** Looks for what has lately vanished from the account's other folders. Returns how many it found. */
export async function searchForVanished(pipeline: Pipeline, folderId: string): Promise<number> {
  const folders = await loadFolderMap(pipeline);
  const besideIds = folders.trackedBeside(folderId);
  const others = (await pipeline.records.folders.all()).filter((other) => besideIds.includes(other.folderId));
  let found = 0;
  for (const headerMessageId of new Set(others.flatMap(({ lastVanished = [] }) => lastVanished))) {
    const listed = headerMessageId
      ? await firstMessagesIn(pipeline.mail, folderId, { headerMessageId }, SPARE)
      : [];
    found += await admitListed(pipeline, folderId, listed, false);
  }
  return found;
}

async function admitListed(
  pipeline: Pipeline,
  folderId: string,
  listed: Message[],
  atStartUp: boolean,
): Promise<number> {
  const { mail, records } = pipeline;
  const candidates = await withTwins(pipeline, folderId, listed);
  if (candidates.length === 0) return 0;
  return inTurn(pipeline, async (turn) => {
    // Events may have told of these since, or taken them away.
    const [folder, copies] = await Promise.all([
      records.folders.get(folderId),
      records.folders.copies(folderId, candidates),
    ]);
    const unseen = [...groupBy(candidates, (each) => each.fingerprint)].flatMap(([fingerprint, twins]) =>
      twins.slice(copies.get(fingerprint) ?? 0),
    );
    const present = (await Promise.all(unseen.map((each) => mail.byId(each)))).filter(
      (message) => message !== null,
    );
    return folder ? admitFound(turn, folder, present, { bySearch: true, atStartUp }) : 0;
  });
}

/** Those with more copies than are known, each with all its copies in the order of their arrival. */
async function withTwins(
  { mail, records }: Pipeline,
  folderId: string,
  listed: Message[],
): Promise<Message[]> {
  const copies = await records.folders.copies(folderId, listed);
  const candidates: Message[] = [];
  for (const [fingerprint, twins] of groupBy(listed, (message) => message.fingerprint)) {
    const known = copies.get(fingerprint) ?? 0;
    if (twins.length <= known) continue;
    const { headerMessageId } = twins[0] as Message;
    const all = known === 0 ? twins : await messagesIn(mail, folderId, { headerMessageId });
    candidates.push(...all.filter((message) => message.fingerprint === fingerprint));
  }
  return candidates;
}
