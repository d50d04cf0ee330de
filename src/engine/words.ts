import { NON_ASCII } from "./mail/binary";

/** Zero-width characters, soft hyphens, direction marks and the like. */
export const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;

export const MAX_WORD_LENGTH = 30;

const ASCII_WORD = /[a-z\d]+(?:['._-][a-z\d]+)*|[$!%?]/g;
const WORD =
  /[\p{L}\p{N}][\p{L}\p{N}\p{M}]*(?:['._-][\p{L}\p{N}][\p{L}\p{N}\p{M}]*)*|[\p{Sc}!%?\p{Extended_Pictographic}]/gu;
/** Scripts that are written without spaces between words. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;

let segmenter: Intl.Segmenter | undefined;

/** Makes text that reads the same be the same. */
export function fold(text: string): string {
  if (!NON_ASCII.test(text)) return text.toLowerCase();
  // By way of upper case, so that "ß" meets "ss".
  return text
    .replace(INVISIBLE, "")
    .normalize("NFKC")
    .toUpperCase()
    .toLowerCase()
    .replace(/[‘’ʼ]/g, "'")
    .replace(/i\u0307/g, "i");
}

/** The words of folded text, in order. Currency signs, emoji and `!`, `?` and `%` count as words. */
export function wordsOf(folded: string): string[] {
  if (!NON_ASCII.test(folded)) return folded.match(ASCII_WORD) ?? [];
  const words = folded.match(WORD) ?? [];
  return UNSPACED.test(folded) ? words.flatMap(splitUnspaced) : words;
}

function splitUnspaced(run: string): string[] {
  if (!UNSPACED.test(run)) return [run];
  segmenter ??= new Intl.Segmenter("en", { granularity: "word" });
  return Array.from(segmenter.segment(run), ({ segment }) => segment).filter(
    (word) => !/^['._-]$/.test(word),
  );
}

/** Base64 and the like: long, and with digits and both cases. */
const BLOB = /(?<![\w+/-])(?=[\w+/-]{24})(?=[\w+/-]{0,40}[a-z][A-Z])(?=[\w+/-]{0,40}\d[a-zA-Z])[\w+/-]+/g;
/** Serial numbers, and runs in which digits and letters take turns. */
const ID = /(?<![a-z\d])(?=[a-z\d]{8})[a-z\d]{0,30}?(?:\d[a-z]{1,30}\d|\d{7})[a-z\d]*/gi;

/** Leaves out what is made up anew for each message, such as signatures and tracking ids. */
export function withoutIds(text: string): string {
  return text.replace(BLOB, " ").replace(ID, " ");
}
