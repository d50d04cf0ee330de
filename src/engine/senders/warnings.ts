// Mail that poses as a correspondent's. It may read just like theirs, so it gets a warning whatever its rating.

import { hostOfAddress } from "../mail/addresses";
import type { MailFacts } from "../tokens/analysis";
import { type Acquaintance, isFriendly } from "./acquaintance";
import { domainOf, isSameOrganisation } from "./authentication";
import type { Mailbox } from "./mailbox";
import { belongsToHost, isFullName, isOnBehalf, isPersonal, nameKeyOf } from "./names";
import { addressesNamed, dealingsWith, domainsNear, mailFromDomain, skeletonOfDomain } from "./record";
import type { SenderBook } from "./sender-book";
import { isFreeMail, isSharedDomain } from "./shared-domains";
import type { Standing } from "./standing";
import { addressInName, TITLE } from "./writer";

export interface Warning {
  /**
   * A known name from another address, a domain that looks like a known one, or a known address that fails its check.
   * Or a well-known organisation's name from elsewhere, or its own domain failing the check.
   */
  kind: "name" | "lookAlike" | "authentication" | "organisation" | "disowned";
  /** The address, domain or organisation that the user knows, and the one that the message came from. */
  known: string;
  actual: string;
}

/** A name is looked for among the first words of a longer one. */
const MAX_WORDS = 8;
const MAX_WORDS_OF_NAME = 3;

export function warningsAbout(
  book: SenderBook,
  { sender, proof, carrier }: Acquaintance,
  standing: Standing,
  facts: MailFacts,
): Warning[] {
  const { address } = sender;
  if (standing === "unusual" && proof === "failed")
    return [{ kind: "authentication", known: address, actual: address }];
  if (!["stranger", "junkDomain", "sentJunk", "junked"].includes(standing)) return [];
  const isCarried = carrier === "proven" || carrier === "trusted";
  // A carrier that names no address leaves nothing to compare the name with.
  const writer = isCarried ? sender.writer : isSentByService(book, sender, facts) ? undefined : sender;
  const namesake = writer && ownerOfName(book, writer);
  const lookAlikes = (isCarried && writer ? [writer, sender] : [sender]).flatMap((each): Warning[] => {
    const imitated = imitatedDomain(book, each.address);
    return imitated ? [{ kind: "lookAlike", known: imitated, actual: domainOf(each.address) }] : [];
  });
  return [
    ...(namesake ? [{ kind: "name", known: namesake, actual: writer.address } as const] : []),
    ...lookAlikes.slice(0, 1),
  ];
}

/** A service that is no carrier by its looks: the user knows its domain, or answers go to the name's owner. */
function isSentByService(book: SenderBook, { address, name }: Mailbox, facts: MailFacts): boolean {
  const domain = domainOf(address);
  if (facts.authentication.sender !== "passed" || isSharedDomain(domain) || isPersonal(name, address))
    return false;
  const repliesToOwner = facts.replyTo !== null && addressesNamed(book, name).includes(facts.replyTo);
  return repliesToOwner || mailFromDomain(book, domain).good > 0;
}

function ownerOfName(book: SenderBook, sender: Mailbox): string | undefined {
  const { address } = sender;
  const shown = addressInName(sender)?.address;
  const name = namesIn(sender).find((each) => addressesNamed(book, each).length > 0) ?? "";
  const owners = shown && isCorrespondent(book, shown) ? [shown] : addressesNamed(book, name);
  // People and firms have several addresses in their own domain, and firms a domain in each country.
  const isSameHouse = (owner: string): boolean =>
    owner === address ||
    (!isSharedDomain(domainOf(owner)) &&
      (isSameOrganisation(owner, address) ||
        (labelOfDomain(domainOf(owner)) === labelOfDomain(domainOf(address)) && !isPersonal(name, owner))));
  return owners.some(isSameHouse) ? undefined : owners[0];
}

/** The whole name, and then the full names within it, as in "Kim Vale, CEO". */
function namesIn({ address, name }: Mailbox): string[] {
  const words = (name.match(/[\p{L}\p{M}\p{N}'’.-]+/gu) ?? []).slice(0, MAX_WORDS);
  const isSetOff = /[,|:/([]|\s[-–—]\s/.test(name);
  // A name that says "via" is judged as a carrier's, or not spared at all.
  const mayBeOwn = !isOnBehalf(name) && !isFreeMail(domainOf(address));
  const names = [name];
  for (let length = Math.min(MAX_WORDS_OF_NAME, words.length - 1); length > 0; length--) {
    for (let start = 0; start + length <= words.length; start++) {
      const part = words.slice(start, start + length).join(" ");
      if (!isFullName(nameKeyOf(part))) continue;
      // More words that the address bears out make another name, or that of a service.
      const rest = words.toSpliced(start, length).filter((word) => word.length > 2 && !TITLE.test(word));
      const isBorneOut =
        (mayBeOwn && rest.some((word) => belongsToHost(word, address))) ||
        (!isSetOff && isPersonal(name, address) && !isPersonal(part, address));
      if (!isBorneOut || (isSetOff && isPersonal(part, address))) names.push(part);
    }
  }
  return names;
}

function isCorrespondent(book: SenderBook, address: string): boolean {
  return dealingsWith(book, address).some(isFriendly);
}

function imitatedDomain(book: SenderBook, address: string): string | undefined {
  const domain = domainOf(address);
  if (isSharedDomain(domain)) return undefined;
  const near = domainsNear(book, domain);
  if (near.includes(domain)) return undefined;
  const shape = skeletonOfDomain(domain);
  const isCountrysTwin = (known: string): boolean =>
    labelOfDomain(known) === labelOfDomain(domain) &&
    [known, domain].every((each) => /\.[a-z]{2}$/.test(each));
  // Free-mail domains are a letter apart by design, so there the rest of the address must be known too.
  const isChance = (known: string): boolean =>
    isSharedDomain(known) &&
    skeletonOfDomain(known) !== shape &&
    !isCorrespondent(book, address.replace(/@[^@]*$/, `@${known}`));
  return (
    near.find(
      (known) => isOneEditApart(skeletonOfDomain(known), shape) && !isCountrysTwin(known) && !isChance(known),
    ) ?? embeddedIn(hostOfAddress(address), domain).find((inner) => domainsNear(book, inner).includes(inner))
  );
}

/** The domains that a host spells out before its own, as in `bank.example.evil.test` and `bank-example.test`. */
function embeddedIn(host: string, domain: string): string[] {
  const parts = host
    .slice(0, host.length - domain.length + labelOfDomain(domain).length)
    .split(/[.-]/)
    .slice(-6);
  return parts
    .slice(1)
    .map((part, index) => `${parts[index]}.${part}`)
    .filter((inner) => !isSharedDomain(inner));
}

function labelOfDomain(domain: string): string {
  return domain.split(".", 1)[0] as string;
}

/** A letter more, less or other, or two neighbours swapped. */
function isOneEditApart(one: string, other: string): boolean {
  let start = 0;
  while (start < one.length && one[start] === other[start]) start++;
  const [a, b] = [one.slice(start), other.slice(start)];
  const isSwap = a[0] === b[1] && a[1] === b[0] && a.slice(2) === b.slice(2);
  return isSwap || a.slice(1) === b.slice(1) || a.slice(1) === b || a === b.slice(1);
}
