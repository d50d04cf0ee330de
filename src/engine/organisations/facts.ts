// What the table of organisations says of a message's sender.

import { hostOfAddress } from "../mail/addresses";
import { domainOf } from "../senders/authentication";
import { belongsToHost, isOnBehalf } from "../senders/names";
import { isFreeMail, isSharedDomain } from "../senders/shared-domains";
import type { MailFacts, OrganisationFacts } from "../tokens/analysis";
import { poseOf } from "./posing";
import { isRestricted } from "./restricted-suffix";
import { isRole } from "./roles";
import { wordsOf } from "./spelling";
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
  const isOwnName = wordsOf(name).every(isRole) || belongsToHost(name, domain);
  return known.vouches === "always" || isOwnName ? known.organisation : null;
}
