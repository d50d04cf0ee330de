import type { Binary } from "../mail/binary";
import { decodeHeader } from "../mail/headers";
import { isMainHeader, ROUTE_HEADERS, SENDERS_HEADERS } from "../mail/known-headers";
import type { Mail } from "../mail/mime";
import { remembering } from "../mail/remembering";
import { fold } from "../text/fold";
import type { Place } from "./token-hash";
import type { TokenSet } from "./token-set";
import { runOf, runOfWords, type WordRun } from "./word-run";
import { withoutIds } from "./words";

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

/** These differ from message to message, so there is no use in remembering them. */
const UNIQUE_HEADERS = ["received", "message-id", "in-reply-to", "references", "thread-index"];

/** How a header gives its tokens. It is worked out once, as a message has some twenty. */
interface Reading {
  place: Place & { header: string };
  pairs: boolean;
  wordsOf(value: Binary, charset: string | undefined): WordRun;
}

const OF_SENDER = new Map(SENDERS_HEADERS.map((header) => [header, readingOf(header)]));
const OF_ROUTE = ROUTE_HEADERS.map(readingOf);

/** The headers that the sender wrote. */
export function addHeaders(tokens: TokenSet, { headers, charset }: Mail): void {
  headers.forEach((values, header) => {
    const reading = OF_SENDER.get(header);
    if (reading) addHeader(tokens, reading, values, charset);
  });
}

/** The headers that servers wrote on the way. */
export function addRoute(tokens: TokenSet, { headers, charset }: Mail): void {
  for (const reading of OF_ROUTE) {
    const { header } = reading.place;
    const written = headers.get(header);
    if (!written) continue;
    const values = routeValues(header, written);
    if (values.length > 0) addHeader(tokens, reading, values, charset);
    if (header === "received") addRelays(tokens, values);
  }
}

function addHeader(tokens: TokenSet, reading: Reading, values: readonly Binary[], charset?: string): void {
  const { place, pairs } = reading;
  tokens.add("header", "", place.header);
  for (let i = 0; i < values.length && i < MAX_VALUES; i++) {
    tokens.addWords(place, reading.wordsOf(values[i] as Binary, charset), pairs);
  }
}

function readingOf(header: string): Reading {
  const place = { kind: "header", header } as const;
  const pairs = isMainHeader(header);
  const { length, words } = pairs ? MAIN_LIMITS : MINOR_LIMITS;
  if (header.endsWith("signature")) {
    return { place, pairs, wordsOf: (value) => runOfWords(signerOf(value), words) };
  }
  const read = (text: string): WordRun => runOfWords(lastingText(text), words);
  const recall = UNIQUE_HEADERS.includes(header) ? read : remembering(read);
  return {
    place,
    pairs,
    wordsOf: (value, charset) =>
      recall(decodeHeader(value.length > length ? value.slice(0, length) : value, charset)),
  };
}

function signerOf(signature: Binary): string {
  return fold(signature.match(SIGNER)?.slice(0, 2).join(" ") ?? "");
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
function lastingText(value: string): string {
  const undated = value.includes(":") ? value.replace(DATE, " ") : value;
  return fold(withoutIds(FOLDED_BLOB.test(undated) ? undated.replace(FOLDED_BLOB, "") : undated));
}

/** A sender's hosts and addresses change more often than its domains and networks. */
function addRelays(tokens: TokenSet, hops: readonly string[]): void {
  const route = hops
    .map((hop) => hop.slice(0, MAIN_LIMITS.length))
    .join(" ")
    .toLowerCase();
  const relays = [...(route.match(NETWORK) ?? []), ...(route.match(DOMAIN_OF_HOST) ?? [])];
  tokens.addWords({ kind: "header", header: "received" }, runOf(relays, MAIN_LIMITS.words), false);
}
