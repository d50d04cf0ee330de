import { decodeHeader } from "../mail/headers";
import { isMainHeader, isSendersHeader, ROUTE_HEADERS } from "../mail/known-headers";
import type { Mail } from "../mail/mime";
import { remembering } from "../mail/remembering";
import type { TokenSet } from "./token-set";
import { runOf, runOfWords } from "./word-run";
import { fold, withoutIds } from "./words";

/** Of one name, such as the hops in Received. */
const MAX_VALUES = 10;
const MAIN_LIMITS = { length: 800, words: 40 };
const MINOR_LIMITS = { length: 240, words: 12 };

const SIGNER = /(?<=(?:^|;) ?[ds]=)[\w.-]+/g;
const DATE = /\b(?:[a-z]{3}, +)?\d\d? [a-z]{3} \d{2,4} \d\d?:\d\d(?::\d\d(?:\.\d+)?)?/gi;
/** Base64 folded over several lines, whose last one may be too short to be known for an id. */
const FOLDED_BLOB = /(?<![\w+/])[\w+/]{60,}(?: [\w+/]+)*=*$/;
const NETWORK = /(?<=[[( ])\d{1,3}\.\d{1,3}(?=\.\d{1,3}\.\d{1,3}[\]) ])/g;
const DOMAIN_OF_HOST = /(?<=\.)[a-z\d-]{3,30}(?:\.(?:co|com|net|org|ac|ne))?\.[a-z]{2,10}(?![\w.@-])/g;

/** A filter that hands the message on, or files it under a name of its own, leaves its verdict in the route. */
const FILTER_TRACE = /\bspam(?:assassin|d)?\b|\bjunk\b|quarantin/i;
/** The checks that RFC 8601 is for. A server may add its junk verdict as one more method. */
const AUTHENTICATION_RESULT = /^\s*(?:spf|dkim|dmarc|arc)\s*=|^[^=]*$/i;

/** The headers that the sender wrote. */
export function addHeaders(tokens: TokenSet, { headers, charset }: Mail): void {
  for (const [header, values] of headers) {
    if (isSendersHeader(header)) addHeader(tokens, header, values.slice(0, MAX_VALUES), charset);
  }
}

/** The headers that servers wrote on the way. */
export function addRoute(tokens: TokenSet, { headers, charset }: Mail): void {
  for (const header of ROUTE_HEADERS) {
    const values = routeValues(header, headers.get(header) ?? []);
    if (values.length > 0) addHeader(tokens, header, values, charset);
    if (header === "received") addRelays(tokens, values);
  }
}

function addHeader(tokens: TokenSet, header: string, values: readonly string[], charset?: string): void {
  tokens.add("header", "", header);
  const main = isMainHeader(header);
  const limits = main ? MAIN_LIMITS : MINOR_LIMITS;
  for (const value of values) {
    const folded = header.endsWith("signature")
      ? fold(value.match(SIGNER)?.slice(0, 2).join(" ") ?? "")
      : lastingText(decodeHeader(value.slice(0, limits.length), charset));
    tokens.addWords({ kind: "header", header }, runOfWords(folded, limits.words), main);
  }
}

function routeValues(header: string, values: readonly string[]): string[] {
  if (header !== "authentication-results") {
    return values.filter((value) => !FILTER_TRACE.test(value)).slice(0, MAX_VALUES);
  }
  // Any sender can write results, but only the user's own server the topmost.
  return values.slice(0, 1).map((value) =>
    value
      .split(";")
      .filter((result) => AUTHENTICATION_RESULT.test(result))
      .join(";"),
  );
}

/** What of a header's value could stand in another message too. */
const lastingText = remembering((text): string =>
  fold(withoutIds(text.replace(DATE, " ").replace(FOLDED_BLOB, ""))),
);

/** A sender's hosts and addresses change more often than its domains and networks. */
function addRelays(tokens: TokenSet, hops: readonly string[]): void {
  const route = hops
    .map((hop) => hop.slice(0, MAIN_LIMITS.length))
    .join(" ")
    .toLowerCase();
  const relays = [...(route.match(NETWORK) ?? []), ...(route.match(DOMAIN_OF_HOST) ?? [])];
  tokens.addWords({ kind: "header", header: "received" }, runOf(relays, MAIN_LIMITS.words), false);
}
