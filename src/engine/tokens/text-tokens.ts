import { NON_ASCII } from "../mail/binary";
import type { Sign } from "../token-kinds";
import { fold, INVISIBLE, MAX_WORD_LENGTH, withoutIds, wordsOf } from "../words";
import type { TokenSet } from "./token-set";

export const URL_IN_TEXT = /\b(?:(?:https?|ftp):\/\/|www\.(?=\w))[^\s<>"]+/gi;
export const CONSONANT_RUN = /[b-df-hj-np-tv-xz]{6}/;
export const VOWEL_RUN = /[aeiou]{5}/;
/** Latin next to the scripts that hold its look-alikes. */
export const MIXED_SCRIPTS =
  /\p{sc=Latin}[\p{sc=Cyrillic}\p{sc=Greek}]|[\p{sc=Cyrillic}\p{sc=Greek}]\p{sc=Latin}/u;

const SIGNS_IN_FOLDED_TEXT: readonly [Sign, RegExp][] = [
  ["consonantRun", CONSONANT_RUN],
  ["vowelRun", VOWEL_RUN],
  ["badFirstCharacter", /\s[-'!.\d][a-z]{3}/],
  ["manyHyphens", /[a-z\d](?:[_-][a-z\d]{1,30}){4}/],
  ["longWord", new RegExp(`(?<![a-z])[a-z]{${MAX_WORD_LENGTH + 1}}`)],
];
const SIGNS_IN_UNFOLDED_TEXT: readonly [Sign, RegExp][] = [
  ["mixedScriptWord", MIXED_SCRIPTS],
  ["styledLetters", /[\u{1d400}-\u{1d7ff}\u{1f130}-\u{1f189}Ⓐ-ⓩＡ-Ｚａ-ｚ]{3}/u],
  // Only within a word: good mail pads its preview text with them, and some scripts need them.
  ["invisibleCharacters", new RegExp(`[a-z](?!\u00ad)${INVISIBLE.source}{1,20}[a-z]`, "iu")],
];

/** Text is folded a piece at a time, so that the rest of a long message costs nothing. */
const PIECE_LENGTH = 1500;
const PIECE_END = /\S{0,500}/y;

/** Adds the first words of a text with their signs, and returns how many there were. Links are left out. */
export function addText(tokens: TokenSet, kind: "word" | "subject", text: string, maxWords: number): number {
  let words: string[] = [];
  for (let start = 0; start < text.length && words.length < maxWords; ) {
    PIECE_END.lastIndex = Math.min(start + PIECE_LENGTH, text.length);
    PIECE_END.test(text);
    const end = PIECE_END.lastIndex;
    const piece = text.slice(start, end).replace(URL_IN_TEXT, " ");
    const folded = fold(withoutIds(piece));
    for (const [sign, pattern] of SIGNS_IN_FOLDED_TEXT) if (pattern.test(folded)) tokens.addSign(sign);
    if (NON_ASCII.test(piece)) {
      for (const [sign, pattern] of SIGNS_IN_UNFOLDED_TEXT) if (pattern.test(piece)) tokens.addSign(sign);
    }
    words = words.concat(wordsOf(folded));
    start = end;
  }
  words = words.slice(0, maxWords);
  tokens.addWords({ kind }, words);
  return words.length;
}
