import type { Model } from "./model";
import type { PooledCounts } from "./source-counts";
import { CATEGORY } from "./verdict";

/** How many sightings the belief is worth that a token says nothing. */
const PRIOR_STRENGTH = 0.8;
/** Tokens with the very same counts mostly came from the same messages, so n of them count as n^this. */
const ECHO_EXPONENT = 0.65;
/** Brings summed evidence to the scale of log odds. */
const SCALE = 1.6;
/** The weight of lessons at which a side's own message length is half believed. */
const LENGTH_PRIOR = 10;

export type Weights = Pick<PooledCounts, "junkWeight" | "goodWeight">;

/** Junk counts times this and good counts divided by it are as if both sides had learned as much text. */
export function balanceOf(own: Model, { junkWeight, goodWeight }: Weights): number {
  const junk = own.totals(CATEGORY.junk);
  const good = own.totals(CATEGORY.good);
  const usualLength = (junk.tokens + good.tokens + 1) / (junk.weight + good.weight + 1);
  const junkLength = (junk.tokens + LENGTH_PRIOR * usualLength) / (junk.weight + LENGTH_PRIOR);
  const goodLength = (good.tokens + LENGTH_PRIOR * usualLength) / (good.weight + LENGTH_PRIOR);
  return Math.sqrt(((goodWeight + 1) * goodLength) / ((junkWeight + 1) * junkLength));
}

/** The chance that a message with this token is junk, were both kinds equally common. */
export function tokenProbability(junk: number, good: number, balance: number): number {
  return (PRIOR_STRENGTH / 2 + junk * balance) / (PRIOR_STRENGTH + junk * balance + good / balance);
}

/** Those of a message's tokens that have the same counts. */
export interface Group {
  junk: number;
  good: number;
  size: number;
  /** What they tell together: above zero for junk, below zero for good. */
  evidence: number;
}

export function groupKey(junk: number, good: number): number {
  return junk * 2 ** 20 + good;
}

/** The evidence in a message's known tokens, by `groupKey`. */
export function groupsOf(counts: PooledCounts["counts"], balance: number): Map<number, Group> {
  const { junk: junkAt, good: goodAt } = CATEGORY;
  const groups = new Map<number, Group>();
  for (let at = 0, end = counts.length; at < end; at += 2) {
    const junk = counts[at + junkAt] as number;
    const good = counts[at + goodAt] as number;
    if (junk === 0 && good === 0) continue;
    const key = groupKey(junk, good);
    const group = groups.get(key);
    if (group) group.size++;
    else groups.set(key, { junk, good, size: 1, evidence: 0 });
  }
  // Unknown tokens count here too: the more of a message is new, the less its known part decides.
  const scale = SCALE / Math.sqrt(counts.length / 2);
  groups.forEach((group) => {
    const p = tokenProbability(group.junk, group.good, balance);
    group.evidence = scale * group.size ** ECHO_EXPONENT * Math.log(p / (1 - p)) * Math.abs(2 * p - 1);
  });
  return groups;
}
