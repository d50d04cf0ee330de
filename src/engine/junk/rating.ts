import type { Measurement } from "../calibration/kept-scores";
import { CATEGORY, type Label } from "../decision/verdict";
import type { Analysis } from "../tokens/analysis";
import { calibrationOf } from "./calibration";
import type { Calibration, Knowledge } from "./knowledge";
import { logOddsOf, ratingOf } from "./log-odds";
import { type RawScore, rawScore, type Scorable } from "./raw-score";
import { type Sign, signsOf } from "./signs";

export interface Evidence {
  junk: number;
  good: number;
  /** The token's share of the score: above zero towards junk, below zero towards good. */
  pull: number;
}

const MESSAGES_NEEDED = 10;

/** A message as the counts and the signs see it. */
export type Rateable = Scorable & { signs?: readonly Sign[] };

export function rateable({ tokens, qsfKeys, facts }: Analysis): Rateable {
  return { tokens, qsfKeys, signs: signsOf(facts) };
}

/** The rating that a stranger would get: `score` is in log odds of junk, and `rating` the same as a whole percentage. */
export function rate(knowledge: Knowledge, message: Rateable): { score: number; rating: number } {
  const raw = rawScore(knowledge, message);
  const score = logOddsOf({ ...raw, signs: message.signs }, calibrationFor(knowledge, raw));
  return { score, rating: ratingOf(score) };
}

export function calibrationFor({ calibration, scores }: Knowledge, { pooled }: RawScore): Calibration {
  return calibration ?? calibrationOf(scores, pooled.size);
}

/** What is kept of a message for the fit. */
export function measured(score: number, { signs = [], familiar }: Omit<Measurement, "score">): Measurement {
  return { score, ...(signs.length > 0 && { signs }), ...(familiar !== undefined && { familiar }) };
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
