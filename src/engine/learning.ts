import type { Knowledge } from "./knowledge";
import { rate, type Scorable } from "./score";
import type { Label, Thresholds } from "./verdict";

export interface LessonOptions extends Thresholds {
  /** The user corrects a wrong or unsure verdict. */
  correction: boolean;
  correctionWeight: number;
}

const MARGIN = 3.5;

/** The weight with which to learn a message: 0 if the model already knows enough. */
export function lessonWeight(
  knowledge: Knowledge,
  analysis: Scorable,
  label: Label,
  options: LessonOptions,
): number {
  if (options.correction) return options.correctionWeight;
  const { score } = rate(knowledge, analysis);
  return (label === "junk" ? score : -score) < MARGIN ? 1 : 0;
}
