import { CATEGORY, type Label, type Thresholds, towards } from "../decision/verdict";
import { weightThatSticks } from "../lessons/sticking-weight";
import type { Model } from "../model/model";
import type { Knowledge } from "./knowledge";
import { logOddsAt } from "./log-odds";
import { measured, type Rateable, rate } from "./rating";
import { type RawScore, rawScore } from "./raw-score";

export interface LessonOptions extends Thresholds {
  /** The user corrects a wrong or unsure verdict of a model that was ready. */
  correction: boolean;
  correctionWeight: number;
}

/** A message is learned unless it scores this far on its own side. */
const MARGIN = 4.5;
/** A lesson weighs one more for each step by which it falls short of the margin. */
const STEP = 1.7;
const MAX_TRAINING_WEIGHT = 6;
const MAX_CORRECTION_WEIGHT = 128;
/** Until a side has this much weight, even mail that is easy to tell apart is learned. */
const GROWN_WEIGHT = 60;
/** How far past its threshold a message must score, in log odds, for a near copy to get there too. */
const NEAR_COPY_ROOM = 1;

/** How many steps a message falls short of the margin. Below zero where it is past it. */
export function shortfall({ score }: RawScore, label: Label): number {
  return (MARGIN - towards(label, score)) / STEP;
}

/** The weight with which training learns a message: 0 if the model already knows enough. */
export function trainingWeight(raw: RawScore, label: Label): number {
  const isYoung = raw.pooled[`${label}Weight`] < GROWN_WEIGHT;
  return Math.min(MAX_TRAINING_WEIGHT, Math.max(isYoung ? 1 : 0, Math.ceil(shortfall(raw, label))));
}

/** The weight with which to learn a single message. `knowledgeNow` must count `own`, in whatever role. */
export function lessonWeight(
  own: Model,
  knowledgeNow: () => Knowledge,
  message: Rateable,
  label: Label,
  options: LessonOptions,
): number {
  const threshold = logOddsAt(label === "junk" ? options.junkThreshold : options.unsureThreshold);
  const reachBy = (knowledge: Knowledge): number =>
    towards(label, rate(knowledge, message).score - threshold) - NEAR_COPY_ROOM;
  const before = knowledgeNow();
  const raw = rawScore(before, message);
  const weight = Math.max(trainingWeight(raw, label), reachBy(before) >= 0 ? 0 : 1);
  if (!options.correction) return weight;

  // The message's score is kept with its lesson, and that moves the fit too.
  const category = CATEGORY[label];
  const kept = {
    model: "junk",
    identity: "",
    ...measured(raw.score, message),
    taught: category,
    assumed: null,
  } as const;
  const scores = [...(before.scores ?? []), kept];
  const trial = {
    model: own,
    tokens: message.tokens,
    category,
    reach: () => reachBy({ ...knowledgeNow(), scores }),
  };
  const least = Math.max(weight, options.correctionWeight);
  return weightThatSticks(trial, { least, most: MAX_CORRECTION_WEIGHT, growth: 1.4 });
}
