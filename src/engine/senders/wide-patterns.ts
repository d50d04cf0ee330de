// The entries that reach beyond one domain: `@*.example.org` and `name:prize desk`.
import { getDomain } from "tldts";
import { hostOfAddress } from "../mail/addresses";
import { fold } from "../text/fold";
import { type ListName, toPattern } from "./list-entry";

export const WILDCARD_PREFIX = "@*.";
export const NAME_PREFIX = "name:";

/** Each label of a sender's host costs a look-up, and a forger chooses how many there are. */
const MAX_WILDCARD_LABELS = 10;
const MAX_FOLDED_NAME = 300;

/** The stored form of any entry, or null if the text is none. */
export function toListPattern(text: string): string | null {
  const written = text.trim();
  if (written.toLowerCase().startsWith(NAME_PREFIX)) return namePattern(written.slice(NAME_PREFIX.length));
  if (!written.startsWith(WILDCARD_PREFIX)) return toPattern(written);
  const domain = toPattern(`@${written.slice(WILDCARD_PREFIX.length)}`)?.slice(1);
  const fits = domain && domain.length <= 253 && domain.split(".").length <= MAX_WILDCARD_LABELS;
  return fits ? WILDCARD_PREFIX + domain : null;
}

/** Anyone can take a name, or a domain under a suffix, so neither can be allowed. */
export function fitsList(list: ListName, pattern: string): boolean {
  if (list === "deny") return true;
  return !pattern.startsWith(NAME_PREFIX) && !isBareSuffix(pattern);
}

/** Such as `@*.bond`, `@*.co.uk` or `@*.github.io`. */
function isBareSuffix(pattern: string): boolean {
  if (!pattern.startsWith(WILDCARD_PREFIX)) return false;
  const options = { allowPrivateDomains: true, extractHostname: false };
  return getDomain(pattern.slice(WILDCARD_PREFIX.length), options) === null;
}

/** Null for a sender without a name. */
export function namePattern(name: string): string | null {
  const folded = fold(name)
    .replace(/["\\]/g, "")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();
  return folded ? NAME_PREFIX + folded.slice(0, MAX_FOLDED_NAME).toWellFormed().trimEnd() : null;
}

/** Those that cover an address, an @domain or an @*.domain, the most exact first. */
export function wildcardsOver(address: string): string[] {
  const labels = hostOfAddress(address).replace(/^\*\./, "").split(".").slice(-MAX_WILDCARD_LABELS);
  return labels.map((_, index) => WILDCARD_PREFIX + labels.slice(index).join("."));
}
