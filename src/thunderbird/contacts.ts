import { spellingsOf } from "../engine/mail/domain-spellings";
import { withTimeLimit } from "./time-limit";

/** Those of the addresses that an address book holds. Directories on the network are not asked. */
export async function contactsAmong(addresses: readonly string[]): Promise<Set<string>> {
  const contacts = new Set<string>();
  // The namespace is there only while the optional permission is held.
  if (!messenger.addressBooks) return contacts;
  for (const address of new Set(addresses)) {
    for (const spelling of spellingsOf(address)) {
      const cards = await withTimeLimit(
        messenger.addressBooks.contacts.query({
          searchString: spelling,
          includeRemote: false,
        }),
      );
      // The search also finds names, and longer addresses that hold this one.
      if (cards.some(({ vCard }) => addressesOn(vCard).includes(spelling))) contacts.add(address);
    }
  }
  return contacts;
}

function addressesOn(vCard: string): string[] {
  const unfolded = vCard.replace(/\r?\n[ \t]/g, "").toLowerCase();
  return Array.from(unfolded.matchAll(/^(?:[\w-]+\.)?email[^:\r\n]*:(.*)$/gm), ([, address = ""]) =>
    address.trim(),
  );
}
