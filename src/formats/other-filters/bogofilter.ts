import { ChaffError } from "../../engine/chaff-error";
import type { NamedToken } from "../../engine/tokens/token-kinds";
import { badLine, linesOf } from "../encodings/text";
import { type Counts, countsOf, junkAndGood, Tally } from "./counts";
import { tokensOfBodyWord, tokensOfHeader } from "./foreign-tokens";

const ENTRY = /^([^ \t]+)[ \t]+(\d{1,9})[ \t]+(\d{1,9})(?:[ \t]+(\d{1,8}))?$/;
const HEADER_OF_PREFIX = new Map([
  ["subj", "subject"],
  ["from", "from"],
  ["to", "to"],
  ["rtrn", "return-path"],
  ["rcvd", "received"],
]);
/** `head:` stands for any other header, so there is no telling which. */
const UNMATCHED_PREFIXES = new Set(["head", "mime", "ip", "url"]);

export function isBogofilterList(text: string): boolean {
  if (/^[ \t]*\.MSG_COUNT[ \t]+\d/m.test(text)) return true;
  // Cut off before its totals, a list is still known by its dated lines.
  return /^\s*(?:\S+ \d+ \d+ \d{8}\s+){3}/.test(text.slice(0, 1024));
}

/** The output of `bogoutil -d`: a line for each token, with its junk and good counts and perhaps a date. */
export function readBogofilterList(text: string): Promise<Counts> {
  const tally = new Tally();
  let messages: number[] | undefined;
  for (const { line, text: entry } of linesOf(text)) {
    const [, token, junk, good, date] = ENTRY.exec(entry) ?? [];
    if (token === undefined || (date && date !== "0" && date.length < 8)) throw badLine(text, line);
    const counts = junkAndGood(Number(junk), Number(good));
    if (token === ".MSG_COUNT") messages = counts;
    else if (!token.startsWith(".")) tally.add(tokensOf(token), counts);
  }
  if (!messages) throw new ChaffError("fileTruncated");
  return countsOf(tally.toModel(messages, "messages"), tally.entries);
}

function tokensOf(entry: string): NamedToken[] {
  const [, prefix = "", word = ""] = /^([a-z]+):(.*)/.exec(entry) ?? [];
  const header = HEADER_OF_PREFIX.get(prefix);
  if (header) return tokensOfHeader(header, word);
  return UNMATCHED_PREFIXES.has(prefix) ? [] : tokensOfBodyWord(entry);
}
