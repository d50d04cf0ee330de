// The two things that Chaff is taught, junk or good and buckets, behind one face.
import type { Analysis } from "../engine/analysis";
import { bucketLessonWeight, scoreBuckets } from "../engine/bucket-score";
import type { Knowledge } from "../engine/knowledge";
import { lessonWeight } from "../engine/learning";
import type { ModelName } from "../engine/lesson";
import { rate } from "../engine/score";
import { CATEGORY, type Label, verdictFor } from "../engine/verdict";
import type { Store } from "../store/store";

export interface Subject {
  model: ModelName;
  /** Whether the model, as it is now, would not put the message in that category. */
  errs(analysis: Analysis, category: number): boolean;
  weigh(analysis: Analysis, category: number, correction: boolean): number;
}

export function labelOf(category: number): Label {
  return category === CATEGORY.junk ? "junk" : "good";
}

/** `scratch` stands in for the real model. */
export function junkSubject(store: Store, scratch?: Knowledge): Subject {
  const knowledge = (): Knowledge => scratch ?? store.knowledge;
  return {
    model: "junk",
    errs: (analysis, category) =>
      verdictFor(rate(knowledge(), analysis).rating, store.settings) !== labelOf(category),
    weigh: (analysis, category, correction) => {
      const { correctionWeight, junkThreshold, unsureThreshold } = store.settings;
      const options = { correction, correctionWeight, junkThreshold, unsureThreshold };
      return lessonWeight(knowledge(), analysis, labelOf(category), options);
    },
  };
}

export function bucketSubject(store: Store): Subject {
  return {
    model: "buckets",
    errs: ({ tokens }, id) =>
      scoreBuckets(store.bucketModels, store.bucketIds, tokens, store.settings).bucketId !== id,
    weigh: ({ tokens }, id, correction) => {
      const { bucketModels, bucketIds, settings } = store;
      const options = { correction, correctionWeight: settings.correctionWeight };
      return bucketLessonWeight(bucketModels, bucketIds, tokens, id, settings, options);
    },
  };
}
