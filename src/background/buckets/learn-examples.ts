import {
  applyBucketPlan,
  type BucketPlan,
  lessonIdsOf,
  planBucketTraining,
} from "../../engine/buckets/training";
import type { BucketExample } from "../../engine/buckets/training-items";
import type { Store } from "../../store/store";
import { runInSlices } from "../training/run-steps";

/** Trains the buckets on one batch of examples, and scores their earlier lessons again. */
export async function learnExamples(
  store: Store,
  examples: readonly BucketExample[],
  onProgress: (done: number) => void = () => undefined,
): Promise<BucketPlan & { taught: number }> {
  const { models } = store.lessons;
  const lessons = await store.lessons.ofModel("buckets");
  const plan = await runInSlices(planBucketTraining(store, lessons, examples), onProgress);
  let taught = 0;
  await store.lessons.revise(lessonIdsOf(plan), (revision) => {
    // A bucket was emptied meanwhile, or other data came in: the plan is for models that are gone.
    if (store.lessons.models === models) taught = applyBucketPlan(revision, plan, Date.now());
  });
  return { ...plan, taught };
}

/** Buckets from before there were kept scores get theirs from their lessons. */
export async function scoreOldLessons(store: Store): Promise<void> {
  const { scores, models } = store.lessons;
  const taught = store.bucketIds.filter((id) => models.buckets.totals(id).lessons > 0);
  const hasScores = scores.some((each) => each.model === "buckets" && each.taught !== null);
  if (taught.length > 1 && !hasScores) await learnExamples(store, []);
}
