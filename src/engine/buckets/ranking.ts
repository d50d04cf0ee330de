import type { Tokens } from "../model/model";
import { type BucketSettings, NO_BUCKET } from "./bucket";
import { ENOUGH_TO_COMPARE } from "./calibration";
import { type BucketContext, type BucketCounts, bucketCounts, type Category } from "./counts";
import { familiarityOf } from "./familiarity";
import { categoryScores } from "./votes";

/** How the buckets compare for a message, before anything is fitted. */
export interface Ranking {
  /** The buckets that are in the running, best first. */
  scores: { id: number; score: number }[];
  likeliest: number;
  /** Over the next bucket, or over mail of no bucket. Null where there is neither. */
  lead: number | null;
  /** How much of the message the likeliest bucket has seen before, from 0 to 1. */
  familiarity: number;
  /** There is too little other mail to compare that bucket with. */
  isAlone: boolean;
}

type Ranked = Category & { place: number; score: number };

/** Null where no bucket has learned anything, or the message has no tokens. */
export function rankBuckets(
  { bucketModels, bucketIds, settings }: BucketContext,
  tokens: Tokens,
): Ranking | null {
  let known = bucketCounts(bucketModels, [...bucketIds, NO_BUCKET], tokens);
  let ranked = bestFirst(known, settings);
  // A category of a few lessons is a little like all mail. Where it loses, it must not narrow the winner's lead.
  if (ranked[0] && ranked[0].id !== NO_BUCKET && isGrown(ranked[0]) && !ranked.every(isGrown)) {
    const grownIds = known.categories.filter(isGrown).map(({ id }) => id);
    known = bucketCounts(bucketModels, grownIds, tokens);
    ranked = bestFirst(known, settings);
  }
  const buckets = ranked.filter(({ id }) => id !== NO_BUCKET);
  const [best] = buckets;
  if (!best || tokens.length === 0) return null;
  const rivals = ranked.filter((each) => each !== best);
  return {
    scores: buckets,
    likeliest: best.id,
    lead: rivals[0] ? best.score - rivals[0].score : null,
    familiarity: familiarityOf(known, best.place),
    isAlone: rivals.reduce((sum, { lessons }) => sum + lessons, 0) < ENOUGH_TO_COMPARE,
  };
}

function isGrown({ lessons }: Category): boolean {
  return lessons >= ENOUGH_TO_COMPARE;
}

function bestFirst(known: BucketCounts, settings: BucketSettings): Ranked[] {
  const scores = categoryScores(known, settings);
  return known.categories
    .map((category, place) => ({ ...category, place, score: scores[place] as number }))
    .sort((a, b) => b.score - a.score);
}
