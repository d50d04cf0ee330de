// Thunderbird announces all that it fetches as new mail, even what an inbox has held for years.

import type { TrackedFolder } from "../../store/mail-state/rows";
import type { Store } from "../../store/store";
import type { Message } from "../../thunderbird/messages/message";
import { readRaw } from "../../thunderbird/messages/read-raw";
import { isDatedSince, offerPreview } from "./track-folder";

/** More back-dated messages than this at once are old mail, and are not read to make sure. */
const FEW = 10;
/** Batches that follow each other this closely are one download. */
const ONE_DOWNLOAD_MS = 3000;
const HEADER_BYTES = 32_768;

/** Those that are new mail. The first download is over with the first batch that holds no old mail. */
export async function withoutFirstDownload(
  store: Store,
  folder: TrackedFolder,
  messages: readonly Message[],
): Promise<Message[]> {
  const { folderId, firstDownload, since } = folder;
  if (!firstDownload || messages.length === 0) return [...messages];
  const backDated = messages.filter((message) => !isDatedSince(message, folder));
  const goesOn = firstDownload.lastAt === null || firstDownload.lastAt > Date.now() - ONE_DOWNLOAD_MS;
  const isOld = async (message: Message): Promise<boolean> => {
    // Junk lies about its date, but not about when the server took it in.
    const delivered = await deliveryTime(message);
    return delivered === null ? goesOn : delivered < since;
  };
  const verdicts = backDated.length > FEW ? null : await Promise.all(backDated.map(isOld));
  const old = new Set(backDated.filter((_, index) => verdicts?.[index] ?? true));
  await store.folders.update(folderId, { firstDownload: old.size > 0 ? { lastAt: Date.now() } : undefined });
  await offerPreview(store, folderId, [...old]);
  return messages.filter((message) => !old.has(message));
}

/** From the topmost Received header. Mail that cannot be read counts as delivered long ago. */
async function deliveryTime(message: Message): Promise<number | null> {
  const raw = await readRaw(message).catch(() => null);
  if (raw === null) return 0;
  const [head = ""] = raw.slice(0, HEADER_BYTES).split(/\r?\n\r?\n/, 1);
  const [received = ""] = /^Received:.*(?:\r?\n[ \t].*)*/im.exec(head) ?? [];
  const [, date = ""] = /;([^;]*)$/.exec(received.replace(/\([^()]*\)/g, "")) ?? [];
  const time = Date.parse(date.replace(/\s+/g, " ").trim());
  return Number.isNaN(time) ? null : time;
}
