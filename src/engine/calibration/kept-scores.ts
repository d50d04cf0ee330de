// The scores that messages had before they were learned. They show how far a score can be trusted.
import { type LessonId, lessonKey, type ModelName } from "../lesson";

export interface KeptScore extends LessonId {
  score: number;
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
/** The oldest scores came from a model that knew less than today's. */
const OUTDATED_SHARE = 0.2;

/** The scores that a fit should rest on. */
export function recentScores(kept: KeptScores, model: ModelName, category: number): number[] {
  const scores: number[] = [];
  for (const each of kept) {
    if (each.model === model && (each.taught ?? each.assumed) === category) scores.push(each.score);
  }
  return scores.slice(Math.floor(scores.length * OUTDATED_SHARE));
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
  const counts: Record<ModelName, number[]> = { junk: [], buckets: [] };
  const isKept = ({ model, taught, assumed }: KeptScore): boolean => {
    const category = taught ?? assumed;
    if (category === null) return false;
    counts[model][category] = (counts[model][category] ?? 0) + 1;
    return counts[model][category] <= MAX_SCORES_A_CATEGORY;
  };
  return all.reverse().filter(isKept).reverse();
}
