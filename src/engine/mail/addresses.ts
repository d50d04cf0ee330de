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
  DELIMITERS.lastIndex = 0;
  for (let match = DELIMITERS.exec(value); match; match = DELIMITERS.exec(value)) {
    const { 0: found, index } = match;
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
const PLAIN_ADDRESS = String.raw`([\w+=-][\w.+=-]{0,99}@[\w.-]{1,200}\w)`;
/** Nearly every mailbox is written so, and needs none of the repairs. */
const PLAIN_MAILBOX = new RegExp(`^(?:[^<>@]*<${PLAIN_ADDRESS}>| ?${PLAIN_ADDRESS}) ?$`);
/** Where the address has a place of its own, even an empty one, the name does not stand in for it. */
const HAS_ANGLE_PART = /<[^<>]*>/;
const SEPARATOR = /[\s<>(),;:"]+/;

/** Every distinct address that these header values could mean, in lower case. */
export function addressesIn(values: readonly Binary[] = []): readonly string[] {
  return values.length === 1
    ? addressesInValue(values[0] as Binary)
    : distinct(values.flatMap(addressesInValue));
}

function distinct(addresses: readonly string[]): readonly string[] {
  if (addresses.length < 2) return addresses;
  const bySpelling = new Map<string, string>();
  addresses.forEach((address) => {
    const spelling = asciiSpelling(address);
    if (!bySpelling.has(spelling)) bySpelling.set(spelling, address);
  });
  return Array.from(bySpelling.values()).slice(0, MAX_ADDRESSES);
}

const addressesInValue = remembering((value: Binary): readonly string[] => {
  const text = decodeText(value);
  let found = addressesOf(text);
  // Some programs encode or quote the whole header, address and all.
  if (found.length === 0 && !HAS_ANGLE_PART.test(withoutFreeText(text))) {
    if (value.includes("=?")) found = addressesOf(decodeWords(text));
    if (found.length === 0 && !HAS_ANGLE_PART.test(withoutFreeText(decodeWords(text))))
      found = addressesOf(text.replace(/["()]/g, " "));
  }
  return distinct(found.slice(0, MAX_ADDRESSES));
});

function addressesOf(text: string): string[] {
  return withoutFreeText(text).toLowerCase().replace(/\s+/g, " ").split(/[,;]/).flatMap(addressesOfMailbox);
}

function addressesOfMailbox(mailbox: string): string | string[] {
  const plain = PLAIN_MAILBOX.exec(mailbox);
  if (plain) return (plain[1] ?? plain[2]) as string;
  if (!mailbox.includes("@")) return [];
  const named = /<[^<>@]*@[^<>]*>/.test(mailbox);
  if (!named && HAS_ANGLE_PART.test(mailbox)) return [];
  // Comments and spaces may stand within an address, but `Ann @ Home <…>` is a name.
  const joined = named ? mailbox.replace(ANGLE_ADDRESS, withoutGaps) : withoutGaps(mailbox);
  return joined.split(SEPARATOR).flatMap((word) => {
    if (word.length > 320 || word.indexOf("@") <= 0) return [];
    const address = word
      .replace(/^'(.*)'$|^\[(.*)\]$/, "$1$2")
      .replace(/^([^[]*)\]$/, "$1")
      .replace(/\.$/, "");
    // So is `Ann@Home <…>`. With a whole domain, a name could be the sender to another program.
    const isName = named && !/@.*\./.test(address) && !joined.includes(`<${word}>`);
    return address.endsWith("@") || isName ? [] : address;
  });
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
