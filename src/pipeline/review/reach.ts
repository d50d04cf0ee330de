// The mail against which an entry is tried before it is made.

import { CATEGORY } from "../../engine/decision/verdict";
import { groupBy } from "../../engine/group-by";
import type { Message } from "../../engine/mail/message-ref";
import type { Blockable } from "../../engine/senders/block-choices";
import { mailboxOf } from "../../engine/senders/mailbox";
import { senderInFrom } from "../../engine/senders/sender";
import { loadFolderMap } from "../common/folder-map";
import { newestMailIn } from "../common/list-mail";
import { readAll } from "../common/read-messages";
import type { Pipeline } from "../pipeline";
import type { Records } from "../records";

const MOST_ROWS = 5000;
/** Listing takes about a millisecond a message, and the user waits for it. */
const MOST_LISTED_AN_INBOX = 3000;
const MOST_READ = 200;

/** Of the mail that was learned as good or passed as such, apart from the message in question. */
export async function goodSenders(
  records: Records,
  except: string,
): Promise<(Blockable & { count: number })[]> {
  const senders = new Map<string, Blockable & { count: number }>();
  const met = new Set([except]);
  const add = (identity: string, { address, name, writer }: Blockable): void => {
    if (met.has(identity)) return;
    met.add(identity);
    const key = `${address} ${name} ${writer?.address}`;
    senders.set(key, { address, name, writer, count: (senders.get(key)?.count ?? 0) + 1 });
  };
  await records.lessons.forEach(({ model, category, identity, sender }) => {
    if (model !== "junk") return;
    if (category === CATEGORY.junk) met.add(identity);
    else if (sender) add(identity, sender);
  });
  for (const { identity, sender } of await records.history.latest("good", MOST_ROWS))
    add(identity, mailboxOf(sender));
  return [...senders.values()];
}

/** The newest mail of the folders that Chaff filters, by sender. Who wrote the mail of `carrier` takes reading it. */
export async function inboxMail(
  pipeline: Pipeline,
  carrier: string | null,
): Promise<[Blockable, Message[]][]> {
  const { watched } = await loadFolderMap(pipeline);
  const listings = watched.map(async ({ id }) =>
    (await newestMailIn(pipeline, id)).take(MOST_LISTED_AN_INBOX, -Infinity),
  );
  const bySender = Array.from(
    groupBy((await Promise.all(listings)).flat(), ({ sender }) => sender),
    ([sender, mail]): [Blockable, Message[]] => [mailboxOf(sender), mail],
  );
  const carried = bySender
    .flatMap(([{ address }, mail]) => (address === carrier ? mail : []))
    .sort((a, b) => b.time - a.time);
  const reads = carried.length > 0 ? await readAll(pipeline, carried.slice(0, MOST_READ)) : [];
  const senders = new Map(
    reads.map(({ message, analysis }) => [message.id, analysis && senderInFrom(analysis.facts)]),
  );
  return [
    ...bySender.filter(([{ address }]) => address !== carrier),
    ...carried.map((each): [Blockable, Message[]] => [
      senders.get(each.id) ?? mailboxOf(each.sender),
      [each],
    ]),
  ];
}
