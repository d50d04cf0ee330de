import { isMainHeader } from "../mail/known-headers";
import { type NamedToken, TOKEN_KINDS, type TokenKind } from "./token-kinds";

import { fold, MAX_WORD_LENGTH, withoutIds, wordsAndMarksOf, wordsOf } from "./words";

/** Raised whenever a message gets other named tokens than before. */
export const TOKENISER_VERSION = 2;
/** Raised whenever a named token gets another hash than before. */
export const HASH_VERSION = 1;

/** A token is its kind's number times this, plus a hash below it. */
export const HASH_RANGE = 2 ** 48;

export type Place = Omit<NamedToken, "text">;

/**
 * Two independent 48-bit hashes of a word. A token's hash is the sum of its place's, its last word's
 * `own` and, in a pair, its first word's `leading`, so that no pair's text is ever built.
 */
export interface WordHash {
  own: number;
  leading: number;
}

export function hashWord(word: string): WordHash {
  let a = 0x243f6a88;
  let b = 0x13198a2e;
  for (let i = 0; i < word.length; i++) {
    const unit = word.charCodeAt(i);
    a = Math.imul(a ^ unit, 0x9e3779b1) ^ (b >>> 13);
    b = Math.imul(b + unit, 0x85ebca77) ^ (a >>> 15);
  }
  a = scramble(a + scramble(b));
  b = scramble(b + a);
  const c = scramble(a ^ scramble(b));
  return { own: (b >>> 16) * 2 ** 32 + (a >>> 0), leading: (b & 0xffff) * 2 ** 32 + (c >>> 0) };
}

function scramble(value: number): number {
  const mixed = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  const again = Math.imul(mixed ^ (mixed >>> 15), 0x846ca68b);
  return again ^ (again >>> 16);
}

/** The lowest token of a kind. */
export function kindBase(kind: TokenKind): number {
  return (TOKEN_KINDS.indexOf(kind) + 1) * HASH_RANGE;
}

export function kindOfToken(token: number): TokenKind | undefined {
  return TOKEN_KINDS[Math.floor(token / HASH_RANGE) - 1];
}

/** The very hash that `analyse` gives this token. */
export function hashToken(token: NamedToken): number {
  return combineHashes(token, hashWord);
}

export function combineHashes({ kind, text, header }: NamedToken, hash: typeof hashWord): number {
  const space = text.indexOf(" ");
  const first = space < 0 ? 0 : hash(text.slice(0, space)).leading;
  const place = header === undefined ? 0 : hash(`${header}:`).leading;
  return kindBase(kind) + ((place + first + hash(text.slice(space + 1)).own) % HASH_RANGE);
}

export type TextPlace = { kind: "word" | "subject" | "link" } | { kind: "header"; header: string };

/** The words and word pairs that this text gives when it stands in that place of a message. */
export function namedTokensOf(text: string, place: TextPlace): NamedToken[] {
  const where = place.kind === "header" ? { ...place, header: place.header.toLowerCase() } : place;
  const prose = where.kind === "word" || where.kind === "subject";
  const split = prose ? wordsAndMarksOf : wordsOf;
  const words = split(fold(withoutIds(text))).filter((word) => word.length <= MAX_WORD_LENGTH);
  const paired = prose || (where.kind === "header" && isMainHeader(where.header));
  const pairs = paired ? words.slice(1).map((word, i) => `${words[i]} ${word}`) : [];
  return [...new Set([...words, ...pairs])].map((each) => ({ ...where, text: each }));
}
