// Thunderbird announces all that it fetches as new mail, even what an inbox has held for years.

import { canonicalMessage } from "../../engine/mail/canonical";
import { deliveryOf } from "../../engine/mail/delivery";
import { splitHeaders } from "../../engine/mail/headers";
import type { Message } from "../../engine/mail/message-ref";
import { ONE_DOWNLOAD_MS } from "../../engine/trails/windows";
import { steppingAside } from "../common/tasks";
import type { MailHost } from "../mail-host";
import type { InTurn } from "../pipeline";
import type { TrackedFolder } from "../rows";
import { isDatedSince, offerPreview } from "./track-folder";

const READ_AT_ONCE = 10;

const HEADER_BYTES = 32_768;

/**
 * Those of `found` that are still unseen, and those that are new mail. The first download is over with the first
 * batch that holds no old mail.
 */
export async function withoutFirstDownload(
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
