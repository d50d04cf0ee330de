import type { Measurement } from "../calibration/kept-scores";
import type { Revision } from "../lessons/revision";
import { weightThatSticks } from "../lessons/sticking-weight";
import type { Learner } from "../lessons/teach";
import type { Tokens } from "../model/model";
import type { Analysis } from "../tokens/analysis";
import { NO_BUCKET } from "./bucket";
import { CLEAR_LEAD } from "./calibration";
import type { BucketContext } from "./counts";
import { type Ranking, rankBuckets } from "./ranking";
import { categoryOf, marginOf } from "./sort";

/** Until a category has this many lessons, it learns even the mail that is clearly its own. */
export const ENOUGH_LESSONS = 50;
/** How far a correction must get past the threshold for a near copy to get there too. */
const NEAR_COPY_ROOM = CLEAR_LEAD / 5;
const MAX_CORRECTION_WEIGHT = 64;

export function bucketLearner(context: BucketContext & { settings: { correctionWeight: number } }): Learner {
  return {
    model: "buckets",
    errs: ({ tokens }, category) =>
      categoryOf(rankBuckets(context, tokens), context.bucketModels) !== category,
    weigh: ({ tokens }, category, correction) =>
      correction
        ? correctionWeight(context, tokens, category, context.settings.correctionWeight)
        : trainingWeight(context, tokens, category),
    score: ({ tokens }) => measurementOf(rankBuckets(context, tokens)),
  };
}

/** The weight with which a message is learned, unless it is a correction: 0 if the model knows enough. */
export function trainingWeight(context: BucketContext, tokens: Tokens, category: number): number {
  if (context.bucketModels.own.totals(category).lessons < ENOUGH_LESSONS) return 1;
  return marginFor(context, tokens, category) > CLEAR_LEAD ? 0 : 1;
}

/** Where the model files new mail counts as right until it is corrected. That teaches no tokens. */
export function keepFiling(
  revision: Revision,
  context: BucketContext,
  { identity, tokens }: Analysis,
  bucketId: number,
): void {
  if (revision.get("buckets", identity)) return;
  const measurement = measurementOf(rankBuckets(context, tokens));
  if (measurement)
    revision.offerScore({ model: "buckets", identity, ...measurement, taught: null, assumed: bucketId });
}

export function measurementOf(ranking: Ranking | null): Measurement | null {
  return ranking && ranking.lead !== null ? { score: ranking.lead, likeliest: ranking.likeliest } : null;
}

/** How far a message is on the side of this category. */
function marginFor(context: BucketContext, tokens: Tokens, category: number): number {
  const ranking = rankBuckets(context, tokens);
  if (!ranking) return 0;
  const margin = marginOf(ranking, context.bucketModels);
  if (category === NO_BUCKET) return -Math.max(margin, ranking.lead ?? margin);
  return ranking.likeliest === category ? margin : Number.NEGATIVE_INFINITY;
}

function correctionWeight(context: BucketContext, tokens: Tokens, category: number, least: number): number {
  const reach = (): number => marginFor(context, tokens, category) - NEAR_COPY_ROOM;
  const trial = { model: context.bucketModels.own, tokens, category, reach };
  return weightThatSticks(trial, { least, most: MAX_CORRECTION_WEIGHT, growth: 2 });
}
