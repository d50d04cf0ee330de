import type { Knowledge } from "./knowledge";
import { assess, rate, ratingOf, type Scorable } from "./score";
import { CATEGORY, type Label, type Thresholds, verdictFor } from "./verdict";

export interface LessonOptions extends Thresholds {
  /** The user corrects a wrong or unsure verdict of a model that was ready. */
  correction: boolean;
  correctionWeight: number;
}

/** A message is learned unless its evidence lies this far on its own side. */
const MARGIN = 4.5;
/** A lesson weighs one more for each step by which it falls short of the margin. */
const STEP = 1.7;
const MAX_TRAINING_WEIGHT = 6;
const MAX_CORRECTION_WEIGHT = 32;
/** How far past its threshold a message must score for a near copy to get there too. */
const NEAR_COPY_ROOM = 1;

/** The weight with which to learn a message: 0 if the model already knows enough. */
export function lessonWeight(
  knowledge: Knowledge,
  analysis: Scorable,
  label: Label,
  options: LessonOptions,
): number {
  const { score, evidence, young } = assess(knowledge, analysis);
  // By the evidence and not the score, whose caution would otherwise feed back into the counts.
  const steps = Math.ceil((MARGIN - towards(label, evidence)) / STEP);
  // Mail that is easy to tell apart must still bring the model out of its youth.
  const least = young[label] || !isSafely(label, score, options) ? 1 : 0;
  const weight = Math.min(MAX_TRAINING_WEIGHT, Math.max(least, steps));
  if (!options.correction) return weight;
  return weightThatSticks(knowledge, analysis, label, Math.max(weight, options.correctionWeight), options);
}

function towards(label: Label, score: number): number {
  return label === "junk" ? score : -score;
}

function isSafely(label: Label, score: number, thresholds: Thresholds): boolean {
  return verdictFor(ratingOf(score - towards(label, NEAR_COPY_ROOM)), thresholds) === label;
}

/** Tries ever higher weights, and takes each out of the model again. */
function weightThatSticks(
  knowledge: Knowledge,
  analysis: Scorable,
  label: Label,
  least: number,
  thresholds: Thresholds,
): number {
  const { tokens } = analysis;
  if (tokens.length === 0) return least;
  // More is not always better: a heavy lesson can make a small model lopsided.
  let best = { weight: least, reach: Number.NEGATIVE_INFINITY };
  for (let weight = least; weight <= MAX_CORRECTION_WEIGHT; weight = Math.ceil(weight * 1.4)) {
    knowledge.own.learn(tokens, CATEGORY[label], weight);
    const { score } = rate(knowledge, analysis);
    knowledge.own.unlearn(tokens, CATEGORY[label], weight);
    if (isSafely(label, score, thresholds)) return weight;
    if (towards(label, score) > best.reach) best = { weight, reach: towards(label, score) };
  }
  return best.weight;
}
