import { md5 } from "@noble/hashes/legacy.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import type { MailFacts } from "../tokens/analysis";
import { domainOf, isSameOrganisation } from "./authentication";
import { domainPattern, type ListName, MD5_PREFIX } from "./list-entry";
import { isSharedDomain } from "./shared-domains";
import { fitsList, namePattern, WILDCARD_PREFIX, wildcardsOver } from "./wide-patterns";

export type IsListed = (list: ListName, pattern: string) => boolean;

/** Whether Chaff put this pattern on the allow-list by itself. Such an entry stands for one sender only. */
export type IsLearned = (pattern: string) => boolean;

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
  return sender !== null && !forged && !facts.isSharedAddress && !ownAddresses.has(sender) ? sender : null;
}

/** Return-Path, where it is the sender's own. That of a list, a forwarder or a bulk sender is many people's. */
export function ownReturnPath({ from, returnPath, isListMail, isSharedAddress }: MailFacts): string | null {
  if (returnPath === null || isSharedAddress) return null;
  if (from.includes(returnPath) || from.length === 0) return returnPath;
  const isOwn =
    !isListMail &&
    from.some((each) => isSameOrganisation(each, returnPath)) &&
    !isSharedDomain(domainOf(returnPath));
  return isOwn ? returnPath : null;
}

/** Every pattern that could match the message. */
export function patternsOf(facts: MailFacts): string[] {
  return withReturnPath(facts.from, facts)
    .flatMap(patternsOver)
    .concat(namePattern(facts.name) ?? []);
}

/** The entries that cover an address, the most exact first. */
export function patternsOver(address: string): string[] {
  return [address, domainPattern(address), ...wildcardsOver(address)];
}

/** qsf knows only addresses and domains. */
export function canBeDigest(pattern: string): boolean {
  return pattern.includes("@") && !pattern.startsWith(WILDCARD_PREFIX);
}

/** How an entry that came from qsf without its text is stored. */
export function digestPattern(pattern: string): string {
  return MD5_PREFIX + bytesToHex(md5(utf8ToBytes(pattern)));
}

/**
 * The matches, the most exact first: address, domain, wildcards from the longest, and last the name, which anyone
 * can take. Of two that are as exact, the denial comes first.
 */
export function listMatches(
  facts: MailFacts,
  isListed: IsListed,
  ownAddresses: ReadonlySet<string>,
  isLearned: IsLearned = () => false,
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
      if (isListed(list, pattern) && fitsList(list, pattern))
        matches.push({ list, pattern, forged: list === "allow" && isForged(address) });
    }
  };
  match("deny", deniable);
  const isShared = (address: string): boolean =>
    address === sender ? facts.isSharedAddress : address !== ownReturnPath(facts);
  match(
    "allow",
    allowable.filter((address) => !(isLearned(address) && isShared(address))),
  );
  match("deny", deniable, domainPattern);
  match("allow", strangers, domainPattern);
  const wildcards = new Map(deniable.map((address) => [address, wildcardsOver(address)]));
  const mostLabels = [...wildcards.values()].reduce((most, { length }) => Math.max(most, length), 0);
  for (let labels = mostLabels; labels > 0; labels--) {
    const wildcardOf = (address: string): string => wildcards.get(address)?.at(-labels) ?? "";
    match("deny", deniable, wildcardOf);
    match("allow", strangers, wildcardOf);
  }
  const name = namePattern(facts.name);
  match("deny", name === null ? [] : [name]);
  return matches;
}

function withReturnPath(addresses: readonly string[], { returnPath }: MailFacts): string[] {
  return addresses.concat(returnPath ?? []);
}
