// Whether one word is an address or a domain that mail can come from.
import { getDomain, parse } from "tldts";
import { MD5_PREFIX } from "../../engine/senders/list-entry";
import { NAME_PREFIX, toListPattern, WILDCARD_PREFIX } from "../../engine/senders/wide-patterns";

export interface Found {
  patterns: string[];
  /** Something that may have been meant as an entry was left out. */
  doubtful: boolean;
}

/** What one line, row or property of a file gave. */
export type Item = Found & { line: number; text: string };

export const LEFT_OUT: Found = { patterns: [], doubtful: true };

const DIGEST = new RegExp(`^${MD5_PREFIX}[0-9a-f]{32}$`);
/** RFC 5322 also allows `*` and `?`, but in a list they are wildcards, which Chaff has only for domains. */
const LOCAL_PART = /^(?!\.)[\p{L}\p{M}\p{N}!#$%&'+/=^_`{|}~.-]*@/u;
/** Endings that are reserved, or usual in private networks. */
const PRIVATE_ENDING = /\.(?:test|example|invalid|local|localdomain|internal|intranet|lan|home|corp)$/;

/** `name:Prize Desk`. In `Name: Ann, ann@example.org` the word is only a label. */
export function nameEntry(text: string): string | null {
  const unquoted = text.trim().replace(/^"(.*)"$/, "$1");
  const isName = unquoted.toLowerCase().startsWith(NAME_PREFIX) && !/^name:\s.*@/i.test(unquoted);
  return isName ? toListPattern(unquoted) : null;
}

/** An address, @domain or @*.domain as a program wrote it, so any domain will do. Null if it can never match. */
export function exactEntry(word: string): string | null {
  if (DIGEST.test(word)) return word;
  const pattern = toListPattern(word.replace(/^\*@/, "@"));
  return pattern !== null && LOCAL_PART.test(pattern) ? pattern : null;
}

/** As `exactEntry`, for what a person typed: `bob@example` and `bob@example.con` are slips. */
export function typedEntry(word: string): string | null {
  const pattern = exactEntry(word);
  if (pattern === null || DIGEST.test(pattern)) return pattern;
  const host = pattern.slice(pattern.indexOf("@") + 1).replace("*", "any");
  return /.@localhost$/.test(pattern) || hasRealEnding(host) ? pattern : null;
}

/** The entry for a domain that was written without its @. `co.uk` is only an ending, and `www.` a web site. */
export function bareDomainEntry(word: string): string | null {
  if (`@${word}`.startsWith(WILDCARD_PREFIX)) return typedEntry(`@${word}`);
  const isWhole = !word.startsWith("www.") && getDomain(word, { extractHostname: false }) !== null;
  return isWhole ? typedEntry(`@${word}`) : null;
}

function hasRealEnding(name: string): boolean {
  return (
    PRIVATE_ENDING.test(name) ||
    (name.includes(".") && parse(name, { extractHostname: false }).isIcann === true)
  );
}

export function looksLikeDomain(word: string): boolean {
  return /(?:[\p{L}\p{N}]|^\*)\.\p{L}{2,}\.?$/u.test(word.slice(-100));
}
