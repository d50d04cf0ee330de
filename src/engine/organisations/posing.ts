// Whether a message wears the name of a well-known organisation that did not send it.
// A false warning costs more than a missed one, so each way in which an honest sender comes by such a name is let be.

import { getPublicSuffix } from "tldts";
import { hostOfAddress } from "../mail/addresses";
import { asciiSpelling } from "../mail/domain-spellings";
import { domainOf } from "../senders/authentication";
import { belongsToHost, isOnBehalf } from "../senders/names";
import { isFreeMail, isSharedDomain } from "../senders/shared-domains";
import type { MailFacts } from "../tokens/analysis";
import type { KnownName } from "./entries";
import { isRestricted } from "./restricted-suffix";
import { isBait, isMailingWord, isRole } from "./roles";
import { labelOf, wordsOf } from "./spelling";
import { knownDomain } from "./table";
import { nameWornByHost, nameWornIn, type WornName, wordsOfHost } from "./worn-names";

interface Pose {
  organisation: string;
  /** The address is the organisation's own, and failed the server's check. */
  isDisowned: boolean;
}

interface Origin {
  local: string;
  host: string;
  domain: string;
}

/** Where firms have their domains. The countries left out sell their suffix to the world for next to nothing. */
const USUAL_SUFFIX = /\.(?:com|net|org|(?!cc|cf|ga|gq|ml|pw|su|tk|ws)[a-z]{2})$/;

/** `sites` are the domains to which its links lead. */
export function poseOf(facts: MailFacts, address: string, sites: ReadonlySet<string>): Pose | undefined {
  const host = asciiSpelling(hostOfAddress(address));
  const origin = { local: address.slice(0, address.lastIndexOf("@")), host, domain: domainOf(address) };
  // A list passes its members' mail on, which breaks their proof.
  const hasFailed = facts.authentication.sender === "failed" && !facts.isListMail;
  const owner = knownDomain(origin.domain);
  if (owner?.isWatched && hasFailed) return { organisation: owner.organisation, isDisowned: true };

  const worn = claimedName(facts.name, origin) ?? nameWornByHost(host);
  if (!worn) return undefined;
  const { organisation } = worn.known;
  if (isAtHome(worn.known, host)) return hasFailed ? { organisation, isDisowned: true } : undefined;
  // Firms send for their partners and brands. A school's mailbox that does so has been broken into.
  const isKnownSender = owner !== undefined && !isRestricted(host);
  const isHonest =
    !worn.isDisguised &&
    (isNamesake(worn, facts.name, origin) ||
      (!hasFailed && (isKnownSender || isSentOnBehalf(worn.known, facts, origin, sites))));
  return isHonest ? undefined : { organisation, isDisowned: false };
}

/** The name, if the sender says that it is that organisation and not someone whose name merely starts so. */
function claimedName(name: string, { local, host, domain }: Origin): WornName | undefined {
  // Under free-mail, a name such as "Support" leaves the claim to the address.
  const isInAddress = isFreeMail(domain) && wordsOf(name).every(isRole) && !nameWornIn(name);
  const worn = nameWornIn(isInAddress ? local : name);
  if (!worn || (isInAddress && !worn.rest.some(isBait))) return undefined;
  const { known, rest, isDisguised } = worn;
  const others = rest.filter((word) => !isRole(word));
  if (others.length > 0) {
    const isUnmistakable = known.isImitated && known.kind === "distinctive" && !isOnBehalf(name);
    const isBranch = others.some((word) => word.length > 2 && host.includes(word));
    const hasRole = rest.some((word) => word.length > 3 && isRole(word));
    return isUnmistakable && (isDisguised || (hasRole && !isBranch)) ? worn : undefined;
  }
  if (known.kind !== "personal" || isDisguised) return worn;
  // Nobody is called "Chase Security", or writes to friends from alerts@.
  const isOffice = (word: string): boolean => word.length > 3 && isRole(word);
  const isFromOffice = wordsOf(local).some((word) => isBait(word) || word.endsWith("reply"));
  return rest.some(isOffice) || isFromOffice ? worn : undefined;
}

/** One of its domains, the same in another country, or a suffix of its own. */
function isAtHome({ domains, spelling }: KnownName, host: string): boolean {
  const domain = domainOf(host);
  const isTwin = (own: string): boolean => labelOf(own) === labelOf(domain) && USUAL_SUFFIX.test(domain);
  return (
    domains.some((own) => `.${host}`.endsWith(own.startsWith(".") ? own : `.${own}`)) ||
    (!isSharedDomain(domain) && domains.some(isTwin)) ||
    getPublicSuffix(host) === spelling
  );
}

/** The address bears the name out: it is a domain of the firm that the table lacks, or another who is called so. */
function isNamesake({ known, rest }: WornName, name: string, { local, host, domain }: Origin): boolean {
  const { spelling, kind, isImitated } = known;
  if (isSharedDomain(domain))
    return kind !== "distinctive" && local.includes(spelling) && ![...rest, ...wordsOf(local)].some(isBait);
  const words = wordsOfHost(domain);
  const label = words.join("");
  if (!label.includes(spelling)) {
    const isImitation = nameWornByHost(host) !== null || wordsOfHost(host).join("").includes(spelling);
    return !isImitated && !isImitation && belongsToHost(name, host);
  }
  if (domain.includes("xn--")) return false;
  const added = wordsOfHost(domain.replace(new RegExp([...spelling].join("-?")), "-"));
  if (added.some(isBait)) return false;
  if (!isImitated || kind !== "distinctive") return true;
  const isPlain = labelOf(domain).includes("-") ? added.every(isMailingWord) : !/\d/.test(added.join(""));
  return isPlain && USUAL_SUFFIX.test(domain);
}

function isSentOnBehalf(
  known: KnownName,
  facts: MailFacts,
  origin: Origin,
  sites: ReadonlySet<string>,
): boolean {
  const { local, host, domain } = origin;
  // An alias spells out the address that it stands for, and Exchange signs its notices as Outlook.
  if (known.domains.some((own) => local.includes("_at_") && local.includes(labelOf(own)))) return true;
  if (/^(?:microsoftexchange[\da-f]{32}|postmaster)$/.test(local) && known.organisation === "Microsoft")
    return true;
  const { sender, wasChecked } = facts.authentication;
  if (isFreeMail(domain) || (wasChecked && sender !== "passed") || nameWornByHost(host)) return false;
  const isCustomer = [local, ...host.split(".")].some((part) => wordsOf(part).join("") === known.spelling);
  if (isSharedDomain(domain) && (isCustomer || !known.isImitated)) return true;
  if (facts.replyTo !== null && isAtHome(known, hostOfAddress(facts.replyTo))) return true;
  const toFirm = [...sites].filter((site) => isAtHome(known, site)).length;
  return toFirm > 0 && (toFirm === sites.size || (facts.unsubscribe !== "" && sender === "passed"));
}
