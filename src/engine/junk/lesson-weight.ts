import type { KeptScore } from "../calibration/kept-scores";
import { CATEGORY, type Label, type Thresholds, towards, verdictFor } from "../decision/verdict";
import { calibrationOf } from "./calibration";
import type { Knowledge } from "./knowledge";
import { logOddsOf, rate, ratingOf } from "./rating";
import { type RawScore, rawScore, type Scorable } from "./raw-score";

export interface LessonOptions extends Thresholds {
  /** The user corrects a wrong or unsure verdict of a model that was ready. */
  correction: boolean;
  correctionWeight: number;
}

/** A message is learned unless its text and its headers each score this far on its own side. */
const MARGIN = 4.5;
/** Text that scores this far is enough, whatever the headers score. */
const TEXT_ALONE = 11;
/** A lesson weighs one more for each step by which it falls short of the margin. */
const STEP = 1.7;
const MAX_TRAINING_WEIGHT = 6;
const MAX_CORRECTION_WEIGHT = 128;
/** Until a side has this much weight, even mail that is easy to tell apart is learned. */
const GROWN_WEIGHT = 60;
/** How far past its threshold a message must score, in log odds, for a near copy to get there too. */
const NEAR_COPY_ROOM = 1;

/** How many steps a message falls short of the margin. Below zero where it is past it. */
export function shortfall({ text, headers }: RawScore, label: Label): number {
  const byText = towards(label, text);
  // Headers that are alike on both sides never get there, so very plain text will do.
  const byHeaders = Math.max(towards(label, headers ?? text), byText - TEXT_ALONE + MARGIN);
  return (MARGIN - Math.min(byText, byHeaders)) / STEP;
}

/** The weight with which training learns a message: 0 if the model already knows enough. */
export function trainingWeight(raw: RawScore, label: Label): number {
  const isYoung = raw.pooled[`${label}Weight`] < GROWN_WEIGHT;
  return Math.min(MAX_TRAINING_WEIGHT, Math.max(isYoung ? 1 : 0, Math.ceil(shortfall(raw, label))));
}

/** The weight with which to learn a single message. */
export function lessonWeight(
  knowledge: Knowledge,
  message: Scorable,
  label: Label,
  options: LessonOptions,
): number {
  const raw = rawScore(knowledge, message);
  const logOdds = logOddsOf(raw.score, calibrationOf(knowledge.scores, raw.pooled.size));
  const weight = Math.max(trainingWeight(raw, label), isSafely(label, logOdds, options) ? 0 : 1);
  if (!options.correction) return weight;
  // The message's score is kept with its lesson, and that moves the fit too.
  const kept: KeptScore = {
    model: "junk",
    identity: "",
    score: raw.score,
    taught: CATEGORY[label],
    assumed: null,
  };
  const after = { ...knowledge, scores: [...(knowledge.scores ?? []), kept] };
  return weightThatSticks(after, message, label, Math.max(weight, options.correctionWeight), options);
}

function isSafely(label: Label, logOdds: number, thresholds: Thresholds): boolean {
  return verdictFor(ratingOf(logOdds - towards(label, NEAR_COPY_ROOM)), thresholds) === label;
}

/** Tries ever higher weights, and takes each out of the model again. */
function weightThatSticks(
  knowledge: Knowledge,
  message: Scorable,
  label: Label,
  least: number,
  thresholds: Thresholds,
): number {
  const { tokens } = message;
  if (tokens.length === 0) return least;
  // More is not always better: a heavy lesson can make a small model lopsided.
  let best = { weight: least, reach: Number.NEGATIVE_INFINITY };
  for (let weight = least; weight <= MAX_CORRECTION_WEIGHT; weight = Math.ceil(weight * 1.4)) {
    knowledge.own.learn(tokens, CATEGORY[label], weight);
    const { score } = rate(knowledge, message);
    knowledge.own.unlearn(tokens, CATEGORY[label], weight);
    if (isSafely(label, score, thresholds)) return weight;
    if (towards(label, score) > best.reach) best = { weight, reach: towards(label, score) };
  }
  return best.weight;
}
