import { decodeHeader, firstHeader } from "../mail/headers";
import type { Mail } from "../mail/mime";
import { fold, withoutIds, wordsOf } from "../words";
import type { TokenSet } from "./token-set";

const MAX_HEADERS = 60;
/** Of one name, such as the hops in Received. */
const MAX_VALUES = 10;
const MAIN_LIMITS = { length: 800, words: 40 };
const MINOR_LIMITS = { length: 240, words: 12 };

/** Who sent it to whom, by which route, and what the server made of it. Only these give word pairs. */
const MAIN_HEADER =
  /^(?:from|to|cc|reply-to|received|authentication-results)$|spam(?:d|assassin)?(?:-(?:status|flag|score|report|result))?$/;
/** The subject has tokens of its own, and a date never comes again. */
const UNREAD_HEADER = /^subject$|date$|time$/;
const SIGNATURE_HEADER = /signature$|^arc-seal$/;
const DATE = /(?:\b[a-z]{3}, +)?\b\d\d? [a-z]{3} \d{2,4} \d\d?:\d\d(?::\d\d(?:\.\d+)?)?/gi;
/** Base64 folded over several lines, whose last one may be too short to be known for an id. */
const FOLDED_BLOB = /[\w+/]{60,}(?: [\w+/]+)*=*$/;

export function isMainHeader(header: string): boolean {
  return MAIN_HEADER.test(header);
}

export function addHeaders(tokens: TokenSet, { headers, charset }: Mail): void {
  const names = [...headers.keys()];
  // No number of other headers can push the main ones out.
  if (names.length > MAX_HEADERS) names.sort((a, b) => rank(a) - rank(b)).length = MAX_HEADERS;
  for (const header of names) {
    tokens.add("header", "", header);
    if (UNREAD_HEADER.test(header)) continue;
    const main = isMainHeader(header);
    const limits = main ? MAIN_LIMITS : MINOR_LIMITS;
    // Any sender can write an Authentication-Results header, but only the user's server the topmost.
    const values = headers.get(header)?.slice(0, header === "authentication-results" ? 1 : MAX_VALUES);
    for (const value of values ?? []) {
      const text = lastingText(header, decodeHeader(value.slice(0, limits.length), charset));
      tokens.addWords({ kind: "header", header }, wordsOf(fold(text)).slice(0, limits.words), main);
    }
  }
  addRelays(tokens, headers.get("received") ?? []);
  addShapes(tokens, headers);
}

/** A sender's hosts and addresses change more often than its domains and networks. */
function addRelays(tokens: TokenSet, hops: readonly string[]): void {
  const route = hops
    .slice(0, MAX_VALUES)
    .map((hop) => hop.slice(0, MAIN_LIMITS.length))
    .join(" ")
    .toLowerCase();
  const networks = route.match(/(?<=[[( ])\d{1,3}\.\d{1,3}(?=\.\d{1,3}\.\d{1,3}[\]) ])/g) ?? [];
  const domains =
    route.match(/(?<=\.)[a-z\d-]{3,30}(?:\.(?:co|com|net|org|ac|ne))?\.[a-z]{2,10}(?![\w.@-])/g) ?? [];
  tokens.addWords(
    { kind: "header", header: "received" },
    [...networks, ...domains].slice(0, MAIN_LIMITS.words),
    false,
  );
}

function rank(header: string): number {
  return isMainHeader(header) ? Number(header.includes("spam")) : 2;
}

/** What of a header's text could stand in another message too. */
function lastingText(header: string, text: string): string {
  if (SIGNATURE_HEADER.test(header)) return text.match(/(?<=(?:^|;) ?[ds]=)[\w.-]+/g)?.join(" ") ?? "";
  const lasting = withoutIds(text.replace(DATE, " ").replace(FOLDED_BLOB, ""));
  if (!header.includes("spam")) return lasting;
  // A server's score, as a whole number with its sign.
  return lasting.replace(/(?<![\w.])(-?)(\d{1,3})(?:\.\d+)?(?![\w.])/g, (_, minus, whole) =>
    minus ? `minus ${whole}` : whole,
  );
}

/** How a header is laid out gives away the program that wrote it, whatever it says. */
function addShapes(tokens: TokenSet, headers: Mail["headers"]): void {
  const add = (header: string, shapeOf: (value: string) => string) => {
    const value = firstHeader(headers, header).slice(0, 100);
    if (value) tokens.add("shape", shapeOf(value).replaceAll(" ", "_").slice(0, 40), header);
  };
  const byClass = (text: string) => text.replace(/[a-z]/g, "a").replace(/[A-Z]/g, "A").replace(/\d/g, "9");
  const byRun = (text: string) => text.replace(/[a-z\d\x80-\xff]+/gi, "a");
  const localPart = (id: string) => id.split("@", 1)[0] as string;
  add("message-id", (id) => byRun(localPart(id)));
  add("message-id", (id) =>
    localPart(id).replace(/[a-z\d]+/gi, (run) =>
      (/^\d+$/.test(run) ? "9" : /[a-z]/.test(run) ? "x" : "X").repeat(run.length),
    ),
  );
  add("date", (date) => byClass(date).replace(/9+/g, "9"));
  add("date", (date) => /[+-]\d{4}/.exec(date)?.[0] ?? "");
  for (const header of ["from", "to", "reply-to"])
    add(header, (value) => byRun(value).replace(/a(?:[ ._-]a)+/g, "a"));
}
