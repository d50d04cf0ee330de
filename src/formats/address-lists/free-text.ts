import { getPublicSuffix } from "tldts";
import { MD5_PREFIX } from "../../engine/senders/list-entry";
import { unguardCell } from "../encodings/csv";
import { bareDomainEntry, exactEntry, type Found, looksLikeDomain, typedEntry } from "./entry";

/** A display name, quoted or not, and its `<address>`. */
const NAMED_ADDRESS = /(?:"[^"]{0,300}" {0,9}|(?<=^|[,;|\t>"])([^,;|\t<>"]*))<([^<>]{0,400})>/g;
/** What stands in brackets behind an address is a remark on it. */
const REMARK = /(@[^\s@,;()]{1,255}>? {0,9})\(([^()]{0,300})\)/g;
const LINK = /\b(?:https?|ftp):\/\/[^\s,;"]*/g;
const COMMA_IN_ENDING = /\.[a-z]{2,3},[a-z]{2}(?=$|[\s,;])/g;
const SEPARATOR = /[,;|\t"“”„«»()[\]{}、•·]/;
const LABEL = /^(?:mailto|smtp|from|sender|address|e?-?mail)[:=]/;
const BULLET = /^(?:[^\p{L}\p{N}@]+|\d{1,6}[.:]?)$/u;

/** In the order of the text. A null `pattern` is a word that is no entry. */
interface Word {
  kind: "name" | "address" | "domain";
  text: string;
  pattern: string | null;
}

/** The entries in one line or cell. With `bareDomains`, `example.org` stands for `@example.org`. */
export function findPatterns(text: string, { bareDomains = false } = {}): Found {
  let doubtful = false;
  const leaveOut = (isDoubtful: boolean) => {
    doubtful ||= isDoubtful;
  };
  const plain = text
    .normalize("NFKC")
    .replace(/\p{Cf}/gu, "")
    .toLowerCase()
    .replace(LINK, () => {
      leaveOut(true);
      return " ";
    })
    // The slip must spoil its address, or bob@example.co would be taken.
    .replace(COMMA_IN_ENDING, (found) => (isEnding(found.slice(1).replace(",", ".")) ? "." : "") + found)
    .replace(REMARK, (_, address: string, remark: string) => {
      leaveOut(remark.includes("@"));
      return `${address},`;
    })
    .replace(NAMED_ADDRESS, (_, name: string | undefined, address: string) => {
      const { earlier, displayName } = splitName(name ?? "");
      leaveOut(displayName.includes("@") && !displayName.includes(address.trim()));
      return `,${earlier},<${address.trim()}>,`;
    });
  const words = plain.split(SEPARATOR).flatMap(wordsOf);
  // Among names, a domain may be a firm's name or its web site.
  const takesDomains = bareDomains && words.every(({ kind }) => kind !== "name");
  const patterns = words.flatMap((word, index) => {
    if (word.kind === "name") return [];
    const isTaken = word.kind === "address" || (takesDomains && !isNextToSlip(words, index));
    const pattern = isTaken ? word.pattern : null;
    leaveOut(pattern === null);
    return pattern ?? [];
  });
  return { patterns, doubtful: doubtful || patterns.length === 0 };
}

/** The entry of a cell or property that holds one address and nothing else. */
export function soleEntry(text: string, entryOf = typedEntry): string | null {
  return text.includes("@") || text.startsWith(MD5_PREFIX) ? entryOf(bare(text.toLowerCase())) : null;
}

/** In `ann@a.test Bob <bob@b.test>` the name starts after Ann. In `ann@a.test via List <…>` she is part of it. */
function splitName(text: string): { earlier: string; displayName: string } {
  const words = text.trim().split(/\s+/);
  const lastAddress = words.findLastIndex((word) => word.includes("@"));
  const isInName = [undefined, "via", "on"].includes(words[lastAddress + 1]);
  const start = isInName
    ? words.slice(0, lastAddress).findLastIndex((word) => word.includes("@"))
    : lastAddress;
  return { earlier: words.slice(0, start + 1).join(" "), displayName: words.slice(start + 1).join(" ") };
}

function wordsOf(item: string): Word[] {
  if (/^<.*>$/.test(item)) {
    const text = item.slice(1, -1);
    return [{ kind: "address", text, pattern: soleEntry(text, exactEntry) }];
  }
  const texts = item.split(/\s+/).flatMap(splitAtColons);
  const words = texts.filter((text) => text && !BULLET.test(text)).map(wordOf);
  // "bob @example.com" is a slip of the thumb, not a whole domain.
  return words.map((word, index) =>
    word.text.startsWith("@") && words[index - 1]?.kind === "name" ? { ...word, pattern: null } : word,
  );
}

/** Colons separate, and so do slashes between addresses. */
function splitAtColons(text: string): string[] {
  if (text.startsWith(MD5_PREFIX)) return [text];
  return text.replace(LABEL, "").split(text.indexOf("@") < text.lastIndexOf("@") ? /[:/]/ : ":");
}

function wordOf(text: string): Word {
  if (text.includes("@") || text.startsWith(MD5_PREFIX))
    return { kind: "address", text, pattern: /^[-=>#]|\//.test(text) ? null : soleEntry(text) };
  const name = bare(text);
  if (!looksLikeDomain(name) && !name.includes(".xn--")) return { kind: "name", text, pattern: null };
  return { kind: "domain", text, pattern: bareDomainEntry(name) };
}

function bare(word: string): string {
  return unguardCell(word.replace(/^['‘`](.*)['’`]$/, "$1"))
    .replace(/^(?:mailto|smtp):/, "")
    .replace(/(@[^?@]{1,255})\?\w+=.*/, "$1")
    .replace(/[.。]$/, "");
}

/** The second half of `bob@mail,example.org` or `bob@ example.org`. */
function isNextToSlip(words: Word[], index: number): boolean {
  const before = words[index - 1];
  return before?.kind === "address" && before.pattern === null;
}

function isEnding(ending: string): boolean {
  return getPublicSuffix(`name.${ending}`) === ending;
}
