// Mail that poses as a correspondent's. It may read just like theirs, so it gets a warning whatever its rating.

import { hostOfAddress } from "../mail/addresses";
import type { MailFacts } from "../tokens/analysis";
import { domainOf, isSameOrganisation } from "./authentication";
import { belongsToHost, isPersonal } from "./names";
import { addressesNamed, dealingsWith, domainsNear, mailFromDomain, skeletonOfDomain } from "./record";
import type { Sender } from "./sender";
import type { SenderBook } from "./sender-book";
import { isSharedDomain } from "./shared-domains";
import type { Standing } from "./standing";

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

export function warningsAbout(
  book: SenderBook,
  sender: Sender,
  standing: Standing,
  facts: MailFacts,
): Warning[] {
  const { address, proof } = sender;
  if (standing === "unusual") {
    const isDisowned = proof === "failed" && !facts.isListMail;
    return isDisowned ? [{ kind: "authentication", known: address, actual: address }] : [];
  }
  const isStranger = ["stranger", "junkDomain", "sentJunk", "junked"].includes(standing);
  if (!isStranger) return [];
  const domain = domainOf(address);
  const imitated = imitatedDomain(book, address);
  const namesake =
    sender.isShared || isSentByService(book, sender, facts) ? undefined : ownerOfName(book, sender);
  return [
    ...(namesake ? [{ kind: "name", known: namesake, actual: address } as const] : []),
    ...(imitated ? [{ kind: "lookAlike", known: imitated, actual: domain } as const] : []),
  ];
}

/** A tracker or a sharing service writes under a person's name, and says so by its list headers or Reply-To. */
function isSentByService(book: SenderBook, { address, name, proof }: Sender, facts: MailFacts): boolean {
  const domain = domainOf(address);
  if (proof === "failed" || (isSharedDomain(domain) && !facts.isListMail) || isPersonal(name, address))
    return false;
  const repliesToOwner = facts.replyTo !== null && addressesNamed(book, name).includes(facts.replyTo);
  const remark = /\(([^()]+)\)\s*$/.exec(name)?.[1];
  const isKnownService = proof === "passed" && mailFromDomain(book, domain).good > 0;
  return (
    facts.isListMail ||
    repliesToOwner ||
    isKnownService ||
    (remark !== undefined && belongsToHost(remark, address))
  );
}

function ownerOfName(book: SenderBook, { address, name }: Sender): string | undefined {
  const shown = /[^\s<>()']+@[^\s<>()']+/.exec(name)?.[0].toLowerCase();
  const owners = shown && isCorrespondent(book, shown) ? [shown] : addressesNamed(book, name);
  // People and firms have several addresses in their own domain, and firms a domain in each country.
  const isSameHouse = (owner: string): boolean =>
    owner === address ||
    (!isSharedDomain(domainOf(owner)) &&
      (isSameOrganisation(owner, address) ||
        (labelOfDomain(domainOf(owner)) === labelOfDomain(domainOf(address)) && !isPersonal(name, owner))));
  return owners.some(isSameHouse) ? undefined : owners[0];
}

function isCorrespondent(book: SenderBook, address: string): boolean {
  return dealingsWith(book, address).some(({ kind }) => kind !== "junk" && kind !== "junked");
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
