// Tells the record of senders whom the user has written to.

import { addressesIn } from "../../engine/mail/addresses";
import { displayNameOf } from "../../engine/senders/names";
import { wasSent } from "../../engine/senders/record";
import { type Mailbox, mailboxOf } from "../../engine/senders/sender";
import { QUIET_WINDOW_MS } from "../../engine/training/quiet";
import type { Store } from "../../store/store";
import type { Message } from "../../thunderbird/messages/message";
import { loadFolderMap } from "../folder-map";
import { analyseOptions, readInBatches } from "../reading/read-messages";
import { waitForNewMail } from "../runtime/new-mail-first";
import { newestMailIn } from "./newest-mail";

/** Enough for the people one writes to. Listing and reading more would hold up a first run. */
const MOST_LISTED = 2000;
const MOST_READ = 200;
const AT_A_TIME = 100;

export async function noteSentMail(store: Store, signal?: AbortSignal): Promise<void> {
  const folders = await loadFolderMap(store);
  for (const folderId of folders.sentIds) {
    // A folder that cannot be listed now is tried again the next time.
    const sent = await unnotedIn(store, folderId, signal).catch(() => []);
    if (sent.length === 0 || signal?.aborted) continue;
    const answers = await answeredBy(store, sent.slice(0, MOST_READ));
    await store.filter.noteSent(
      sent.map(({ id, headerMessageId, time, recipients }) => ({
        messageId: headerMessageId,
        time,
        answers: answers.get(id),
        recipients: recipients.flatMap(mailboxIn).filter(({ address }) => !folders.ownAddresses.has(address)),
      })),
    );
  }
}

/** Newest first, back to where all is noted already. */
async function unnotedIn({ lessons }: Store, folderId: string, signal?: AbortSignal): Promise<Message[]> {
  const mail = await newestMailIn(folderId);
  const unnoted: Message[] = [];
  while (unnoted.length < MOST_LISTED && !signal?.aborted) {
    await waitForNewMail();
    const listed = await mail.take(AT_A_TIME, -Infinity);
    const fresh = listed.filter(
      ({ headerMessageId }) => headerMessageId && !wasSent(lessons.senders, headerMessageId),
    );
    if (fresh.length === 0) break;
    unnoted.push(...fresh);
  }
  return unnoted.sort((a, b) => b.time - a.time).slice(0, MOST_LISTED);
}

/** Thunderbird has no flag for mail that was replied to, so the reply's own headers must tell. */
async function answeredBy(store: Store, sent: readonly Message[]): Promise<Map<number, string | undefined>> {
  const items = sent
    .filter(({ time }) => time > Date.now() - QUIET_WINDOW_MS)
    .map((message) => ({ message }));
  if (items.length === 0) return new Map();
  const reads = await Array.fromAsync(readInBatches(items, analyseOptions(store), { batchSize: AT_A_TIME }));
  return new Map(
    reads.flat().map(({ message, analysis }) => [message.id, analysis?.facts.references.at(-1)]),
  );
}

function mailboxIn(recipient: string): Mailbox[] {
  return addressesIn([recipient])
    .slice(0, 1)
    .map((address) => mailboxOf(address, displayNameOf(recipient)));
}
