import type { Analysis } from "./analysis";
import type { Knowledge } from "./knowledge";
import type { Model } from "./model";
import { pooledCounts } from "./source-counts";
import { CATEGORY, type Label } from "./verdict";

export type Scorable = Pick<Analysis, "tokens" | "qsfKeys">;

export interface Evidence {
  junk: number;
  good: number;
  /** The token's share of the score: above zero towards junk, below zero towards good. */
  pull: number;
}

const MESSAGES_NEEDED = 10;

function probability(junk: number, good: number, junkWeight: number, goodWeight: number): number {
  if (junk + good === 0) return 0.5;
  const junkRate = junk / Math.max(junkWeight, 1);
  const share = junkRate / (junkRate + good / Math.max(goodWeight, 1));
  return (0.3 + (junk + good) * share) / (0.6 + junk + good);
}

export function junkProbability(model: Model, junk: number, good: number): number {
  return probability(junk, good, model.totals(CATEGORY.junk).weight, model.totals(CATEGORY.good).weight);
}

export function evidenceOf(knowledge: Knowledge, analysis: Scorable): Evidence[] {
  const { tokens } = analysis;
  const { counts, junkWeight, goodWeight } = pooledCounts(knowledge, analysis);
  return Array.from(tokens, (_, i) => {
    const junk = counts[2 * i + CATEGORY.junk] as number;
    const good = counts[2 * i + CATEGORY.good] as number;
    const p = probability(junk, good, junkWeight, goodWeight);
    return { junk, good, pull: (Math.log(p / (1 - p)) * Math.abs(2 * p - 1)) / Math.sqrt(tokens.length) };
  });
}

export function rate(knowledge: Knowledge, analysis: Scorable): { score: number; rating: number } {
  const score = evidenceOf(knowledge, analysis).reduce((sum, { pull }) => sum + pull, 0);
  return { score, rating: Math.floor(100 / (1 + Math.exp(-score))) };
}

/** How many more messages of each kind must be taught before a rating is acted on. */
export function stillNeeded({ sources }: Knowledge, taught: Record<Label, number>): Record<Label, number> {
  const needed = (label: Label) => {
    const known = sources.reduce((sum, { model }) => sum + model.totals(CATEGORY[label]).lessons, 0);
    return Math.max(0, MESSAGES_NEEDED - taught[label] - known);
  };
  return { junk: needed("junk"), good: needed("good") };
}
