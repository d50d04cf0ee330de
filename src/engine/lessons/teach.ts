import type { Measurement } from "../calibration/kept-scores";
import { senderOf } from "../senders/sender";
import type { Analysis } from "../tokens/analysis";
import { type Lesson, type ModelName, outranks } from "./lesson";
import type { Revision } from "./revision";

/** What teaching needs of a model: the junk model and the buckets each have one. */
export interface Learner {
  model: ModelName;
  /** Whether the model, as it is now, would not put the message in that category. */
  errs(analysis: Analysis, category: number): boolean;
  weigh(analysis: Analysis, category: number, correction: boolean): number;
  /** The score to keep for a message that is about to be learned, if it has one. */
  score(analysis: Analysis): Measurement | null;
}

export interface Teaching extends Pick<Lesson, "category" | "origin" | "time"> {
  /** The model gives verdicts, so a message that it gets wrong is a correction and is made to stick. */
  judging: boolean;
}

/** Teaches one message. Teaching it the same again changes nothing, and another category relabels it. */
export function teachMessage(
  revision: Revision,
  learner: Learner,
  analysis: Analysis,
  { category, origin, time, judging }: Teaching,
): void {
  const { model } = learner;
  const { identity, tokens } = analysis;
  const earlier = revision.get(model, identity);
  const sender = model === "junk" ? senderOf(analysis.facts) : undefined;
  if (earlier && outranks(earlier, { origin })) return;
  if (earlier?.category === category) {
    if (earlier.origin === "user" && (earlier.sender || !sender)) return;
    if (!judging || !learner.errs(analysis, category)) {
      revision.put({ ...earlier, origin, time, sender });
      return;
    }
  }
  revision.remove(model, identity);
  const measurement = learner.score(analysis);
  if (measurement) revision.offerScore({ model, identity, ...measurement, taught: category, assumed: null });
  const weight = learner.weigh(analysis, category, judging && learner.errs(analysis, category));
  revision.put({ model, identity, tokens, category, weight, origin, time, sender });
}
