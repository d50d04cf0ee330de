// The scores that messages had before they were learned. They show how far a score can be trusted.

import type { Sign } from "../junk/signs";
import { type Lesson, type LessonId, lessonKey } from "../lessons/lesson";

export interface Measurement {
  score: number;
  /** In the bucket model, the bucket that the score speaks for. */
  likeliest?: number;
  /** In the junk model, the signs that the message has, and whether its sender had been met before. */
  signs?: readonly Sign[];
  familiar?: boolean;
}

export interface KeptScore extends LessonId, Measurement {
  /** The category of the message's lesson, if it has one. */
  taught: number | null;
  /** The category that Chaff gave it. That is no label: see `junk/samples.ts`. */
  assumed: number | null;
  /** Chaff was unsure of it. The user has answered, has read and kept it without an answer, or neither. */
  question?: "open" | "answered" | "kept";
}

/** Oldest first. A list is never changed in place, so what is fitted to it can be remembered. */
export type KeptScores = readonly KeptScore[];

/** A message's lesson has a new category, or is gone. */
export type Relabelling = LessonId & { category: number | null; origin?: Lesson["origin"] };

export const MAX_SCORES_A_CATEGORY = 1250;
/** A score without a label is kept while it is among so many of the newest. */
const UNLABELLED_AMONG = 2500;
/** For all buckets together, of which there may be hundreds. */
const MAX_BUCKET_SCORES = 1500;
/** The oldest scores came from a model that knew less than today's. */
const OUTDATED_SHARE = 0.2;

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
  const touched = new Set([...measured, ...offered, ...relabelled].map(({ identity }) => identity));
  const changed = new Map(
    kept.filter(({ identity }) => touched.has(identity)).map((each) => [lessonKey(each), each]),
  );
  const replaced = new Set(measured.map(lessonKey));
  const added = new Set(replaced);
  for (const each of measured) changed.set(lessonKey(each), each);
  for (const each of offered) {
    if (changed.has(lessonKey(each))) continue;
    changed.set(lessonKey(each), each);
    added.add(lessonKey(each));
  }
  for (const each of relabelled) {
    const entry = changed.get(lessonKey(each));
    if (entry) changed.set(lessonKey(each), withLabel(entry, each));
  }
  const all: KeptScore[] = [];
  for (const each of kept) {
    if (!touched.has(each.identity)) all.push(each);
    else if (!replaced.has(lessonKey(each))) all.push(changed.get(lessonKey(each)) as KeptScore);
  }
  for (const key of added) all.push(changed.get(key) as KeptScore);
  return newestOfEachCategory(all);
}

function withLabel(score: KeptScore, { category, origin }: Relabelling): KeptScore {
  const unanswered = score.question === "kept" ? "kept" : "open";
  return {
    ...score,
    taught: category,
    ...(score.question && { question: origin === "user" ? "answered" : unanswered }),
  };
}

/** Labelled scores have places of their own, so that no number of verdicts can push them out. */
function newestOfEachCategory(all: KeptScore[]): KeptScore[] {
  const labelled = [0, 0];
  let [junkScores, bucketScores] = [0, 0];
  const isKept = ({ model, taught, assumed, question }: KeptScore): boolean => {
    if ((taught ?? assumed) === null && !question) return false;
    if (model === "buckets") return ++bucketScores <= MAX_BUCKET_SCORES;
    junkScores++;
    if (taught === null) return junkScores <= UNLABELLED_AMONG;
    labelled[taught] = (labelled[taught] ?? 0) + 1;
    return labelled[taught] <= MAX_SCORES_A_CATEGORY;
  };
  return all.reverse().filter(isKept).reverse();
}
