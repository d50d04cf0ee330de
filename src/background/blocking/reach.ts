// The mail against which an entry is tried before it is made.
import { CATEGORY } from "../../engine/decision/verdict";
import { mailboxOf } from "../../engine/senders/mailbox";
import type { Mailbox } from "../../engine/senders/sender";
import type { Store } from "../../store/store";
import type { Message } from "../../thunderbird/messages/message";
import { loadFolderMap } from "../folder-map";
import { newestMailIn } from "../training/newest-mail";

const MOST_ROWS = 5000;
/** Listing takes about a millisecond a message, and the user waits for it. */
const MOST_LISTED_AN_INBOX = 3000;

/** Of the mail that was learned as good or passed as such, apart from the message in question. */
export async function goodSenders(store: Store, except: string): Promise<(Mailbox & { count: number })[]> {
  const senders = new Map<string, Mailbox & { count: number }>();
  const met = new Set([except]);
  const add = (identity: string, { address, name }: Mailbox): void => {
    if (met.has(identity)) return;
    met.add(identity);
    const key = `${address} ${name}`;
    senders.set(key, { address, name, count: (senders.get(key)?.count ?? 0) + 1 });
  };
  await store.lessons.forEach(({ model, category, identity, sender }) => {
    if (model !== "junk") return;
    if (category === CATEGORY.junk) met.add(identity);
    else if (sender) add(identity, sender);
  });
  for (const { identity, sender } of await store.history.latest("good", MOST_ROWS))
    add(identity, mailboxOf(sender));
  return [...senders.values()];
}

/** The newest mail of the folders that Chaff filters. */
export async function inboxMail(store: Store): Promise<Message[]> {
  const { watched } = await loadFolderMap(store);
  const listings = watched.map(async ({ id }) =>
    (await newestMailIn(id)).take(MOST_LISTED_AN_INBOX, -Infinity),
  );
  return (await Promise.all(listings)).flat();
}
