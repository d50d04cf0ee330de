import type { Knowledge } from "./knowledge";
import { plainScore, rate, ratingOf, type Scorable, stillNeeded } from "./score";
import { CATEGORY, type Label, type Thresholds, verdictFor } from "./verdict";

export interface LessonOptions extends Thresholds {
  /** The user corrects a wrong or unsure verdict. */
  correction: boolean;
  correctionWeight: number;
}

/** A message is learned unless it scores this far on its own side. */
const MARGIN = 4.5;
/** A lesson weighs one more for each step by which it falls short of the margin. */
const STEP = 1.7;
const MAX_TRAINING_WEIGHT = 6;
const MAX_CORRECTION_WEIGHT = 32;
/** How far past the threshold a correction carries its message, so that a near copy gets there too. */
const NEAR_COPY_ROOM = 1;

/** The weight with which to learn a message: 0 if the model already knows enough. */
export function lessonWeight(
  knowledge: Knowledge,
  analysis: Scorable,
  label: Label,
  options: LessonOptions,
): number {
  const shortfall = MARGIN - towards(label, plainScore(knowledge, analysis));
  const weight = Math.min(MAX_TRAINING_WEIGHT, Math.max(0, Math.ceil(shortfall / STEP)));
  if (!options.correction) return weight;
  return weightThatSticks(knowledge, analysis, label, Math.max(weight, options.correctionWeight), options);
}

function towards(label: Label, score: number): number {
  return label === "junk" ? score : -score;
}

/** Tries ever higher weights, and takes each out of the model again. */
function weightThatSticks(
  knowledge: Knowledge,
  analysis: Scorable,
  label: Label,
  least: number,
  thresholds: Thresholds,
): number {
  const { own } = knowledge;
  const needed = stillNeeded(knowledge, {
    junk: own.totals(CATEGORY.junk).weight,
    good: own.totals(CATEGORY.good).weight,
  });
  // A model that gives no verdicts yet has none to correct, and would be lopsided for long.
  if (needed.junk + needed.good > 0 || analysis.tokens.length === 0) return least;
  for (let weight = least; weight < MAX_CORRECTION_WEIGHT; weight = Math.ceil(weight * 1.4)) {
    own.learn(analysis.tokens, CATEGORY[label], weight);
    const { score } = rate(knowledge, analysis);
    own.unlearn(analysis.tokens, CATEGORY[label], weight);
    if (verdictFor(ratingOf(score - towards(label, NEAR_COPY_ROOM)), thresholds) === label) return weight;
  }
  return MAX_CORRECTION_WEIGHT;
}
