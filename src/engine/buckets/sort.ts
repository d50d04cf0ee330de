import type { Tokens } from "../model/model";
import { NO_BUCKET } from "./bucket";
import { bucketCalibrationOf, FILING_LOG_ODDS } from "./calibration";
import type { BucketContext, BucketModels } from "./counts";
import { type Ranking, rankBuckets } from "./ranking";

export interface BucketScore {
  /** Null where no bucket fits well, or two fit about equally. */
  bucketId: number | null;
  /** Likeliest first. What they lack of 1 is the chance that the message belongs in none. */
  probabilities: { id: number; probability: number }[];
}

/** How familiar a message must be to a bucket that is alone, or where its lead is unusual; and that in lead. */
const FAMILIARITY = { alone: 0.5, nearCopy: 0.75, scale: 40 };

export function scoreBuckets(context: BucketContext, tokens: Tokens): BucketScore {
  const ranking = rankBuckets(context, tokens);
  const unranked = context.bucketIds
    .filter((id) => !ranking?.scores.some((each) => each.id === id))
    .map((id) => ({ id, probability: 0 }));
  if (!ranking) return { bucketId: null, probabilities: unranked };

  const { slope } = bucketCalibrationOf(context.bucketModels.scores);
  const margin = marginOf(ranking, context.bucketModels);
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

/** How far a message is past being filed in its likeliest bucket. Below zero where it is not filed. */
export function marginOf({ lead, isAlone, familiarity }: Ranking, { scores }: BucketModels): number {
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
