import { md5 } from "@noble/hashes/legacy.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import type { Label } from "../decision/verdict";
import type { MailFacts } from "../tokens/analysis";
import { acquaintanceOf } from "./acquaintance";
import { domainOf, isSameOrganisation } from "./authentication";
import { domainPattern, type ListName, MD5_PREFIX } from "./list-entry";
import type { SenderBook } from "./sender-book";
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

/** The address in From, if Chaff may allow it without being told to. Forgers like to pose as the user. */
export function trustableSender(facts: MailFacts, ownAddresses: ReadonlySet<string>): string | null {
  const sender = soleSender(facts);
  const isRuledOut = facts.authentication.sender === "failed" || facts.isSharedAddress;
  return sender !== null && !isRuledOut && !isFromUser(facts, ownAddresses) ? sender : null;
}

/** The command may know no address of the user's, and then goes by the message. */
function isFromUser({ from, isFromRecipient }: MailFacts, ownAddresses: ReadonlySet<string>): boolean {
  return ownAddresses.size === 0 ? isFromRecipient : from.some((address) => ownAddresses.has(address));
}

export interface Carried {
  /** The writer's address, unless the message names none or merely claims it. */
  writer: string | null;
  /** The user's history with the carrier bears it out. */
  isTrusted: boolean;
}

/** Null where From is the writer. */
export function carriedOf(facts: MailFacts, book: SenderBook | undefined): Carried | null {
  const carrier = book && acquaintanceOf(book, facts)?.carrier;
  if (!carrier && !facts.isSharedAddress) return null;
  const isTrusted = carrier === "trusted";
  return { writer: isTrusted || facts.writer.carrier === "shown" ? facts.writer.address : null, isTrusted };
}

/** Whom an entry for this message names: its writer, or else the address in From. */
export function senderToList(facts: MailFacts, book: SenderBook): string | null {
  return carriedOf(facts, book)?.writer ?? soleSender(facts);
}

/** Whose place on the allow-list an answer changes. Junk that merely names a friend leaves the friend there. */
export function senderOfAnswer(
  facts: MailFacts,
  label: Label,
  ownAddresses: ReadonlySet<string>,
  book: SenderBook,
): string | null {
  const carried = carriedOf(facts, book);
  if (!carried) return trustableSender(facts, ownAddresses);
  const counts = facts.authentication.sender !== "failed" && (label === "good" || carried.isTrusted);
  return counts && !isUsersOwn(carried.writer, facts, ownAddresses) ? carried.writer : null;
}

/** Junk that is typed into a form likes to give an address in the recipient's own domain. */
function isUsersOwn(
  writer: string | null,
  { recipients }: MailFacts,
  ownAddresses: ReadonlySet<string>,
): boolean {
  const isIt = (own: string): boolean =>
    own === writer || (isSameOrganisation(writer, own) && !isSharedDomain(domainOf(own)));
  return [...ownAddresses, ...recipients.slice(0, 1)].some(isIt);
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
  return withReturnPath(facts.from.concat(facts.writer.address ?? []), facts)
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
  book?: SenderBook,
): ListMatch[] {
  const sender = soleSender(facts);
  const carried = carriedOf(facts, book);
  const writer = carried?.writer ? [carried.writer] : [];
  const isBelieved = carried?.isTrusted && !isUsersOwn(carried.writer, facts, ownAddresses);
  const deniable = withReturnPath([...facts.from, ...writer], facts);
  const allowable = withReturnPath(sender === null ? [] : [sender, ...(isBelieved ? writer : [])], facts);
  const strangers = allowable.filter((address) => !ownAddresses.has(address));
  const { authentication } = facts;
  const isForged = (address: string) =>
    authentication.sender === "failed" ||
    (address !== sender && address === facts.returnPath && authentication.returnPathFailed);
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
  const isOneSenders = (address: string): boolean =>
    carried
      ? address === carried.writer
      : !isFromUser(facts, ownAddresses) && (address === sender || address === ownReturnPath(facts));
  match(
    "allow",
    allowable.filter((address) => !isLearned(address) || isOneSenders(address)),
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
