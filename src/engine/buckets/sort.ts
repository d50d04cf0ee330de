import { type BucketSettings, NO_BUCKET } from "../bucket";
import type { Tokens } from "../model";
import { bucketCalibrationOf, ENOUGH_TO_COMPARE, FILING_LOG_ODDS } from "./calibration";
import { type BucketModels, bucketCounts } from "./counts";
import { familiarityOf } from "./familiarity";
import { categoryScores } from "./votes";

/** All that a choice of bucket rests on. */
export interface BucketGrounds {
  bucketModels: BucketModels;
  bucketIds: readonly number[];
  settings: BucketSettings;
}

/** How the buckets compare for a message, before anything is fitted. */
export interface Ranking {
  /** The buckets that have learned anything, best first. */
  scores: { id: number; score: number }[];
  likeliest: number;
  /** Over the next bucket, or over mail of no bucket. Null where there is neither. */
  lead: number | null;
  /** How much of the message the likeliest bucket has seen before, from 0 to 1. */
  familiarity: number;
  /** There is too little other mail to compare that bucket with. */
  isAlone: boolean;
}

export interface BucketScore {
  /** Null where no bucket fits well, or two fit about equally. */
  bucketId: number | null;
  /** Likeliest first. What they lack of 1 is the chance that the message belongs in none. */
  probabilities: { id: number; probability: number }[];
}

/** How familiar a message must be to a bucket that is alone, or where its lead is unusual; and that in lead. */
const FAMILIARITY = { alone: 0.5, nearCopy: 0.75, scale: 40 };

export function scoreBuckets(grounds: BucketGrounds, tokens: Tokens): BucketScore {
  const ranking = rankBuckets(grounds, tokens);
  const unranked = grounds.bucketIds
    .filter((id) => !ranking?.scores.some((each) => each.id === id))
    .map((id) => ({ id, probability: 0 }));
  if (!ranking) return { bucketId: null, probabilities: unranked };

  const { slope } = bucketCalibrationOf(grounds.bucketModels.scores);
  const margin = marginOf(ranking, grounds.bucketModels);
  const chance = 1 / (1 + Math.exp(-FILING_LOG_ODDS - slope * margin));
  const best = ranking.scores[0]?.score ?? 0;
  const chances = ranking.scores.map(({ score }) => chance * Math.exp(slope * (score - best)));
  const total = chances.reduce((sum, each) => sum + each, 0);
  const ranked = ranking.scores.map(({ id }, place) => ({
    id,
    probability: (chances[place] as number) / Math.max(1, total),
  }));
  return { bucketId: margin > 0 ? ranking.likeliest : null, probabilities: [...ranked, ...unranked] };
}

/** Null where no bucket has learned anything, or the message has no tokens. */
export function rankBuckets(
  { bucketModels, bucketIds, settings }: BucketGrounds,
  tokens: Tokens,
): Ranking | null {
  const known = bucketCounts(bucketModels, bucketIds, tokens);
  const scores = categoryScores(known, settings);
  const ranked = known.categories
    .map(({ id, lessons }, place) => ({ id, lessons, place, score: scores[place] as number }))
    .sort((a, b) => b.score - a.score);
  const buckets = ranked.filter(({ id }) => id !== NO_BUCKET);
  const [best] = buckets;
  if (!best || tokens.length === 0) return null;
  const rivals = ranked.filter((each) => each !== best);
  const rivalLessons = rivals.reduce((sum, { lessons }) => sum + lessons, 0);
  return {
    scores: buckets,
    likeliest: best.id,
    lead: rivals[0] ? best.score - rivals[0].score : null,
    familiarity: familiarityOf(known, best.place),
    isAlone: rivalLessons < ENOUGH_TO_COMPARE,
  };
}

/** How far a message is past being filed in its likeliest bucket. Below zero where it is not filed. */
export function marginOf({ lead, familiarity, isAlone }: Ranking, { scores }: BucketModels): number {
  const { threshold, usualLead } = bucketCalibrationOf(scores);
  const past = (share: number): number => FAMILIARITY.scale * (familiarity - share);
  if (lead === null) return past(FAMILIARITY.alone);
  const noStranger = isAlone
    ? past(FAMILIARITY.alone)
    : Math.max(lead - usualLead, past(FAMILIARITY.nearCopy));
  return Math.min(lead - threshold, noStranger);
}

/** The bucket that a ranking files in, or `NO_BUCKET`. */
export function categoryOf(ranking: Ranking | null, models: BucketModels): number {
  return ranking && marginOf(ranking, models) > 0 ? ranking.likeliest : NO_BUCKET;
}
