// The evidence behind a choice of bucket, for the user to see.

import type { Tokens } from "../model/model";
import { NO_BUCKET } from "./bucket";
import { type BucketContext, bucketCounts } from "./counts";
import { familiarityShares } from "./familiarity";
import { votesOf } from "./votes";

/** For each category that has learned anything, each token's pull towards it, or away from it where below zero. */
export function bucketPulls(
  { bucketModels, bucketIds, settings }: BucketContext,
  tokens: Tokens,
): Map<number, Float64Array> {
  const known = bucketCounts(bucketModels, [...bucketIds, NO_BUCKET], tokens);
  const { categories, counts } = known;
  const [first] = categories;
  if (first && categories.length === 1) {
    const pulls = familiarityShares(known, 0).map(
      (share, i) => (share * (counts[i] as number)) / first.weight,
    );
    return new Map([[first.id, pulls]]);
  }
  const votes = votesOf(known, settings);
  const rows = Array.from(tokens, (_, i) =>
    votes.subarray(i * categories.length, (i + 1) * categories.length),
  );
  const strongest = rows.map((row) => row.toSorted().reverse());
  const pullsAt = (place: number): Float64Array =>
    Float64Array.from(rows, (row, i) => {
      const [best = 0, next = 0] = strongest[i] as Float64Array;
      return (row[place] as number) - (row[place] === best ? next : best);
    });
  return new Map(categories.map(({ id }, place) => [id, pullsAt(place)]));
}
