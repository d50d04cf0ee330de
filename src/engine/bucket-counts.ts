import type { Model, Tokens } from "./model";

export interface BucketModels {
  own: Model;
  imported: readonly Model[];
}

/** What the buckets know of one message's tokens. A bucket is named by its place in `ids`. */
export interface BucketCounts {
  tokens: Tokens;
  ids: number[];
  /** The count of token `i` in bucket `b` is at `i * ids.length + b`. */
  counts: Float32Array;
  /** What the counts are out of. */
  weights: number[];
  /** The part of `weights` that the user taught. */
  ownWeights: number[];
}

/** However large an imported bucket is, it weighs no more than this many lessons. */
const MAX_IMPORTED_WEIGHT = 100;

export function isTaught({ own, imported }: BucketModels, id: number): boolean {
  return [own, ...imported].some((model) => model.totals(id).weight > 0);
}

export function bucketCounts({ own, imported }: BucketModels, ids: number[], tokens: Tokens): BucketCounts {
  const width = Math.max(-1, ...ids) + 1;
  const counts = new Float32Array(tokens.length * ids.length);
  const weights = ids.map(() => 0);
  for (const model of [own, ...imported]) {
    const found = model.lookUp(tokens, width);
    ids.forEach((id, b) => {
      const { weight } = model.totals(id);
      const scale = model === own ? 1 : Math.min(1, MAX_IMPORTED_WEIGHT / weight);
      weights[b] = (weights[b] as number) + weight * scale;
      for (let from = id, to = b; to < counts.length; from += width, to += ids.length) {
        if (found[from] !== 0) counts[to] = (counts[to] as number) + (found[from] as number) * scale;
      }
    });
  }
  return { tokens, ids, counts, weights, ownWeights: ids.map((id) => own.totals(id).weight) };
}

/** The counts as they would be once the message is learned into a bucket. */
export function withLesson(before: BucketCounts, bucket: number, weight: number): BucketCounts {
  const counts = before.counts.slice();
  for (let at = bucket; at < counts.length; at += before.ids.length)
    counts[at] = (counts[at] as number) + weight;
  const raised = (weights: number[]) => weights.map((each, b) => (b === bucket ? each + weight : each));
  return { ...before, counts, weights: raised(before.weights), ownWeights: raised(before.ownWeights) };
}
