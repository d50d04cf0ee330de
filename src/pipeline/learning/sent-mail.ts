// Tells the record of senders, and the allow-list, whom the user has written to.

import { addressesIn } from "../../engine/mail/addresses";
import type { Message } from "../../engine/mail/message-ref";
import { type ListEntry, toPattern } from "../../engine/senders/list-entry";
import type { Mailbox } from "../../engine/senders/mailbox";
import { displayNameOf } from "../../engine/senders/names";
import { sentKindOf } from "../../engine/senders/record";
import { mailboxOf, sentMailOf } from "../../engine/senders/sender";
import type { MailFacts } from "../../engine/tokens/analysis";
import { QUIET_WINDOW_MS } from "../../engine/training/quiet";
import { loadFolderMap } from "../common/folder-map";
import { messagesIn, newestMailIn } from "../common/list-mail";
import { readInBatches } from "../common/read-messages";
import { waitForNewMail } from "../common/tasks";
import { analyseOptions } from "../filtering/decision-context";
import type { Core, Pipeline } from "../pipeline";
import type { Records } from "../records";

/** Enough for the people one writes to. Listing and reading more would hold up a first run. */
export const MOST_SENT = 2000;
const MOST_READ = 200;
const AT_A_TIME = 100;
/** No automatic reply is larger. */
const MOST_BYTES_OF_NOTICE = 32 * 1024;

type SentFacts = Pick<MailFacts, "sending" | "references">;
const UNREAD: SentFacts = { sending: "written", references: [] };

/** Dates have whole seconds, and copies can be filed out of order, so mail this recent is read again. */
const RECENT_MS = 60_000;

export async function noteSentMail(pipeline: Core, signal?: AbortSignal): Promise<void> {
  const folders = await loadFolderMap(pipeline);
  for (const folderId of folders.sentIds) {
    // A folder that cannot be listed now is tried again the next time.
    const sent = await unnotedIn(pipeline, folderId, signal).catch(() => []);
    if (sent.length === 0 || signal?.aborted) continue;
    const recent = sent
      .slice(0, MOST_READ)
      .filter(({ time }) => time > pipeline.clock.now() - QUIET_WINDOW_MS);
    const read = await readSent(pipeline, [...new Set([...recent, ...possiblyAutomatic(sent)])], signal);
    if (signal?.aborted) return;
    await pipeline.records.filter.noteSent(
      sent.flatMap((message) => {
        const facts = read.get(message.id);
        // What cannot be read now is tried again the next time.
        if (facts === null) return [];
        // Forgers pose as the user, so a note to oneself vouches for nobody.
        const [from] = mailboxIn(message.sender);
        const others = message.recipients
          .flatMap(mailboxIn)
          .filter(({ address }) => !folders.ownAddresses.has(address) && address !== from?.address);
        return {
          messageId: message.headerMessageId,
          time: message.time,
          ...sentMailOf(facts ?? UNREAD, others),
          ...(message.madeBy && { from: message.madeBy }),
        };
      }),
    );
  }
}

/** Newest first, back to where all is noted already. */
async function unnotedIn(pipeline: Core, folderId: string, signal?: AbortSignal): Promise<Message[]> {
  const { lessons } = pipeline.records;
  const mail = await newestMailIn(pipeline, folderId);
  const unnoted: Message[] = [];
  while (unnoted.length < MOST_SENT && !signal?.aborted) {
    await waitForNewMail(pipeline);
    const listed = await mail.take(AT_A_TIME, -Infinity, MOST_SENT);
    const fresh = listed.filter(
      ({ headerMessageId }) => headerMessageId && !sentKindOf(lessons.senders, headerMessageId),
    );
    if (fresh.length === 0) break;
    unnoted.push(...fresh);
  }
  return unnoted.sort((a, b) => b.time - a.time).slice(0, MOST_SENT);
}

async function withoutAutomatic(pipeline: Core, sent: readonly Message[]): Promise<Message[]> {
  const newest = sent.toSorted((a, b) => b.time - a.time);
  const read = await readSent(pipeline, possiblyAutomatic(newest).slice(0, MOST_SENT));
  return sent.filter(({ id }) => read.get(id)?.sending !== "automatic");
}

function possiblyAutomatic(sent: readonly Message[]): Message[] {
  return sent.filter(({ size, recipients }) => size <= MOST_BYTES_OF_NOTICE && recipients.length === 1);
}

/** Only a message's own headers tell what it answers, and whether a program sent it. Null where reading failed. */
async function readSent(
  pipeline: Core,
  sent: readonly Message[],
  signal?: AbortSignal,
): Promise<Map<number, SentFacts | null>> {
  const facts = new Map<number, SentFacts | null>();
  if (sent.length === 0) return facts;
  const items = sent.map((message) => ({ message }));
  for await (const batch of readInBatches(pipeline, items, analyseOptions(pipeline.records), {
    batchSize: AT_A_TIME,
    signal,
  }))
    for (const { message, analysis } of batch) facts.set(message.id, analysis?.facts ?? null);
  return facts;
}

function mailboxIn(recipient: string): Mailbox[] {
  return addressesIn([recipient])
    .slice(0, 1)
    .map((address) => mailboxOf(address, displayNameOf(recipient)));
}

/** Allows the people in the Sent folders, reading only what was sent since the last time. */
export async function allowRecipients(pipeline: Pipeline): Promise<void> {
  const { mail, records, clock, notify } = pipeline;
  if (!records.settings.allowRecipients) return;
  const folders = await loadFolderMap(pipeline);
  const readUpTo = (await records.getMeta("sentReadUpTo")) ?? {};
  const now = clock.now();
  const entries: ListEntry[] = [];
  for (const id of folders.sentIds) {
    const from = readUpTo[id];
    const sent = await messagesIn(mail, id, from ? { fromDate: new Date(from + 1) } : {});
    for (const { time } of sent) readUpTo[id] = Math.max(readUpTo[id] ?? 0, Math.min(time, now - RECENT_MS));
    for (const { recipients } of await withoutAutomatic(pipeline, sent)) {
      for (const recipient of recipients) {
        const pattern = toPattern(/<([^<>]*)>$/.exec(recipient)?.[1] ?? recipient);
        if (!pattern || pattern.startsWith("@") || folders.ownAddresses.has(pattern)) continue;
        entries.push({ list: "allow", pattern, origin: "recipient", time: now });
      }
    }
  }
  await records.atomically(async () => {
    // The listing takes a while, in which the setting may have been switched off.
    if (!(await records.storedSettings()).allowRecipients) return;
    await records.lists.add(entries);
    await records.putMeta("sentReadUpTo", readUpTo);
  });
  notify.changed("lists");
}

/** Call inside a transaction. */
export async function forgetRecipients(records: Records): Promise<void> {
  const entries = (await records.lists.all()).filter(({ origin }) => origin === "recipient");
  await records.lists.forget(entries);
  await records.deleteMeta("sentReadUpTo");
}
