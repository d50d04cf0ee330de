import { md5 } from "@noble/hashes/legacy.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import type { MailFacts } from "../tokens/analysis";
import { domainPattern, type ListName, MD5_PREFIX } from "./list-entry";

export type IsListed = (list: ListName, pattern: string) => boolean;

export interface ListMatch {
  list: ListName;
  pattern: string;
  /** An allow entry that matches only an address which failed authentication. */
  forged: boolean;
}

/** The one address that the message is from, or null where From has none or several. */
export function soleSender({ from }: MailFacts): string | null {
  return from.length === 1 ? (from[0] ?? null) : null;
}

/** The sender, if Chaff may allow it without being told to. Forgers like to pose as the user. */
export function trustableSender(facts: MailFacts, ownAddresses: ReadonlySet<string>): string | null {
  const sender = soleSender(facts);
  const forged = facts.authentication.sender === "failed";
  return sender !== null && !forged && !ownAddresses.has(sender) ? sender : null;
}

/** Every pattern that could match the message. */
export function patternsOf(facts: MailFacts): string[] {
  return withReturnPath(facts.from, facts).flatMap((address) => [address, domainPattern(address)]);
}

/** How an entry that came from qsf without its text is stored. */
export function digestPattern(pattern: string): string {
  return MD5_PREFIX + bytesToHex(md5(utf8ToBytes(pattern)));
}

/** The matches in order of precedence: deny address, allow address, deny domain, allow domain. */
export function listMatches(
  facts: MailFacts,
  isListed: IsListed,
  ownAddresses: ReadonlySet<string>,
): ListMatch[] {
  const sender = soleSender(facts);
  const deniable = withReturnPath(facts.from, facts);
  const allowable = withReturnPath(sender === null ? [] : [sender], facts);
  const strangers = allowable.filter((address) => !ownAddresses.has(address));
  const { authentication } = facts;
  const isForged = (address: string) =>
    authentication.sender === "failed" || (address !== sender && authentication.returnPathFailed);
  const matches: ListMatch[] = [];
  const match = (list: ListName, addresses: string[], patternOf = (address: string) => address): void => {
    for (let i = 0; i < addresses.length; i++) {
      const address = addresses[i] as string;
      const pattern = patternOf(address);
      if (isListed(list, pattern))
        matches.push({ list, pattern, forged: list === "allow" && isForged(address) });
    }
  };
  match("deny", deniable);
  match("allow", allowable);
  match("deny", deniable, domainPattern);
  match("allow", strangers, domainPattern);
  return matches;
}

function withReturnPath(addresses: readonly string[], { returnPath }: MailFacts): string[] {
  return addresses.concat(returnPath ?? []);
}
