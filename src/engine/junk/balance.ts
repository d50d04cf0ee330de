import { CATEGORY } from "../decision/verdict";
import type { Model } from "../model/model";
import type { PooledCounts } from "./source-counts";

export { tokenProbability } from "../kernel/evidence-sheet";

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
