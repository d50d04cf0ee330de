import { MAX_WORD_LENGTH } from "../kernel/token-list";
import { NON_ASCII } from "../mail/binary";
import type { Sign } from "./token-kinds";
import type { TokenSet } from "./token-set";
import { fold, INVISIBLE, withoutIds, wordsAndMarksOf } from "./words";

export const URL_IN_TEXT = /\b(?:(?:https?|ftp):\/\/|www\.(?=\w))[^\s<>"]+/gi;
export const CONSONANT_RUN = /[b-df-hj-np-tv-xz]{6}/;
export const VOWEL_RUN = /[aeiou]{5}/;
/** Latin next to the scripts that hold its look-alikes. */
export const MIXED_SCRIPTS =
  /\p{sc=Latin}[\p{sc=Cyrillic}\p{sc=Greek}]|[\p{sc=Cyrillic}\p{sc=Greek}]\p{sc=Latin}/u;

const SIGNS_IN_FOLDED_TEXT: readonly [Sign, RegExp][] = [
  ["consonantRun", CONSONANT_RUN],
  ["vowelRun", VOWEL_RUN],
  ["badFirstCharacter", /(?:^|\s)[-'!.\d][a-z]{3}/],
  ["manyHyphens", /[a-z\d](?:[_-][a-z\d]{1,30}){4}/],
  ["longWord", new RegExp(`(?<![a-z])[a-z]{${MAX_WORD_LENGTH + 1}}`)],
];
const SIGNS_IN_UNFOLDED_TEXT: readonly [Sign, RegExp][] = [
  ["mixedScriptWord", MIXED_SCRIPTS],
  ["styledLetters", /[\u{1d400}-\u{1d7ff}\u{1f130}-\u{1f189}Ⓐ-ⓩＡ-Ｚａ-ｚ]{3}/u],
  // Only within a word: good mail pads its preview text with them, and some scripts need them.
  ["invisibleCharacters", new RegExp(`[a-z](?!\u00ad)${INVISIBLE.source}{1,20}[a-z]`, "iu")],
];

/** Text is folded a piece at a time, so that the middle of a long message costs nothing. */
const PIECE_LENGTH = 1000;
const REST_OF_WORD = /\S{0,2000}/y;

/** The first words of a text, without its links. Their signs go to `tokens`. */
export function firstWords(tokens: TokenSet, text: string, count: number): string[] {
  let words: string[] = [];
  for (let start = 0; start < text.length && words.length < count; ) {
    const end = wordEnd(text, start + PIECE_LENGTH);
    words = words.concat(readPiece(tokens, text.slice(start, end)));
    start = end;
  }
  return words.slice(0, count);
}

export function lastWords(tokens: TokenSet, text: string, count: number): string[] {
  let words: string[] = [];
  for (let from = text.length, end = from; end > 0 && words.length < count; ) {
    from -= PIECE_LENGTH;
    const start = from > 0 ? Math.min(end, wordEnd(text, from)) : 0;
    words = readPiece(tokens, text.slice(start, end)).concat(words);
    end = start;
  }
  return words.slice(Math.max(0, words.length - count));
}

function wordEnd(text: string, from: number): number {
  REST_OF_WORD.lastIndex = from;
  return REST_OF_WORD.test(text) ? REST_OF_WORD.lastIndex : text.length;
}

function readPiece(tokens: TokenSet, source: string): string[] {
  const piece = source.replace(URL_IN_TEXT, " ");
  const folded = fold(withoutIds(piece));
  for (const [sign, pattern] of SIGNS_IN_FOLDED_TEXT) if (pattern.test(folded)) tokens.addSign(sign);
  if (NON_ASCII.test(piece)) {
    for (const [sign, pattern] of SIGNS_IN_UNFOLDED_TEXT) if (pattern.test(piece)) tokens.addSign(sign);
  }
  return wordsAndMarksOf(folded);
}
