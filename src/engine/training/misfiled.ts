import type { KeptScore } from "../calibration/kept-scores";
import { type Label, towards } from "../decision/verdict";
import { fitRating } from "../junk/calibration";
import { logOddsOf } from "../junk/log-odds";
import { keptScoreOf } from "./example";
import type { TrainingItem } from "./rounds";

/**
 * How far on the other side a message must lie, in log odds. Good mail must lie further: a newsletter that is
 * wrongly left out makes Chaff lose the next one.
 */
const WRONG_SIDE: Record<Label, number> = { junk: 0.5, good: 1.5 };
const WRONG_SCORE = 1;

/** Whether a message plainly belongs to the other side than where it lies. */
export function contradicts(label: Label, logOdds: number): boolean {
  return towards(label, logOdds) < -WRONG_SIDE[label];
}

/** A first fit can be far out, so the score alone must agree with it. */
function looksMisfiled(label: Label, score: number, logOdds: number): boolean {
  return towards(label, score) < -WRONG_SCORE && contradicts(label, logOdds);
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
