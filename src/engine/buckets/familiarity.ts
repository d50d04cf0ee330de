// How much of a message a bucket has seen before. It needs no other mail to compare the bucket with.
import { HASH_RANGE, KIND_BASE } from "../tokens/token-hash";
import type { TokenKind } from "../tokens/token-kinds";
import type { BucketCounts } from "./counts";

/** The parts of a message count alike. All other kinds of token make up one more, the text. */
const PARTS: TokenKind[][] = [["subject", "tag"], ["header", "shape"], ["link"]];
const PART_BY_KIND: number[] = [];
PARTS.forEach((kinds, part) => {
  for (const kind of kinds) PART_BY_KIND[KIND_BASE[kind] / HASH_RANGE] = part;
});

/** Each token's share in the familiarity of a message. */
export function familiarityShares({ tokens, categories, counts }: BucketCounts, place: number): Float64Array {
  const partOf = (token: number): number => PART_BY_KIND[Math.floor(token / HASH_RANGE)] ?? PARTS.length;
  const sizes = new Uint32Array(PARTS.length + 1);
  for (const token of tokens) sizes[partOf(token)] = (sizes[partOf(token)] as number) + 1;
  const parts = sizes.filter((size) => size > 0).length;
  return tokens.map((token, i) =>
    counts[i * categories.length + place] ? 1 / ((sizes[partOf(token)] as number) + 1) / parts : 0,
  );
}

/** From 0, where the category has seen none of the message's tokens, to nearly 1. */
export function familiarityOf(known: BucketCounts, place: number): number {
  return familiarityShares(known, place).reduce((sum, share) => sum + share, 0);
}
