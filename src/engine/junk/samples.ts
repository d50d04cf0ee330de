// Which of the kept scores the fit rests on.

import {
  type KeptScore,
  type KeptScores,
  MAX_SCORES_A_CATEGORY,
  withoutOutdated,
} from "../calibration/kept-scores";
import { CATEGORY, type Label } from "../decision/verdict";

export type Samples = Record<Label, readonly KeptScore[]>;

/** How often the user answers is judged by so many of the latest questions. */
const LATEST_QUESTIONS = 40;
const FEW_STRANGERS = 20;
/** A good label with such a score may be a slip. Past the usual few, the fit gets so many scores for each. */
const SLIP = { score: 2, usual: { count: 2, share: 0.05 }, among: 100 };

/**
 * Scores with a label count. Answers alone would show only Chaff's hardest cases, since nobody confirms a right
 * verdict. So verdicts that stand count too, in the share in which the user answers Chaff's questions: the silence
 * of a user who never answers says nothing.
 */
export function samplesOf(kept: KeptScores): Samples {
  const scores = kept.filter(({ model }) => model === "junk");
  const share = shareOfQuestions(scores, ({ question }) => question === "answered");
  const ofSide = (label: Label): KeptScore[] => {
    let due = 0;
    const counted = scores.filter(({ taught, assumed }) => {
      if (taught !== null || assumed !== CATEGORY[label]) return taught === CATEGORY[label];
      due += share;
      return Math.floor(due) > Math.floor(due - share);
    });
    return ofStrangers(withoutOutdated(counted.slice(-MAX_SCORES_A_CATEGORY)));
  };
  return { junk: ofSide("junk"), good: ofSide("good") };
}

/**
 * The model knows a familiar sender's words, so a fit on such mail would take whatever is new for junk. It only
 * fills in for a user who has had few first messages. Junk that was read and kept by a slip is a first message too,
 * and would be most of them for a user whom no honest stranger writes to. So it also fills in around those.
 */
function ofStrangers(scores: KeptScore[]): KeptScore[] {
  const firsts = scores.filter(({ familiar }) => !familiar);
  const slips = firsts.filter(({ taught, score }) => taught === CATEGORY.good && score > SLIP.score).length;
  const areMany = slips > SLIP.usual.count + SLIP.usual.share * firsts.length;
  let toLeaveOut = scores.length - (areMany ? slips * SLIP.among : FEW_STRANGERS);
  return scores.filter(({ familiar }) => !familiar || toLeaveOut-- <= 0);
}

/** What the user has lately done with unsure mail. `scores` are the junk model's. */
export function shareOfQuestions(scores: KeptScores, counts: (question: KeptScore) => boolean): number {
  const questions = scores.filter(({ question }) => question).slice(-LATEST_QUESTIONS);
  return questions.filter(counts).length / (questions.length + 1);
}
