import type { Binary } from "./binary";
import { decodeText } from "./charset";
import { asciiSpelling } from "./domain-spellings";
import { decodeWords } from "./encoded-words";
import { remembering } from "./remembering";

const MAX_ADDRESSES = 1000;
const DELIMITERS = /=\?[^?\s]{1,75}\?[bq]\?[^?]*\?=|\\.|["()]/gi;

/**
 * Blanks quoted strings, encoded words and comments, where any text may stand without meaning anything.
 * One that is never closed stays, so that it hides nothing.
 */
export function withoutFreeText(value: string): string {
  let kept = "";
  let from = 0;
  let quoted = false;
  let depth = 0;
  for (const { 0: found, index } of value.matchAll(DELIMITERS)) {
    const end = index + found.length;
    if (quoted) {
      if (found !== '"') continue;
      quoted = false;
      // A quoted local part belongs to its address.
      kept += value[end] === "@" ? value.slice(from, end).replace(/[\s"<>()[\],;:@\\]/g, "") : " ";
      from = end;
    } else if (depth > 0) {
      depth += Number(found === "(") - Number(found === ")");
      if (depth === 0) from = end;
    } else if (found === '"' || found === "(" || found.startsWith("=?")) {
      kept += value.slice(from, index) + (found === '"' ? "" : " ");
      quoted = found === '"';
      depth = Number(found === "(");
      from = found.length > 1 ? end : index;
    }
  }
  return kept + value.slice(from);
}

const ANGLE_ADDRESS = /<([^<>]*)>/g;
const SEPARATOR = /[\s<>(),;:"]+/;

/** Every distinct address that these header values could mean, in lower case. */
export function addressesIn(values: readonly Binary[] = []): string[] {
  const bySpelling = new Map<string, string>();
  for (const value of values) {
    for (const address of addressesInValue(value)) {
      const spelling = asciiSpelling(address);
      if (!bySpelling.has(spelling)) bySpelling.set(spelling, address);
    }
  }
  return [...bySpelling.values()].slice(0, MAX_ADDRESSES);
}

const addressesInValue = remembering((value: Binary): readonly string[] => {
  const text = decodeText(value);
  let found = addressesOf(text);
  // Some programs encode or quote the whole header, address and all.
  if (found.length === 0 && value.includes("=?")) found = addressesOf(decodeWords(text));
  if (found.length === 0) found = addressesOf(text.replace(/["()]/g, " "));
  return found.slice(0, MAX_ADDRESSES);
});

function addressesOf(text: string): string[] {
  const addresses: string[] = [];
  for (const mailbox of withoutFreeText(text).toLowerCase().replace(/\s+/g, " ").split(/[,;]/)) {
    if (!mailbox.includes("@")) continue;
    const named = /<[^<>@]*@[^<>]*>/.test(mailbox);
    // Comments and spaces may stand within an address, but `Ann @ Home <…>` is a name.
    const joined = named ? mailbox.replace(ANGLE_ADDRESS, withoutGaps) : withoutGaps(mailbox);
    for (const word of joined.split(SEPARATOR)) {
      if (word.length > 320 || word.indexOf("@") <= 0) continue;
      const address = word
        .replace(/^'(.*)'$|^\[(.*)\]$/, "$1$2")
        .replace(/^([^[]*)\]$/, "$1")
        .replace(/\.$/, "");
      // So is `Ann@Home <…>`. With a whole domain, a name could be the sender to another program.
      const isName = named && !/@.*\./.test(address) && !joined.includes(`<${word}>`);
      if (!address.endsWith("@") && !isName) addresses.push(address);
    }
  }
  return addresses;
}

function withoutGaps(text: string): string {
  return text
    .replace(/ ?@ ?/g, "@")
    .replace(/ \. ?/g, ".")
    .replace(/\. (?=[^ @]{1,64}@)|(?<=@[^ .]{1,63})\. /g, ".")
    .replace(/^< /, "<")
    .replace(/ >$/, ">");
}

export function hostOfAddress(address: string): string {
  return address.slice(address.lastIndexOf("@") + 1);
}
