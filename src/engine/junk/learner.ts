import { CATEGORY, labelOf, type Verdict, verdictFor } from "../decision/verdict";
import type { Revision } from "../lessons/revision";
import type { Learner } from "../lessons/teach";
import type { Analysis } from "../tokens/analysis";
import type { Knowledge } from "./knowledge";
import { type LessonOptions, lessonWeight } from "./lesson-weight";
import { rate } from "./rating";
import { rawScore } from "./raw-score";

export type JunkSettings = Omit<LessonOptions, "correction">;

export function junkLearner(knowledge: Knowledge, settings: JunkSettings): Learner {
  const { correctionWeight, junkThreshold, unsureThreshold } = settings;
  return {
    model: "junk",
    errs: (analysis, category) =>
      verdictFor(rate(knowledge, analysis).rating, settings) !== labelOf(category),
    weigh(analysis, category, correction) {
      const options = { correction, correctionWeight, junkThreshold, unsureThreshold };
      return lessonWeight(knowledge, analysis, labelOf(category), options);
    },
    score: (analysis) => ({ score: rawScore(knowledge, analysis).score }),
  };
}

/** The model's verdict on new mail counts as right until it is corrected. It teaches no tokens. */
export function keepVerdict(
  revision: Revision,
  knowledge: Knowledge,
  analysis: Analysis,
  verdict: Verdict,
): void {
  const { identity } = analysis;
  if (verdict === "unsure" || revision.get("junk", identity)) return;
  const { score } = rawScore(knowledge, analysis);
  revision.offerScore({ model: "junk", identity, score, taught: null, assumed: CATEGORY[verdict] });
}
