// Finds a junk folder's recent mail without listing a large folder.

import type { Message } from "../../engine/mail/message-ref";
import { DAY_MS } from "../../engine/time";
import { firstMessagesIn } from "../common/list-mail";
import type { MessageFilter } from "../mail-host";
import type { Pipeline } from "../pipeline";
import type { JunkFolderCheck } from "../rows";

const SMALL_FOLDER = 500;
const MOST_LISTED = 1000;
const MOST_RATED = 500;
/** A sender's clock, and the way here, put a message's date before its arrival. */
const DELIVERY_MS = 3_600_000;

/** Newest first. The searches widen until they account for the growth of `total`, the folder's count now. */
export async function unratedMail(
  { mail, clock }: Pipeline,
  folderId: string,
  total: number,
  last: JunkFolderCheck | undefined,
): Promise<Message[]> {
  const now = clock.now();
  const since = (time: number): MessageFilter => ({ fromDate: new Date(time) });
  const likely = last ? [since(last.time - DELIVERY_MS), { new: true } as const] : [];
  const wider = total <= SMALL_FOLDER ? [{}] : [1, 7, 30].map((days) => since(now - days * DAY_MS));
  const grownBy = last ? total - last.total : total;

  const rated = new Set(last?.rated);
  const found = new Map<number, Message>();
  for (const filter of grownBy > 0 ? [...likely, ...wider] : likely) {
    for (const message of await firstMessagesIn(mail, folderId, filter, MOST_LISTED)) {
      if (!rated.has(message.fingerprint)) found.set(message.fingerprint, message);
    }
    if (grownBy > 0 && found.size >= Math.min(grownBy, MOST_RATED)) break;
  }
  return [...found.values()].sort((a, b) => b.time - a.time).slice(0, MOST_RATED);
}
