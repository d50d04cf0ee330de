// The mail that the user wrote, for the record of senders.
import type { Filter } from "../../engine/filter";
import { addressesIn } from "../../engine/mail/addresses";
import { canonicalMessage } from "../../engine/mail/canonical";
import { factsOf } from "../../engine/mail/facts";
import { decodeHeader } from "../../engine/mail/headers";
import { readMail } from "../../engine/mail/mime";
import { displayNameOf } from "../../engine/senders/names";
import { mailboxOf, sentMailOf } from "../../engine/senders/sender";
import { isBlank } from "../message";
import type { Options } from "../options/options";
import { readListed, readMailFolder } from "./mail-folder";
import { filesIn, isMaildir, specialFolders } from "./maildir";

type Sent = Parameters<Filter["noteSent"]>[0][number];

/** The newest of each folder. */
const MAX_MESSAGES = 2000;
const HEAD_BYTES = 32 * 1024;
const MAILBOX = /(?:"[^"]*"|[^,"])+/g;

/** From the folders that `--sent` names, or else from the good Maildir's own. */
export async function sentMail({ sentFolders, operands: [, good = ""] }: Options): Promise<Sent[]> {
  const all: Sent[] = [];
  for (const folder of sentFolders.length > 0 ? sentFolders : specialFolders(good, "sent")) {
    const newest: Sent[] = [];
    for await (const { raw } of newestIn(folder)) {
      const sent = isBlank(raw) ? undefined : sentOf(raw);
      if (sent && newest.push(sent) > MAX_MESSAGES) newest.shift();
    }
    all.push(...newest);
  }
  return all;
}

async function* newestIn(folder: string): AsyncGenerator<{ raw: Uint8Array }> {
  if (!isMaildir(folder)) return yield* readMailFolder(folder);
  for (const { path } of filesIn(folder)?.slice(-MAX_MESSAGES) ?? []) yield* readListed(path, true);
}

function sentOf(raw: Uint8Array): Sent | undefined {
  const [head = ""] = canonicalMessage(raw.subarray(0, HEAD_BYTES)).split("\n\n", 1);
  const mail = readMail(head);
  const facts = factsOf(mail, head);
  const { messageId, date, from, deliveredTo, authentication } = facts;
  const recipients = ["to", "cc", "bcc"]
    .flatMap((name) => mail.headers.get(name) ?? [])
    .flatMap((value) => value.match(MAILBOX) ?? [])
    .flatMap((mailbox) => {
      const [address] = addressesIn([mailbox]);
      // Forgers pose as the user, so a note to oneself vouches for nobody.
      if (!address || from.includes(address)) return [];
      return mailboxOf(address, displayNameOf(decodeHeader(mailbox)));
    });
  if (messageId === null) return undefined;
  // Some keep the answers they got beside their own mail, and mail that was redirected keeps its From.
  const isOwn = deliveredTo === null && !authentication.wasChecked && !mail.headers.has("resent-from");
  const sent = { ...sentMailOf(facts, recipients), ...(isOwn && from.length === 1 && { from: from[0] }) };
  // A copy, since each slice of the header would keep all of it in memory.
  return structuredClone({ messageId, time: date ?? Date.now(), ...sent });
}
