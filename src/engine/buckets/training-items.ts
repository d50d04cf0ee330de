// The messages that a training of the buckets works on.

import type { Lesson } from "../lessons/lesson";
import { MAX_BUCKET_IDS, NO_BUCKET } from "./bucket";
import type { Ranking } from "./ranking";

/** A message, and the bucket whose folder it lies in. Mail left in the inbox has `NO_BUCKET`. */
export interface BucketExample extends Pick<Lesson, "identity" | "tokens" | "category"> {
  /** The message's date. */
  time: number;
}

export interface TrainingItem extends BucketExample {
  weight: number;
  /** An example, and not an earlier lesson that is only scored again. */
  isExample: boolean;
  /** Only its lying in the inbox says that it belongs in no bucket. */
  isPresumed: boolean;
  /** By the model without this message. */
  ranking: Ranking | null;
}

/** Chaff keeps this many messages of the inbox, the newest, as examples of no bucket. */
export const MAX_INBOX_LESSONS = 600;
/** So many of the other earlier lessons are scored again: the newest of each bucket, in equal shares. */
const MAX_RESCORED = 900;

export function isPresumed({ category, origin }: Pick<Lesson, "category" | "origin">): boolean {
  return category === NO_BUCKET && origin === "training";
}

/** Each message once. The user's word stands above a folder's, and a folder's above the inbox's. */
export function openExamples(
  examples: readonly BucketExample[],
  earlier: ReadonlyMap<string, Lesson>,
): { open: TrainingItem[]; overruled: number } {
  const open = new Map<string, TrainingItem>();
  let overruled = 0;
  const inboxLast = ({ category }: BucketExample): number =>
    category === NO_BUCKET ? MAX_BUCKET_IDS : category;
  for (const example of examples.toSorted((a, b) => inboxLast(a) - inboxLast(b))) {
    const { identity, tokens, category, time } = example;
    const isPresumed = category === NO_BUCKET;
    const lesson = earlier.get(identity);
    const stands = lesson && (lesson.origin === "user" || (isPresumed && lesson.category !== NO_BUCKET));
    const first = stands ? lesson : open.get(identity);
    if (!first)
      open.set(identity, {
        identity,
        tokens,
        category,
        time,
        weight: 0,
        isExample: true,
        isPresumed,
        ranking: null,
      });
    else if (first.category !== category && !isPresumed) overruled++;
  }
  return { open: [...open.values()], overruled };
}

/** The earlier lessons that can be scored again, since they kept their tokens. */
export function rescoredAmong(lessons: readonly Lesson[]): TrainingItem[] {
  const share = Math.ceil(MAX_RESCORED / new Set(lessons.map(({ category }) => category)).size);
  const taken = new Map<number, number>();
  return lessons
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.time - a.time)
    .filter((lesson) => {
      if (isPresumed(lesson)) return true;
      const count = (taken.get(lesson.category) ?? 0) + 1;
      taken.set(lesson.category, count);
      return count <= share;
    })
    .map((lesson) => ({ ...lesson, isExample: false, isPresumed: isPresumed(lesson), ranking: null }));
}

/** Oldest first, with each category spread evenly over the whole. */
export function inTrainingOrder(items: readonly TrainingItem[]): TrainingItem[] {
  const byAge = items.toSorted((a, b) => a.time - b.time || (a.identity < b.identity ? -1 : 1));
  return [...new Set(byAge.map(({ category }) => category))]
    .flatMap((id) =>
      byAge
        .filter(({ category }) => category === id)
        .map((item, place, { length }) => ({ item, age: (place + 0.5) / length })),
    )
    .sort((a, b) => a.age - b.age)
    .map(({ item }) => item);
}
