import { type Label, towards } from "../decision/verdict";
import { fitRating } from "../junk/calibration";
import { logOddsOf } from "../junk/rating";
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
 * The examples that plainly belong to the other side. A lopsided model takes much of its smaller side for
 * the larger, which the fit sees and a score alone does not.
 */
export function misfiledAmong<Item extends TrainingItem>(items: readonly Item[]): Item[] {
  const scoresOf = (label: Label): number[] =>
    items.filter(({ example }) => example.label === label).map(({ score }) => score);
  const line = fitRating(scoresOf("junk"), scoresOf("good"));
  if (!line) return [];
  return items.filter(
    ({ example: { label }, score }) =>
      towards(label, score) < -WRONG_SIDE[label].score &&
      towards(label, logOddsOf(score, line)) < -WRONG_SIDE[label].logOdds,
  );
}
