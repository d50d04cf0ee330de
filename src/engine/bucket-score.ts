import type { BucketSettings } from "./bucket";
import { contrastPulls, contrastScores } from "./bucket-contrast";
import { type BucketCounts, type BucketModels, bucketCounts, isTaught, withLesson } from "./bucket-counts";
import { fitChance, fitPulls } from "./bucket-fit";
import type { Tokens } from "./model";

export interface BucketScore {
  /** Null where no bucket fits well, or two fit about equally. */
  bucketId: number | null;
  /** Likeliest first. What they lack of 1 is the chance that the message belongs in none. */
  probabilities: { id: number; probability: number }[];
}

/** A bucket's share of the probability grows with this power of its score. */
const SHARPNESS = 4;
/** A message is filed where its bucket is this many times as likely as the next. */
const CLEAR_ODDS = 2;
/** A message that is already this sure of its bucket is not learned, once the bucket has enough lessons. */
const SURE = 0.95;
const ENOUGH_LESSONS = 50;
/** A correction is made this sure, so that a near copy follows it. */
const CORRECTED = 0.8;
const MAX_CORRECTION_WEIGHT = 64;

export function scoreBuckets(
  models: BucketModels,
  bucketIds: readonly number[],
  tokens: Tokens,
  settings: BucketSettings,
): BucketScore {
  const taught = bucketIds.filter((id) => isTaught(models, id));
  const { bucketId, probabilities } = score(bucketCounts(models, taught, tokens), settings);
  const untaught = bucketIds.filter((id) => !taught.includes(id)).map((id) => ({ id, probability: 0 }));
  return { bucketId, probabilities: [...probabilities, ...untaught] };
}

/** Each token's pull towards one bucket, or away from it where below zero. */
export function bucketPulls(
  models: BucketModels,
  bucketIds: readonly number[],
  tokens: Tokens,
  settings: BucketSettings,
  id: number,
): Float64Array {
  const taught = bucketIds.filter((each) => isTaught(models, each));
  if (!taught.includes(id)) return new Float64Array(tokens.length);
  const known = bucketCounts(models, taught, tokens);
  return taught.length === 1
    ? fitPulls(known)
    : contrastPulls(known, settings.bucketSmoothing, taught.indexOf(id));
}

/** The whole weight with which to learn a message into a bucket: 0 if the model already knows enough. */
export function bucketLessonWeight(
  models: BucketModels,
  bucketIds: readonly number[],
  tokens: Tokens,
  id: number,
  settings: BucketSettings,
  { correction, correctionWeight }: { correction: boolean; correctionWeight: number },
): number {
  if (!correction && models.own.totals(id).lessons < ENOUGH_LESSONS) return 1;
  const known = bucketCounts(
    models,
    [id, ...bucketIds.filter((each) => each !== id && isTaught(models, each))],
    tokens,
  );
  const reaches = (counts: BucketCounts, probability: number) => {
    const { bucketId, probabilities } = score(counts, settings);
    return bucketId === id && (probabilities[0]?.probability ?? 0) >= probability;
  };
  if (!correction) return reaches(known, SURE) ? 0 : 1;
  let weight = correctionWeight;
  while (weight < MAX_CORRECTION_WEIGHT && !reaches(withLesson(known, 0, weight), CORRECTED)) weight *= 2;
  return weight;
}

function score(known: BucketCounts, { bucketSmoothing, bucketPriors }: BucketSettings): BucketScore {
  const scores = contrastScores(known, bucketSmoothing);
  const ranked = known.ids
    .map((id, place) => {
      const prior = bucketPriors === "proportional" ? (known.weights[place] as number) : 1;
      const votes = scores[place] as number;
      return { id, place, votes, share: prior * (votes + 1) ** SHARPNESS };
    })
    .sort((a, b) => b.share - a.share);
  const [best, next] = ranked;
  if (!best) return { bucketId: null, probabilities: [] };
  const fit = fitChance(known, best.place, next ? best.votes - next.votes : 0);
  const shares = ranked.reduce((sum, { share }) => sum + share, 0);
  return {
    bucketId: fit >= 0.5 && best.share >= CLEAR_ODDS * (next?.share ?? 0) ? best.id : null,
    probabilities: ranked.map(({ id, share }) => ({ id, probability: (fit * share) / shares })),
  };
}
