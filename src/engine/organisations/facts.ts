// What the table of organisations says of a message's sender.

import { hostOfAddress } from "../mail/addresses";
import { domainOf } from "../senders/authentication";
import { isOnBehalf } from "../senders/names";
import { isFreeMail, isSharedDomain } from "../senders/shared-domains";
import type { MailFacts, OrganisationFacts } from "../tokens/analysis";
import type { KnownDomain } from "./entries";
import { poseOf } from "./posing";
import { isRestricted } from "./restricted-suffix";
import { isRole } from "./roles";
import { labelOf, spellingOf, wordsOf } from "./spelling";
import { knownDomain } from "./table";

/** `sites` are the domains to which the message's links lead. */
export function organisationFactsOf(facts: MailFacts, sites: ReadonlySet<string>): OrganisationFacts {
  // Of several senders, the first is shown.
  const [address] = facts.from;
  const pose = address === undefined ? undefined : poseOf(facts, address, sites);
  const isConfirmed =
    address !== undefined && !pose && facts.authentication.sender === "passed" && !facts.isSharedAddress;
  return {
    organisation: isConfirmed ? vouchingFor(facts, address) : null,
    hasRestrictedSuffix: isConfirmed && isRestricted(hostOfAddress(address)),
    posesAs: pose?.organisation ?? null,
    isDisowned: pose?.isDisowned ?? false,
  };
}

function vouchingFor({ name, replyTo }: MailFacts, address: string): string | null {
  const domain = domainOf(address);
  const known = knownDomain(domain);
  if (!known || known.vouches === "never" || isSharedDomain(domain)) return null;
  // An invoice or an invitation that a user had sent: the answers go to that user.
  if (isOnBehalf(name) || (replyTo !== null && isFreeMail(domainOf(replyTo)))) return null;
  return known.vouches === "always" || isOwnName(name, address, known) ? known.organisation : null;
}

/** "The Dropbox Team" is, but not "Billing Department", which any user may call themselves, or "eBay - kim". */
function isOwnName(name: string, address: string, { domain, organisation }: KnownDomain): boolean {
  if (name === "") return wordsOf(address.slice(0, address.lastIndexOf("@"))).every(isRole);
  const words = wordsOf(name);
  const owns = [organisation, labelOf(domain)].map(spellingOf);
  const startsOwn = (_: string, start: number): boolean =>
    words.slice(0, start).every(isRole) && owns.some((own) => words.slice(start).join("").startsWith(own));
  return !name.includes(" - ") && words.some(startsOwn);
}
