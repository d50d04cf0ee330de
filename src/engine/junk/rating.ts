import type { Measurement } from "../calibration/kept-scores";
import { CATEGORY, type Label } from "../decision/verdict";
import type { DeceitSign } from "../senders/deceit";
import type { Analysis } from "../tokens/analysis";
import { calibrationOf } from "./calibration";
import type { Calibration, Knowledge } from "./knowledge";
import { type RawScore, rawScore, type Scorable } from "./raw-score";
import { STARTING_WORTHS } from "./sign-worths";

export interface Evidence {
  junk: number;
  good: number;
  /** The token's share of the score: above zero towards junk, below zero towards good. */
  pull: number;
}

const MESSAGES_NEEDED = 10;

/** A message as the counts and the signs of deceit see it. */
export type Rateable = Scorable & { signs?: readonly DeceitSign[] };

export function rateable({ tokens, qsfKeys, facts }: Analysis): Rateable {
  return { tokens, qsfKeys, signs: facts.signs };
}

/** The rating that a stranger would get: `score` is in log odds of junk, and `rating` the same as a whole percentage. */
export function rate(knowledge: Knowledge, message: Rateable): { score: number; rating: number } {
  const raw = rawScore(knowledge, message);
  const score = logOddsOf({ score: raw.score, signs: message.signs }, calibrationFor(knowledge, raw));
  return { score, rating: ratingOf(score) };
}

export function calibrationFor({ calibration, scores }: Knowledge, { pooled }: RawScore): Calibration {
  return calibration ?? calibrationOf(scores, pooled.size);
}

export function logOddsOf(
  { score, signs = [] }: Measurement,
  { slope, offset, worths = STARTING_WORTHS }: Calibration,
): number {
  return signs.reduce((sum, sign) => sum + worths[sign], slope * score + offset);
}

/** What is kept of a message for the fit. */
export function measured(score: number, signs: readonly DeceitSign[] = []): Measurement {
  return signs.length > 0 ? { score, signs } : { score };
}

/** The least log odds that round to this rating. */
export function logOddsAt(rating: number): number {
  return Math.log(Math.max(0.01, rating - 0.5) / (100.5 - rating));
}

export function ratingOf(logOdds: number): number {
  return Math.round(100 / (1 + Math.exp(-logOdds)));
}

/** What each token adds to the score of a message that has none, in the order of the tokens. */
export function evidenceOf(knowledge: Knowledge, message: Scorable): Evidence[] {
  const pulls = new Float64Array(message.tokens.length);
  const raw = rawScore(knowledge, message, pulls);
  const { pooled } = raw;
  const { slope } = calibrationFor(knowledge, raw);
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

export function isReady(knowledge: Knowledge, taught: Record<Label, number>): boolean {
  const { junk, good } = stillNeeded(knowledge, taught);
  return junk + good === 0;
}
