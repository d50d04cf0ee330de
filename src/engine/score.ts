import type { Analysis } from "./analysis";
import type { Knowledge } from "./knowledge";
import { pooledCounts } from "./source-counts";
import { balanceOf, groupKey, groupsOf, type Weights } from "./token-evidence";
import { CATEGORY, type Label } from "./verdict";

export type Scorable = Pick<Analysis, "tokens" | "qsfKeys">;

export interface Evidence {
  junk: number;
  good: number;
  /** The token's share of the score: above zero towards junk, below zero towards good. */
  pull: number;
}

const MESSAGES_NEEDED = 10;
/** A side with this little weight halves the score. Until it knows good mail, a model must not be sure. */
const YOUTH: Record<Label, number> = { junk: 3, good: 20 };
/** A side is young until it has this many times that weight. */
const GROWN = 3;
/**
 * A half-grown model is sure of itself, yet takes the kinds of good mail it has not met for junk.
 * Evidence for good counts this much more at that weight of good lessons, and less so on either side.
 */
const GOOD_BIAS = { extra: 0.45, atWeight: 135 };
/** A model may be this lopsided before it is tilted back. */
const USUAL_BALANCE = 1.45;
const MAX_TILT: Record<Label, number> = { junk: 1.15, good: 1.6 };

/** `score` is on the scale of log odds of junk, and `rating` is the same as a whole percentage. */
export function rate(knowledge: Knowledge, analysis: Scorable): { score: number; rating: number } {
  const { score } = assess(knowledge, analysis);
  return { score, rating: ratingOf(score) };
}

export function ratingOf(score: number): number {
  return Math.round(100 / (1 + Math.exp(-score)));
}

export interface Assessment {
  score: number;
  /** The score before any caution. */
  evidence: number;
  /** Whether a side has so little weight that it still holds the score back. */
  young: Record<Label, boolean>;
}

export function assess(knowledge: Knowledge, analysis: Scorable): Assessment {
  const { groups, trust, pooled } = weigh(knowledge, analysis);
  let forJunk = 0;
  let forGood = 0;
  groups.forEach(({ evidence }) => {
    if (evidence > 0) forJunk += evidence;
    else forGood -= evidence;
  });
  return {
    score: forJunk * trust.junk - forGood * trust.good,
    evidence: forJunk - forGood,
    young: { junk: pooled.junkWeight < GROWN * YOUTH.junk, good: pooled.goodWeight < GROWN * YOUTH.good },
  };
}

/** What each token adds to the score, in the order of the tokens. */
export function evidenceOf(knowledge: Knowledge, analysis: Scorable): Evidence[] {
  const { pooled, groups, trust } = weigh(knowledge, analysis);
  return Array.from(analysis.tokens, (_, i) => {
    const junk = pooled.counts[2 * i + CATEGORY.junk] as number;
    const good = pooled.counts[2 * i + CATEGORY.good] as number;
    const { evidence, size } = groups.get(groupKey(junk, good)) ?? { evidence: 0, size: 1 };
    return { junk, good, pull: (evidence * (evidence > 0 ? trust.junk : trust.good)) / size };
  });
}

/** How many more messages of each kind must be taught before a rating is acted on. */
export function stillNeeded({ sources }: Knowledge, taught: Record<Label, number>): Record<Label, number> {
  const needed = (label: Label) => {
    const known = sources.reduce((sum, { model }) => sum + model.totals(CATEGORY[label]).lessons, 0);
    return Math.max(0, MESSAGES_NEEDED - taught[label] - known);
  };
  return { junk: needed("junk"), good: needed("good") };
}

function weigh(knowledge: Knowledge, analysis: Scorable) {
  const pooled = pooledCounts(knowledge, analysis);
  const balance = balanceOf(knowledge.own, pooled);
  return { pooled, groups: groupsOf(pooled.counts, balance), trust: trustIn(pooled, balance) };
}

/** By how much the evidence for each side is multiplied. */
function trustIn({ junkWeight, goodWeight }: Weights, balance: number): Record<Label, number> {
  const maturity = 1 / (1 + YOUTH.junk / (junkWeight + 1) + YOUTH.good / (goodWeight + 1));
  // The side that has learned far more knows more of any message's tokens, and would draw all mail to it.
  const excess = balance / clamp(balance, 1 / USUAL_BALANCE, USUAL_BALANCE);
  const tilt = clamp(excess ** 2, 1 / MAX_TILT.good, MAX_TILT.junk);
  const growth = (goodWeight / GOOD_BIAS.atWeight) ** 2;
  const goodBias = 1 + (GOOD_BIAS.extra * 4 * growth) / (1 + growth) ** 2;
  // A tilt towards good guards against the same fault as the bias, so only the stronger applies.
  const goodTrust = tilt < 1 ? Math.max(goodBias, 1 / tilt) : goodBias / tilt;
  return { junk: maturity * tilt, good: maturity * goodTrust };
}

function clamp(value: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, value));
}
