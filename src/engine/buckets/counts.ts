import type { KeptScores } from "../calibration/kept-scores";
import type { Model, Tokens } from "../model/model";
import type { BucketSettings } from "./bucket";

/** All that the buckets have learned. */
export interface BucketModels {
  own: Model;
  imported: readonly Model[];
  /** Without them, how sure Chaff must be is not fitted to the user's mail. */
  scores?: KeptScores;
}

/** All that a choice of bucket rests on. */
export interface BucketContext {
  bucketModels: BucketModels;
  bucketIds: readonly number[];
  settings: BucketSettings;
}

/** A bucket, or `NO_BUCKET`, and how much it has learned. */
export interface Category {
  id: number;
  lessons: number;
  weight: number;
  tokens: number;
}

/** What the categories that have learned anything know of one message's tokens. */
export interface BucketCounts {
  tokens: Tokens;
  categories: Category[];
  /** The count of token `i` in category `c` is at `i * categories.length + c`. */
  counts: Float32Array;
}

/** However large an imported bucket is, it weighs no more than this many lessons. */
const MAX_IMPORTED_WEIGHT = 100;

export function bucketCounts(
  { own, imported }: BucketModels,
  ids: readonly number[],
  tokens: Tokens,
): BucketCounts {
  const models = [own, ...imported];
  const categories = ids
    .filter((id) => models.some((model) => model.totals(id).weight > 0))
    .map((id) => ({ id, lessons: 0, weight: 0, tokens: 0 }));
  const counts = new Float32Array(tokens.length * categories.length);
  for (const model of models) {
    const width = model.categories;
    const found = model.lookUp(tokens, width);
    categories.forEach((category, place) => {
      const totals = model.totals(category.id);
      if (totals.weight === 0) return;
      const scale = model === own ? 1 : Math.min(1, MAX_IMPORTED_WEIGHT / totals.weight);
      category.lessons += totals.lessons;
      category.weight += totals.weight * scale;
      category.tokens += totals.tokens * scale;
      for (let from = category.id, to = place; to < counts.length; from += width, to += categories.length) {
        counts[to] = (counts[to] as number) + (found[from] as number) * scale;
      }
    });
  }
  return { tokens, categories, counts };
}
