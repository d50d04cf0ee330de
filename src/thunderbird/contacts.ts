import { spellingsOf } from "../engine/mail/domain-spellings";
import { withTimeLimit } from "./time-limit";

let known: Promise<Set<string>> | undefined;

function forget(): void {
  known = undefined;
}

/** Those of the addresses that an address book holds. Directories on the network are not asked. */
export async function contactsAmong(addresses: readonly string[]): Promise<Set<string>> {
  // The namespace is there only while the optional permission is held.
  if (!messenger.addressBooks) forget();
  if (!messenger.addressBooks || addresses.length === 0) return new Set();
  known ??= readAddressBooks().catch((error: unknown) => {
    forget();
    throw error;
  });
  const all = await known;
  return new Set(addresses.filter((address) => spellingsOf(address).some((each) => all.has(each))));
}

/** Thunderbird's own search finds only a card's first two addresses. */
async function readAddressBooks(): Promise<Set<string>> {
  const { addressBooks } = messenger;
  const { contacts } = addressBooks;
  for (const event of [
    contacts.onCreated,
    contacts.onUpdated,
    contacts.onDeleted,
    addressBooks.onCreated,
    addressBooks.onDeleted,
  ])
    event.addListener(forget);
  const books = (await withTimeLimit(addressBooks.list())).filter(({ remote }) => !remote);
  const cards = await Promise.all(books.map(({ id }) => withTimeLimit(contacts.list(id))));
  return new Set(cards.flat().flatMap(({ vCard }) => addressesOn(vCard)));
}

function addressesOn(vCard: string): string[] {
  const unfolded = vCard.replace(/\r?\n[ \t]/g, "").toLowerCase();
  return Array.from(unfolded.matchAll(/^(?:[\w-]+\.)?email[^:\r\n]*:(.*)$/gm), ([, address = ""]) =>
    address.trim(),
  );
}
