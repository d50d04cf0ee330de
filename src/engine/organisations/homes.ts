// How a host stands to a well-known name.

import { getPublicSuffix } from "tldts";
import { withUnicodeDomains } from "../mail/domain-spellings";
import { domainOf } from "../senders/authentication";
import { isSharedDomain } from "../senders/shared-domains";
import { foldAsLatin } from "../text/fold";
import type { KnownName } from "./entries";
import { isBait, withBaitApart } from "./roles";
import { labelOf, shapeOf, wordsOf } from "./spelling";
import { knownName } from "./table";

/** Where firms have their domains. The countries left out sell their suffix to the world for next to nothing. */
export function hasUsualSuffix(domain: string): boolean {
  return (
    /\.(?:com|net|org|(?!cc|cf|ga|gq|ml|pw|su|tk|ws)[a-z]{2})$/.test(domain) &&
    getPublicSuffix(domain) === domain.slice(domain.indexOf(".") + 1)
  );
}

/** One of its domains, the same in another country, one of its other names, or a suffix of its own. */
export function isAtHome({ domains, spelling, organisation }: KnownName, host: string): boolean {
  const domain = domainOf(host);
  const label = labelOf(domain);
  const isUnder = (own: string): boolean => (own.startsWith(".") ? `.${host}`.endsWith(own) : own === domain);
  if (domains.some(isUnder) || host.endsWith(`.${spelling}`)) return true;
  if (isSharedDomain(domain) || !hasUsualSuffix(domain)) return false;
  const isBranch = (own: string): boolean =>
    own.endsWith("*") && label.startsWith(own.slice(0, -1)) && !wordsOfHost(domain).some(isBait);
  const named = knownName(shapeOf(label));
  return (
    domains.some((own) => labelOf(own) === label || isBranch(own)) ||
    (named?.organisation === organisation && named.spelling === label)
  );
}

/** The words before its suffix, as they look. */
export function wordsOfHost(host: string): string[] {
  return wordsOf(foldAsLatin(withUnicodeDomains(withoutSuffix(host)))).flatMap(withBaitApart);
}

export function withoutSuffix(host: string): string {
  return host.slice(0, -(getPublicSuffix(host) ?? "").length - 1);
}

/** What else a host says, if it has the name, or that of one of the organisation's domains, in plain letters. */
export function wordsBeside({ spelling, domains }: KnownName, host: string): string[] | undefined {
  if (host.includes("xn--")) return undefined;
  const stems = [spelling, ...domains.map(labelOf).filter((label) => /^[\w-]{4,}$/.test(label))];
  const sides = stems
    .map((stem) => withoutSuffix(host).split(new RegExp([...stem].join("-?"))))
    .find(({ length }) => length > 1);
  return sides?.flatMap(wordsOf).flatMap(withBaitApart);
}
