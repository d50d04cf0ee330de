import type { NamedToken, TokenKind } from "./token-kinds";
import { fold, wordsOf } from "./words";

/** Raised whenever a message gets other named tokens than before. */
export const TOKENISER_VERSION = 1;
/** Raised whenever a named token gets another hash than before. */
export const HASH_VERSION = 1;

/** A token is its kind's number times this, plus a hash below it. */
const HASH_RANGE = 2 ** 48;
const KINDS: readonly TokenKind[] = ["word", "subject", "header", "link", "attachment", "html", "sign"];

function hashText(text: string): number {
  let low = 0x811c9dc5 | 0;
  let high = 0x2545f491;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    low = Math.imul(low ^ unit, 0x01000193);
    high = Math.imul(high ^ unit, 0x5bd1e995) ^ (high >>> 15);
  }
  return (high >>> 16) * 2 ** 32 + ((low ^ high) >>> 0);
}

export function hashToken({ kind, text, header }: NamedToken): number {
  return (KINDS.indexOf(kind) + 1) * HASH_RANGE + hashText(`${header ?? ""}:${text}`);
}

export function kindOfToken(token: number): TokenKind | undefined {
  return KINDS[Math.floor(token / HASH_RANGE) - 1];
}

export type TextPlace = { kind: "word" | "subject" | "link" } | { kind: "header"; header: string };

/** The words and word pairs that this text gives when it stands in that place of a message. */
export function namedTokensOf(text: string, place: TextPlace): NamedToken[] {
  const words = wordsOf(fold(text));
  const pairs = words.slice(1).map((word, i) => `${words[i]} ${word}`);
  const where = place.kind === "header" ? { ...place, header: place.header.toLowerCase() } : place;
  return [...new Set([...words, ...pairs])].map((each) => ({ ...where, text: each }));
}
