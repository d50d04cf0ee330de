import {
  applyBucketPlan,
  type BucketPlan,
  lessonIdsOf,
  planBucketTraining,
} from "../../engine/buckets/training";
import type { BucketExample } from "../../engine/buckets/training-items";
import type { Pipeline } from "../pipeline";
import { runInSlices } from "./run-steps";

/** Trains the buckets on one batch of examples, and scores their earlier lessons again. */
export async function learnExamples(
  pipeline: Pipeline,
  examples: readonly BucketExample[],
  onProgress: (done: number) => void = () => undefined,
): Promise<BucketPlan & { taught: number }> {
  const { records, clock } = pipeline;
  const { models } = records.lessons;
  const lessons = await records.lessons.ofModel("buckets");
  const plan = await runInSlices(pipeline, planBucketTraining(records, lessons, examples), onProgress);
  let taught = 0;
  await records.lessons.revise(lessonIdsOf(plan), (revision) => {
    // A bucket was emptied meanwhile, or other data came in: the plan is for models that are gone.
    if (records.lessons.models === models) taught = applyBucketPlan(revision, plan, clock.now());
  });
  return { ...plan, taught };
}

/** Buckets from before there were kept scores get theirs from their lessons. */
export async function scoreOldLessons(pipeline: Pipeline): Promise<void> {
  const { scores, models } = pipeline.records.lessons;
  const taught = pipeline.records.bucketIds.filter((id) => models.buckets.totals(id).lessons > 0);
  const hasScores = scores.some((each) => each.model === "buckets" && each.taught !== null);
  if (taught.length > 1 && !hasScores) await learnExamples(pipeline, []);
}
