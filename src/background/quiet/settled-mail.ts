// Finds the mail whose place has become a label: junk that stayed in Junk, and good mail that was kept.

import { wasJudged } from "../../engine/decision/decide";
import { addressesIn } from "../../engine/mail/addresses";
import { wasAnswered } from "../../engine/senders/record";
import { type Fate, fateOf, QUIET_WINDOW_MS, SETTLING_MS } from "../../engine/training/quiet";
import { EXAMINED_SIDES, type ExaminedSide } from "../../store/mail-state/examined";
import type { Store } from "../../store/store";
import type { Message } from "../../thunderbird/messages/message";
import type { MessageFilter } from "../../thunderbird/messages/queries";
import { type FolderMap, loadFolderMap } from "../folder-map";
import { waitForNewMail } from "../runtime/new-mail-first";
import { newestMailIn } from "../training/newest-mail";

export interface SettledMessage {
  message: Message;
  /** Null for Chaff's own junk, which is only to be remembered as dealt with. */
  fate: Fate | null;
  side: ExaminedSide;
}

type Place = Parameters<typeof fateOf>[0]["place"] | "unsure";

const MOST_LISTED_A_FOLDER = 3000;
/** More than a window's mail, so that nothing is read twice. */
const MOST_REMEMBERED = 30_000;
/** On Gmail one message lies in several folders. The first of these says what became of it. */
const PLACES: readonly Place[] = ["junk", "trash", "unsure", "keeping", "archive"];

/** Oldest first. `only` narrows the search to one folder's newly fetched mail. */
export async function settledMail(store: Store, only?: string): Promise<SettledMessage[]> {
  const folders = await loadFolderMap(store);
  const met = new Set<number>();
  const settled: SettledMessage[] = [];
  for (const place of PLACES) {
    for (const { id } of folders.all) {
      if (placeOf(folders, id) !== place || (only ?? id) !== id) continue;
      await waitForNewMail();
      // A folder that cannot be listed now is tried again the next time.
      const listed = await recentMailIn(id, only ? { new: true } : {}).catch(() => []);
      const unmet = listed.filter(({ fingerprint }) => !met.has(fingerprint) && met.add(fingerprint));
      if (place !== "unsure") settled.push(...(await settledAmong(store, folders, place, unmet)));
    }
  }
  return settled.sort((a, b) => a.message.time - b.message.time);
}

/** Call inside a transaction. */
export async function noteExamined({ examined }: Store, settled: readonly SettledMessage[]): Promise<void> {
  for (const each of EXAMINED_SIDES) {
    const on = (isOwn: boolean): Message[] =>
      settled.filter(({ side }) => (side === each) === isOwn).map(({ message }) => message);
    await examined.add(each, on(true), MOST_REMEMBERED);
    await examined.remove(each, on(false));
  }
}

function placeOf(folders: FolderMap, id: string): Place | null {
  if (!folders.isEnabled(id)) return null;
  if (folders.isUnsure(id)) return "unsure";
  if (folders.isIn(id, "trash")) return "trash";
  if (folders.isJunk(id)) return "junk";
  if (!folders.isFilterable(id)) return null;
  return folders.isIn(id, "archives") ? "archive" : "keeping";
}

async function recentMailIn(folderId: string, filter: MessageFilter): Promise<Message[]> {
  return (await newestMailIn(folderId, filter)).take(MOST_LISTED_A_FOLDER, Date.now() - QUIET_WINDOW_MS);
}

async function settledAmong(
  store: Store,
  folders: FolderMap,
  place: Exclude<Place, "unsure">,
  listed: readonly Message[],
): Promise<SettledMessage[]> {
  const side: ExaminedSide = place === "junk" ? "examined junk" : "examined kept";
  const examined = await store.examined.count(side, listed);
  const open = listed.filter(({ fingerprint, headersOnly }) => !headersOnly && !examined.has(fingerprint));
  const rows = await store.history.byFingerprint(open.map(({ fingerprint }) => fingerprint));
  const settledBy = Date.now() - SETTLING_MS;
  return open.flatMap((message, index): SettledMessage | [] => {
    const row = rows[index]?.at(-1);
    const verdict = row && wasJudged(row.reason) ? row.verdict : undefined;
    if (verdict === "junk") return { message, side, fate: null };
    if (row?.taught || Math.max(message.time, row?.time ?? 0, row?.placedAt ?? 0) > settledBy) return [];
    if (place !== "junk" && isNoLabel(folders, message, row !== undefined)) return [];
    const isAnswered = wasAnswered(store.lessons.senders, message.headerMessageId);
    const fate = fateOf({ place, verdict, read: message.read, wasAnswered: isAnswered });
    return fate ? { message, side, fate } : [];
  });
}

/** A folder of the user's own may hold anything, so there only mail counts that Chaff saw come in. */
function isNoLabel(folders: FolderMap, { folderId, junk, sender }: Message, cameIn: boolean): boolean {
  const isUsual = folders.isForKeeping(folderId) || folders.isIn(folderId, "trash");
  return (
    junk || !(isUsual || cameIn) || addressesIn([sender]).some((address) => folders.ownAddresses.has(address))
  );
}
