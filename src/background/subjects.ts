// The two things that Chaff is taught, junk or good and buckets, behind one face.
import { bucketLessonWeight, scoreBuckets } from "../engine/bucket-score";
import { junkLearner } from "../engine/junk/learner";
import type { Learner } from "../engine/lessons/teach";
import type { Store } from "../store/store";

export { labelOf } from "../engine/verdict";
export type Subject = Learner;

export function junkSubject(store: Store): Subject {
  return junkLearner(store.knowledge, store.settings);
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
