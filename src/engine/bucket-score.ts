import type { BucketSettings } from "./bucket";
import type { Model, Tokens } from "./model";

export interface BucketModels {
  own: Model;
  imported: readonly Model[];
}

export interface BucketScore {
  /** Null where no bucket fits well, or two fit about equally. */
  bucketId: number | null;
  /** Likeliest first. */
  probabilities: { id: number; probability: number }[];
}

export function scoreBuckets(
  models: BucketModels,
  bucketIds: readonly number[],
  tokens: Tokens,
  settings: BucketSettings,
): BucketScore {
  const odds = bucketIds.map((id) =>
    Math.exp(bucketPulls(models, bucketIds, tokens, settings, id).reduce((a, b) => a + b, 0)),
  );
  const total = odds.reduce((a, b) => a + b, 1);
  const probabilities = bucketIds
    .map((id, i) => ({ id, probability: (odds[i] as number) / total }))
    .sort((a, b) => b.probability - a.probability);
  const [best] = probabilities;
  return { bucketId: best && best.probability > 0.7 ? best.id : null, probabilities };
}

/** Each token's pull towards one bucket. */
export function bucketPulls(
  { own }: BucketModels,
  bucketIds: readonly number[],
  tokens: Tokens,
  settings: BucketSettings,
  id: number,
): Float64Array {
  const width = Math.max(...bucketIds) + 1;
  const counts = own.lookUp(tokens, width);
  const inside = own.totals(id).weight || 1;
  const outside =
    bucketIds.reduce((sum, other) => sum + (other === id ? 0 : own.totals(other).weight), 0) || 1;
  return tokens.map((_, i) => {
    const here = counts[i * width + id] as number;
    const all = bucketIds.reduce((sum, other) => sum + (counts[i * width + other] as number), 0);
    if (all === 0) return 0;
    const share = here / inside / (here / inside + (all - here) / outside);
    const p = (settings.bucketSmoothing / 2 + all * share) / (settings.bucketSmoothing + all);
    return Math.log(p / (1 - p)) / Math.sqrt(tokens.length);
  });
}

/** The whole weight with which to learn a message into a bucket. */
export function bucketLessonWeight(
  _models: BucketModels,
  _bucketIds: readonly number[],
  _tokens: Tokens,
  _id: number,
  _settings: BucketSettings,
  options: { correction: boolean; correctionWeight: number },
): number {
  return options.correction ? options.correctionWeight : 1;
}
