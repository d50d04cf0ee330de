import { displayNameOf } from "./names";

export interface Mailbox {
  address: string;
  name: string;
}

/** From a sender as Thunderbird's index has it: `Name <address>`, or the address alone. */
export function mailboxOf(written: string): Mailbox {
  const address = /<([^<>]*)>\s*$/.exec(written)?.[1] ?? written;
  return { address: address.trim().toLowerCase(), name: displayNameOf(written) };
}
