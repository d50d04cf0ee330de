// Whether a message wears the name of a well-known organisation that did not send it.
// A false warning costs more than a missed one, so each way in which an honest sender comes by such a name is let be.

import { hostOfAddress } from "../mail/addresses";
import { asciiSpelling } from "../mail/domain-spellings";
import { domainOf, isSameOrganisation } from "../senders/authentication";
import { belongsToHost, isOnBehalf } from "../senders/names";
import { isFreeMail, isSharedDomain } from "../senders/shared-domains";
import type { MailFacts } from "../tokens/analysis";
import type { KnownName } from "./entries";
import { hasUsualSuffix, isAtHome, wordsBeside } from "./homes";
import { isRestricted } from "./restricted-suffix";
import { isAccountMatter, isBait, isOffice, isRole } from "./roles";
import { labelOf, shapeOf, spellingOf, wordsOf } from "./spelling";
import { knownDomain, knownName } from "./table";
import { nameWornByHost, nameWornIn, type WornName } from "./worn-names";

interface Pose {
  organisation: string;
  /** The address is the organisation's own, and failed the server's check. */
  isDisowned: boolean;
}

interface Origin {
  name: string;
  local: string;
  host: string;
  domain: string;
  /** The domains to which the message's links lead. */
  sites: ReadonlySet<string>;
}

/** A person may answer at support@, but not at these. */
const MACHINE = /alert|reply|secur|verif|fraud|account|bank/;
/** Exchange signs its notices as Outlook, from each customer's own domain. */
const EXCHANGE = /^(?:microsoftexchange[\da-f]{32}|postmaster)$/;
/** A provider of free-mail keeps these for itself. */
const RESERVED = /^(?:no-?reply|postmaster)$/;

export function poseOf(facts: MailFacts, address: string, sites: ReadonlySet<string>): Pose | undefined {
  const [host, domain] = [asciiSpelling(hostOfAddress(address)), domainOf(address)];
  const hasFailed = facts.authentication.sender === "failed";
  // A list breaks its members' proof. Anyone can add a list's header, so that excuses no use of the firm's name.
  const owner = hasFailed && !facts.isListMail ? knownDomain(domain) : undefined;
  if (owner?.isWatched) return { organisation: owner.organisation, isDisowned: true };

  const origin = { name: facts.name, local: address.slice(0, address.lastIndexOf("@")), host, domain, sites };
  const worn = claimedName(origin) ?? nameInAddress(origin);
  if (!worn) return undefined;
  const { organisation } = worn.known;
  if (isAtHome(worn.known, host)) return hasFailed ? { organisation, isDisowned: true } : undefined;
  const isHonest =
    !worn.isDisguised && (isNamesake(worn, origin, hasFailed) || isSentOnBehalf(worn.known, origin, facts));
  return isHonest ? undefined : { organisation, isDisowned: false };
}

/** The name, if the sender says that it is that organisation, and not someone whose name merely starts so. */
function claimedName({ name, local, host }: Origin): WornName | undefined {
  const worn = nameWornIn(name);
  if (!worn) return undefined;
  const { known, rest, isDisguised } = worn;
  const isProduct = (word: string): boolean => knownName(shapeOf(word))?.organisation === known.organisation;
  const hasOffice = rest.some((word) => isOffice(word) || isProduct(word));
  const others = rest.filter((word) => !isRole(word) && !isProduct(word));
  if (known.kind === "product") return others.length === 0 && rest.some(isAccountMatter) ? worn : undefined;
  if (others.length === 0)
    return known.kind !== "personal" || isDisguised || hasOffice || MACHINE.test(local) ? worn : undefined;
  const isUnmistakable = known.isImitated && known.kind === "distinctive" && !isOnBehalf(name);
  const isBranch = others.some((word) => word.length > 2 && host.includes(word));
  return isUnmistakable && (isDisguised || (hasOffice && !isBranch)) ? worn : undefined;
}

/** A name such as "Support" leaves the claim to the address. A look-alike of an unmistakable name needs not even that. */
function nameInAddress({ name, local, host, domain }: Origin): WornName | undefined {
  const worn = isFreeMail(domain) ? nameWornIn(local) : nameWornByHost(host);
  if (!worn?.known.isImitated) return undefined;
  const isNameless = (): boolean => name.includes("@") || wordsOf(name).every(isRole);
  if (isFreeMail(domain))
    return worn.rest.every(isRole) && worn.rest.some(isBait) && isNameless() ? worn : undefined;
  return worn.known.kind === "distinctive" || isNameless() ? worn : undefined;
}

/** The address bears the name out: it is a domain of the firm that the table lacks, or another who is called so. */
function isNamesake(
  { known, rest }: WornName,
  { name, local, host, domain }: Origin,
  hasFailed: boolean,
): boolean {
  const { spelling, kind, isImitated } = known;
  const isCommon = kind !== "distinctive";
  if (isSharedDomain(domain))
    return isCommon && spellingOf(local).includes(spelling) && ![...rest, ...wordsOf(local)].some(isBait);
  const added = wordsBeside(known, domain);
  if (!added) return !isImitated && !wordsBeside(known, host) && belongsToHost(name, host);
  // Spectrum Security has long had its domain, and so has Apple each of that form. A forger needs a hyphen.
  if (added.some(isBait)) return isCommon && hasUsualSuffix(domain) && /^[a-z]+$/.test(labelOf(domain));
  return isCommon || !isImitated || (hasUsualSuffix(domain) && !hasFailed && !/\d/.test(added.join("")));
}

function isSentOnBehalf(known: KnownName, origin: Origin, facts: MailFacts): boolean {
  const { sender, wasChecked } = facts.authentication;
  if (sender === "failed") return false;
  // An alias spells out the address that it stands for.
  const isAlias =
    origin.local.includes("_at_") && known.domains.some((own) => origin.local.includes(labelOf(own)));
  if (isAlias || (known.organisation === "Microsoft" && EXCHANGE.test(origin.local))) return true;
  if (isFreeMail(origin.domain)) return origin.host === origin.domain && RESERVED.test(origin.local);
  return (
    leadsTo(known, origin, facts) || ((sender === "passed" || !wasChecked) && isService(known, origin, facts))
  );
}

/** A forger borrows a logo too, but wants the click and the answer for themselves, and offers no way out. */
function leadsTo(known: KnownName, { host, sites }: Origin, { replyTo, unsubscribe }: MailFacts): boolean {
  // A site with a path is a customer's page.
  const toFirm = [...sites].filter((site) => !site.includes("/") && isAtHome(known, site)).length;
  if (toFirm > 0 && toFirm === sites.size) return true;
  if (nameWornByHost(host)) return false;
  return (toFirm > 0 && unsubscribe !== "") || (replyTo !== null && isAtHome(known, hostOfAddress(replyTo)));
}

function isService(
  known: KnownName,
  { local, host, domain }: Origin,
  { recipients, from }: MailFacts,
): boolean {
  // A bulk sender gives each customer an address in its name.
  if (isSharedDomain(domain))
    return !known.isImitated || [local, ...host.split(".")].map(spellingOf).includes(known.spelling);
  // An embassy has a Visa Office. A school's mailbox that writes as PayPal has been broken into.
  if (isRestricted(host) ? known.kind !== "distinctive" : knownDomain(domain)) return true;
  // The user's own firm runs such products, and has a team for each.
  const [recipient] = recipients;
  return recipient !== undefined && !from.includes(recipient) && isSameOrganisation(host, recipient);
}
