import type { KeptScore } from "../calibration/kept-scores";
import type { Label } from "../decision/verdict";
import { towards } from "../decision/verdict";
import { fitRating } from "../junk/calibration";
import { logOddsOf } from "../junk/rating";
import { keptScoreOf } from "./example";
import type { TrainingItem } from "./rounds";

/**
 * How far on the other side a message must lie, by its own score and by the fit to all scores. Good mail must lie
 * further: a newsletter that is wrongly left out makes Chaff lose the next one.
 */
const WRONG_SIDE: Record<Label, { score: number; logOdds: number }> = {
  junk: { score: 1, logOdds: 0.5 },
  good: { score: 1, logOdds: 1.5 },
};

/**
 * Whether a message plainly belongs to the other side than where it lies. A lopsided model takes much of its
 * smaller side for the larger, which the fit sees and a score alone does not.
 */
export function looksMisfiled(label: Label, score: number, logOdds: number): boolean {
  return (
    towards(label, score) < -WRONG_SIDE[label].score && towards(label, logOdds) < -WRONG_SIDE[label].logOdds
  );
}

export function misfiledAmong<Item extends TrainingItem>(items: readonly Item[]): Item[] {
  const scoresOf = (label: Label): KeptScore[] =>
    items.filter(({ example }) => example.label === label).map(keptScoreOf);
  const calibration = fitRating({ junk: scoresOf("junk"), good: scoresOf("good") });
  if (!calibration) return [];
  return items.filter((item) =>
    looksMisfiled(item.example.label, item.score, logOddsOf(keptScoreOf(item), calibration)),
  );
}
