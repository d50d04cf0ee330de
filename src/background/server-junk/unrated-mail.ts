// Finds a junk folder's recent mail without listing a large folder.
import { DAY_MS } from "../../engine/lesson";
import type { JunkFolderCheck } from "../../store/server-junk";
import type { Message } from "../../thunderbird/message";
import { firstMessagesIn, type MessageFilter } from "../../thunderbird/messages";

const SMALL_FOLDER = 500;
const MOST_LISTED = 1000;
const MOST_RATED = 500;
/** A sender's clock, and the way here, put a message's date before its arrival. */
const DELIVERY_MS = 3_600_000;

/** Newest first. `total` is the folder's count now. */
export async function unratedMail(
  folderId: string,
  total: number,
  last: JunkFolderCheck | undefined,
): Promise<Message[]> {
  const now = Date.now();
  const since = (time: number): MessageFilter => ({ fromDate: new Date(time) });
  const likely = [since((last?.time ?? now) - DELIVERY_MS), { new: true } as const];
  const wider = [1, 7, 30].map((days) => since(now - days * DAY_MS));
  const searches = total <= SMALL_FOLDER ? [{}] : [...likely, ...wider];

  const rated = new Set(last?.rated);
  const found = new Map<number, Message>();
  for (const [index, filter] of searches.entries()) {
    const accountedFor = last && index >= likely.length && found.size >= total - last.total;
    if (accountedFor || found.size >= MOST_RATED) break;
    for (const message of await firstMessagesIn(folderId, filter, MOST_LISTED)) {
      if (!rated.has(message.fingerprint)) found.set(message.fingerprint, message);
    }
  }
  return [...found.values()].sort((a, b) => b.time - a.time).slice(0, MOST_RATED);
}
