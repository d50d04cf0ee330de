import { HASH_RANGE, MAX_WORD_LENGTH } from "../kernel/token-list";
import { WordHasher } from "../kernel/word-hasher";
import { isMainHeader } from "../mail/known-headers";
import { remembering } from "../mail/remembering";
import { fold } from "../text/fold";
import { type NamedToken, TOKEN_KINDS, type TokenKind } from "./token-kinds";
import { withoutIds, wordsAndMarksOf, wordsOf } from "./words";

/** Raised whenever a message gets other named tokens than before. */
export const TOKENISER_VERSION = 4;
/** Raised whenever a named token gets another hash than before. */
export const HASH_VERSION = 1;

export { HASH_RANGE };

export type Place = Omit<NamedToken, "text">;
type WordHash = Pick<WordHasher, "own" | "leading">;

const hasher = new WordHasher();

function hashWord(word: string): WordHash {
  hasher.start();
  for (let i = 0; i < word.length; i++) hasher.feed(word.charCodeAt(i));
  hasher.finish();
  return { own: hasher.own, leading: hasher.leading };
}

/** The lowest token of each kind. */
export const KIND_BASE = Object.fromEntries(
  TOKEN_KINDS.map((kind, index) => [kind, (index + 1) * HASH_RANGE]),
) as Readonly<Record<TokenKind, number>>;

export function kindOfToken(token: number): TokenKind | undefined {
  return TOKEN_KINDS[Math.floor(token / HASH_RANGE) - 1];
}

/** The very hash that `analyse` gives this token. */
export function hashToken({ kind, text, header }: NamedToken): number {
  return combineHashes(kind, header, hashText(text));
}

export function combineHashes(kind: TokenKind, header: string | undefined, textHash: number): number {
  return KIND_BASE[kind] + ((seedOf(header) + textHash) % HASH_RANGE);
}

/** What a header's name adds to the hash of each of its tokens. */
export function seedOf(header: string | undefined): number {
  return header === undefined ? 0 : seedOfHeader(header);
}

const seedOfHeader = remembering((header): number => hashWord(`${header}:`).leading);

/** Of a word or a pair. */
export function hashText(text: string): number {
  const space = text.indexOf(" ");
  return (space < 0 ? 0 : hashWord(text.slice(0, space)).leading) + hashWord(text.slice(space + 1)).own;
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
