// The scores that messages had before they were learned. They show how far a score can be trusted.
import { type LessonId, lessonKey, type ModelName } from "../lessons/lesson";

export interface Measurement {
  score: number;
  /** In the bucket model, the bucket that the score speaks for. */
  likeliest?: number;
}

export interface KeptScore extends LessonId, Measurement {
  /** The category of the message's lesson, if it has one. */
  taught: number | null;
  /** The category that Chaff gave it. That counts as right until the message is taught. */
  assumed: number | null;
}

/** Oldest first. A list is never changed in place, so what is fitted to it can be remembered. */
export type KeptScores = readonly KeptScore[];

/** A message's lesson has a new category, or is gone. */
export type Relabelling = LessonId & { category: number | null };

export const MAX_SCORES_A_CATEGORY = 1250;
/** For all buckets together, of which there may be hundreds. */
const MAX_BUCKET_SCORES = 1500;
/** The oldest scores came from a model that knew less than today's. */
const OUTDATED_SHARE = 0.2;

/** The scores that a fit should rest on. */
export function recentScores(kept: KeptScores, model: ModelName, category: number): number[] {
  const scores: number[] = [];
  for (const each of kept) {
    if (each.model === model && (each.taught ?? each.assumed) === category) scores.push(each.score);
  }
  return withoutOutdated(scores);
}

export function withoutOutdated<Score>(scores: readonly Score[]): Score[] {
  return scores.slice(Math.floor(scores.length * OUTDATED_SHARE));
}

/** Less the scores that speak of this bucket. */
export function withoutBucket(kept: KeptScores, id: number): KeptScores {
  return kept.filter(
    ({ model, likeliest, taught, assumed }) =>
      model !== "buckets" || ![likeliest, taught, assumed].includes(id),
  );
}

/**
 * `measured` scores take the place of earlier ones of their messages. `offered` ones count only for a message
 * that has none, since a later score may come from a model that has learned the message.
 */
export function updatedScores(
  kept: KeptScores,
  changes: { measured?: KeptScores; offered?: KeptScores; relabelled?: readonly Relabelling[] },
): KeptScores {
  const { measured = [], offered = [], relabelled = [] } = changes;
  if (measured.length + offered.length + relabelled.length === 0) return kept;
  const all = new Map(kept.map((each) => [lessonKey(each), each]));
  for (const each of measured) {
    all.delete(lessonKey(each));
    all.set(lessonKey(each), each);
  }
  for (const each of offered) if (!all.has(lessonKey(each))) all.set(lessonKey(each), each);
  for (const each of relabelled) {
    const entry = all.get(lessonKey(each));
    if (entry) all.set(lessonKey(each), { ...entry, taught: each.category });
  }
  return newestOfEachCategory([...all.values()]);
}

function newestOfEachCategory(all: KeptScore[]): KeptScore[] {
  const counts: number[] = [];
  let bucketScores = 0;
  const isKept = ({ model, taught, assumed }: KeptScore): boolean => {
    const category = taught ?? assumed;
    if (category === null) return false;
    if (model === "buckets") return ++bucketScores <= MAX_BUCKET_SCORES;
    counts[category] = (counts[category] ?? 0) + 1;
    return counts[category] <= MAX_SCORES_A_CATEGORY;
  };
  return all.reverse().filter(isKept).reverse();
}
