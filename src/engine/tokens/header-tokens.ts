import { decodeHeader } from "../mail/headers";
import type { Mail } from "../mail/mime";
import { fold, withoutIds, wordsOf } from "../words";
import type { TokenSet } from "./token-set";

const MAX_HEADERS = 60;
/** Of one name, such as the hops in Received. */
const MAX_VALUES = 10;
const MAIN_LIMITS = { length: 800, words: 40 };
const MINOR_LIMITS = { length: 240, words: 12 };
/** Of all minor headers together, of which some servers add dozens. */
const MAX_MINOR_WORDS = 200;

/** Who sent it to whom, by which route, and what the server made of it. Only these give word pairs. */
const MAIN_HEADER =
  /^(?:from|to|cc|reply-to|received|authentication-results)$|spam(?:d|assassin)?(?:-(?:status|flag|score|report|result))?$/;
/** The subject has tokens of its own, and a date never comes again. */
const UNREAD_HEADER = /^subject$|date$|time$/;
const SIGNATURE_HEADER = /signature$|^arc-seal$/;
const SIGNER = /(?<=(?:^|;) ?[ds]=)[\w.-]+/g;
const DATE = /\b(?:[a-z]{3}, +)?\d\d? [a-z]{3} \d{2,4} \d\d?:\d\d(?::\d\d(?:\.\d+)?)?/gi;
/** Base64 folded over several lines, whose last one may be too short to be known for an id. */
const FOLDED_BLOB = /(?<![\w+/])[\w+/]{60,}(?: [\w+/]+)*=*$/;
const SERVER_SCORE = /(?<![\w.])(-?)(\d{1,3})(?:\.\d+)?(?![\w.])/g;
const NETWORK = /(?<=[[( ])\d{1,3}\.\d{1,3}(?=\.\d{1,3}\.\d{1,3}[\]) ])/g;
const DOMAIN_OF_HOST = /(?<=\.)[a-z\d-]{3,30}(?:\.(?:co|com|net|org|ac|ne))?\.[a-z]{2,10}(?![\w.@-])/g;

export function isMainHeader(header: string): boolean {
  return MAIN_HEADER.test(header);
}

export function addHeaders(tokens: TokenSet, { headers, charset }: Mail): void {
  const names = [...headers.keys()];
  // No number of other headers can push the main ones out.
  if (names.length > MAX_HEADERS) names.sort((a, b) => rank(a) - rank(b));
  let minorWordsLeft = MAX_MINOR_WORDS;
  for (const header of names.slice(0, MAX_HEADERS)) {
    tokens.add("header", "", header);
    if (UNREAD_HEADER.test(header)) continue;
    const main = isMainHeader(header);
    const limits = main ? MAIN_LIMITS : MINOR_LIMITS;
    const values = headers.get(header) as readonly string[];
    for (let i = 0, count = Math.min(values.length, valuesRead(header)); i < count; i++) {
      const text = lastingText(header, values[i] as string, limits.length, charset);
      const words = wordsOf(fold(text)).slice(
        0,
        main ? limits.words : Math.min(limits.words, minorWordsLeft),
      );
      if (!main) minorWordsLeft -= words.length;
      tokens.addWords({ kind: "header", header }, words, main);
    }
  }
  addRelays(tokens, headers.get("received") ?? []);
}

function rank(header: string): number {
  return isMainHeader(header) ? Number(header.includes("spam")) : 2;
}

function valuesRead(header: string): number {
  // Any sender can write results and verdicts, but only the user's own server the topmost.
  return header === "authentication-results" || header.includes("spam") ? 1 : MAX_VALUES;
}

/** What of a header's value could stand in another message too. */
function lastingText(header: string, value: string, maxLength: number, charset?: string): string {
  if (SIGNATURE_HEADER.test(header)) return value.match(SIGNER)?.slice(0, 2).join(" ") ?? "";
  const text = decodeHeader(value.slice(0, maxLength), charset);
  const lasting = withoutIds(text.replace(DATE, " ").replace(FOLDED_BLOB, ""));
  if (!header.includes("spam")) return lasting;
  return lasting.replace(SERVER_SCORE, (_, minus, whole) => (minus ? `minus ${whole}` : whole));
}

/** A sender's hosts and addresses change more often than its domains and networks. */
function addRelays(tokens: TokenSet, hops: readonly string[]): void {
  const route = hops
    .slice(0, MAX_VALUES)
    .map((hop) => hop.slice(0, MAIN_LIMITS.length))
    .join(" ")
    .toLowerCase();
  const relays = [...(route.match(NETWORK) ?? []), ...(route.match(DOMAIN_OF_HOST) ?? [])];
  tokens.addWords({ kind: "header", header: "received" }, relays.slice(0, MAIN_LIMITS.words), false);
}
