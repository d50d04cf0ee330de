import type { Line } from "../calibration/logistic-fit";
import { CATEGORY, type Label } from "../decision/verdict";
import { calibrationOf } from "./calibration";
import type { Knowledge } from "./knowledge";
import { rawScore, type Scorable } from "./raw-score";

export interface Evidence {
  junk: number;
  good: number;
  /** The token's share of the score: above zero towards junk, below zero towards good. */
  pull: number;
}

const MESSAGES_NEEDED = 10;

/** `score` is on the scale of log odds of junk, and `rating` is the same as a whole percentage. */
export function rate(knowledge: Knowledge, message: Scorable): { score: number; rating: number } {
  const raw = rawScore(knowledge, message);
  const score = logOddsOf(
    raw.score,
    knowledge.calibration ?? calibrationOf(knowledge.scores, raw.pooled.size),
  );
  return { score, rating: ratingOf(score) };
}

export function logOddsOf(raw: number, { slope, offset }: Line): number {
  return slope * raw + offset;
}

export function ratingOf(logOdds: number): number {
  return Math.round(100 / (1 + Math.exp(-logOdds)));
}

/** What each token adds to the score of a message that has none, in the order of the tokens. */
export function evidenceOf(knowledge: Knowledge, message: Scorable): Evidence[] {
  const pulls = new Float64Array(message.tokens.length);
  const { pooled } = rawScore(knowledge, message, pulls);
  const { slope } = knowledge.calibration ?? calibrationOf(knowledge.scores, pooled.size);
  return Array.from(pulls, (pull, i) => ({
    junk: pooled.counts[2 * i + CATEGORY.junk] as number,
    good: pooled.counts[2 * i + CATEGORY.good] as number,
    pull: slope * pull,
  }));
}

/** How many more messages of each kind must be taught before a rating is acted on. */
export function stillNeeded({ sources }: Knowledge, taught: Record<Label, number>): Record<Label, number> {
  const needed = (label: Label): number => {
    const known = sources.reduce((sum, { model }) => sum + model.totals(CATEGORY[label]).lessons, 0);
    return Math.max(0, MESSAGES_NEEDED - taught[label] - known);
  };
  return { junk: needed("junk"), good: needed("good") };
}
