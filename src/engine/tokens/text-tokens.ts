import { MAX_WORD_LENGTH } from "../kernel/token-list";
import {
  fold,
  foldNotingDisguise,
  INVISIBLE_IN_WORD,
  isReversed,
  MAY_BE_DISGUISED,
  STYLED_LETTERS,
} from "../text/fold";
import { inReadingOrder, OVERRIDE } from "../text/overrides";
import type { Sign } from "./token-kinds";
import type { TokenSet } from "./token-set";
import { runOfProse, type WordRun } from "./word-run";
import { withoutIds } from "./words";

export const URL_IN_TEXT = /\b(?:(?:https?|ftp):\/\/|www\.(?=\w))[^\s<>"]+/gi;
export const CONSONANT_RUN = /[b-df-hj-np-tv-xz]{6}/;
export const VOWEL_RUN = /[aeiou]{5}/;
/** Latin next to the scripts that hold its look-alikes. */
export const MIXED_SCRIPTS =
  /\p{sc=Latin}[\p{sc=Cyrillic}\p{sc=Greek}]|[\p{sc=Cyrillic}\p{sc=Greek}]\p{sc=Latin}/u;

type Signs = readonly { sign: Sign; pattern: RegExp }[];

const SIGNS_IN_FOLDED_TEXT: Signs = [
  { sign: "consonantRun", pattern: CONSONANT_RUN },
  { sign: "vowelRun", pattern: VOWEL_RUN },
  { sign: "badFirstCharacter", pattern: /(?:^|\s)[-'!.\d][a-z]{3}/ },
  { sign: "manyHyphens", pattern: /[a-z\d](?:[_-][a-z\d]{1,30}){4}/ },
  { sign: "longWord", pattern: new RegExp(`(?<![a-z])[a-z]{${MAX_WORD_LENGTH + 1}}`) },
];
const SIGNS_IN_UNFOLDED_TEXT: Signs = [
  { sign: "mixedScriptWord", pattern: MIXED_SCRIPTS },
  { sign: "styledLetters", pattern: STYLED_LETTERS },
  { sign: "invisibleCharacters", pattern: INVISIBLE_IN_WORD },
];

/** Text is folded a piece at a time, so that the middle of a long message costs nothing. */
const PIECE_LENGTH = 1000;
const REST_OF_WORD = /\S{0,2000}/y;

/** The first words of a text, without its links. Their signs go to `tokens`. */
export function firstWords(tokens: TokenSet, source: string, most: number): WordRun {
  let text = "";
  let count = 0;
  for (let start = 0; start < source.length && count < most; ) {
    const end = wordEnd(source, start + PIECE_LENGTH);
    const piece = readPiece(tokens, source.slice(start, end));
    text += ` ${piece.text}`;
    count += tokens.countWords(piece);
    start = end;
  }
  return { text, withMarks: true, from: 0, to: Math.min(count, most) };
}

export function lastWords(tokens: TokenSet, source: string, most: number): WordRun {
  let text = "";
  let count = 0;
  for (let from = source.length, end = from; end > 0 && count < most; ) {
    from -= PIECE_LENGTH;
    const start = from > 0 ? Math.min(end, wordEnd(source, from)) : 0;
    const piece = readPiece(tokens, source.slice(start, end));
    text = `${piece.text} ${text}`;
    count += tokens.countWords(piece);
    end = start;
  }
  return { text, withMarks: true, from: Math.max(0, count - most), to: count };
}

function wordEnd(text: string, from: number): number {
  REST_OF_WORD.lastIndex = from;
  return REST_OF_WORD.test(text) ? REST_OF_WORD.lastIndex : text.length;
}

function readPiece(tokens: TokenSet, source: string): WordRun {
  const piece = source.replace(URL_IN_TEXT, " ");
  const folded = MAY_BE_DISGUISED.test(piece) ? foldWithSigns(tokens, piece) : fold(withoutIds(piece));
  addSigns(tokens, folded, SIGNS_IN_FOLDED_TEXT);
  return runOfProse(folded);
}

function foldWithSigns(tokens: TokenSet, piece: string): string {
  addSigns(tokens, piece, SIGNS_IN_UNFOLDED_TEXT);
  const { folded, wasDisguised } = foldNotingDisguise(withoutIds(piece));
  if (wasDisguised) tokens.addSign("disguisedLetters");
  return folded;
}

function addSigns(tokens: TokenSet, text: string, signs: Signs): void {
  for (let i = 0; i < signs.length; i++) {
    const { sign, pattern } = signs[i] as Signs[number];
    if (pattern.test(text)) tokens.addSign(sign);
  }
}

/** Call before the text is read in pieces, since an override can span them. */
export function readableText(tokens: TokenSet, text: string): string {
  if (!OVERRIDE.test(text)) return text;
  if (isReversed(text)) tokens.addSign("reversedText");
  return inReadingOrder(text);
}
