// Training the buckets from sorted mail: the one code behind the add-on and `evaluate`.

import { type KeptScore, updatedScores } from "../calibration/kept-scores";
import type { Lesson, LessonId } from "../lessons/lesson";
import type { Revision } from "../lessons/revision";
import { Model } from "../model/model";
import type { Steps } from "../training/example";
import { NO_BUCKET } from "./bucket";
import type { BucketContext } from "./counts";
import { measurementOf, trainingWeight } from "./learner";
import { rankBuckets } from "./ranking";
import type { BucketOutcome } from "./self-test";
import { categoryOf } from "./sort";
import {
  type BucketExample,
  inTrainingOrder,
  isPresumed,
  MAX_INBOX_LESSONS,
  openExamples,
  rescoredAmong,
  type TrainingItem,
} from "./training-items";
import { unfiledAmong } from "./unfiled";

export interface BucketPlan {
  /** The examples to learn, and earlier lessons with new scores. */
  items: TrainingItem[];
  /** Inbox mail that is no example of no bucket: it looks unfiled, or has made way for newer mail. */
  unfiled: TrainingItem[];
  retired: Lesson[];
  /** Where each example would go, had it not been learned. */
  outcomes: BucketOutcome[];
  /** Left out, as the user has said otherwise of them, or as they lie in two buckets' folders. */
  overruled: number;
  /** The identities of a bucket's examples that are still not filed there. */
  disputed: string[];
  rounds: number;
}

/** Unfiled mail vouches for other unfiled mail, so taking some out shows more. */
const MAX_SEARCHES_FOR_UNFILED = 5;

/** Works out what to learn, on a copy of the model. `lessons` are all that the bucket model has. */
export function* planBucketTraining(
  present: BucketContext & { settings: { trainingRounds: number } },
  lessons: readonly Lesson[],
  examples: readonly BucketExample[],
): Steps<BucketPlan> {
  const { bucketIds, settings } = present;
  const { buffer, ...rest } = present.bucketModels.own.snapshot();
  const own = new Model({ ...rest, buffer: buffer.slice(0) });
  const context = { bucketIds, settings, bucketModels: { ...present.bucketModels, own } };
  const earlier = new Map(lessons.map((lesson) => [lesson.identity, lesson]));
  const { open, overruled } = openExamples(examples, earlier);
  for (const { identity } of open) {
    takeOut(own, earlier.get(identity));
    earlier.delete(identity);
  }
  const retired = [...earlier.values()]
    .filter(isPresumed)
    .sort((a, b) => b.time - a.time)
    .slice(Math.max(0, MAX_INBOX_LESSONS - open.filter((each) => each.isPresumed).length));
  for (const lesson of retired) {
    takeOut(own, lesson);
    earlier.delete(lesson.identity);
  }
  let items = inTrainingOrder([...open, ...rescoredAmong([...earlier.values()])]);

  const allSteps = items.length * (settings.trainingRounds + MAX_SEARCHES_FOR_UNFILED + 2);
  let steps = 0;
  function* forEach(visit: (item: TrainingItem) => void): Steps<void> {
    for (const item of items) {
      visit(item);
      yield ++steps / allSteps;
    }
  }

  let rounds = 0;
  for (let learned = 1; learned > 0 && rounds < settings.trainingRounds; rounds++) {
    learned = 0;
    yield* forEach((item) => {
      if (item.weight > 0) return;
      item.weight = trainingWeight(context, item.tokens, item.category);
      add(own, item);
      learned += item.weight;
    });
  }
  const unfiled: TrainingItem[] = [];
  for (let searches = 0; ; searches++) {
    yield* forEach((item) => {
      takeOut(own, item);
      item.ranking = rankBuckets(context, item.tokens);
      add(own, item);
    });
    const found = new Set(searches < MAX_SEARCHES_FOR_UNFILED ? unfiledAmong(items, bucketIds) : []);
    if (found.size === 0) break;
    for (const item of found) takeOut(own, item);
    unfiled.push(...found);
    items = items.filter((item) => !found.has(item));
  }

  const models = context.bucketModels;
  models.scores = updatedScores(models.scores ?? [], {
    measured: items.flatMap((item) => keptScoreOf(item) ?? []),
    relabelled: [...unfiled, ...retired].map(({ identity }) => ({
      model: "buckets",
      identity,
      category: null,
    })),
  });
  const disputed: string[] = [];
  yield* forEach(({ identity, isExample, tokens, category }) => {
    if (isExample && category !== NO_BUCKET && categoryOf(rankBuckets(context, tokens), models) !== category)
      disputed.push(identity);
  });
  const outcomes = items
    .filter(({ isExample }) => isExample)
    .map(({ category, ranking }) => ({ category, filedAs: categoryOf(ranking, models) }));
  return { items, unfiled, retired, outcomes, overruled, disputed, rounds };
}

/** Carries out a plan. Returns how many messages were new to their bucket. */
export function applyBucketPlan(revision: Revision, plan: BucketPlan, now: number): number {
  for (const { identity } of [...plan.unfiled, ...plan.retired]) {
    const lesson = revision.get("buckets", identity);
    if (lesson && isPresumed(lesson)) revision.remove("buckets", identity);
  }
  let taught = 0;
  for (const item of plan.items) {
    const { identity, tokens, category, weight } = item;
    // The user may have taught a message, or taken its lesson back, while the plan was being made.
    const lesson = revision.get("buckets", identity);
    if (item.isExample ? lesson?.origin === "user" : lesson?.category !== category) continue;
    if (item.isExample) {
      if (lesson?.category !== category && !item.isPresumed) taught++;
      // A lesson from the inbox has its message's date, which shows how far the inbox has been read.
      const time = item.isPresumed ? Math.max(0, Math.min(now, item.time || 0)) : now;
      revision.put({ model: "buckets", identity, tokens, category, weight, origin: "training", time });
    }
    const score = keptScoreOf(item);
    if (score) revision.replaceScore(score);
  }
  return taught;
}

/** The lessons that carrying out a plan touches. */
export function lessonIdsOf({ items, unfiled, retired }: BucketPlan): LessonId[] {
  return [...items, ...unfiled, ...retired].map(({ identity }) => ({ model: "buckets", identity }));
}

function keptScoreOf({ identity, category, ranking }: TrainingItem): KeptScore | null {
  const measurement = measurementOf(ranking);
  return measurement && { model: "buckets", identity, ...measurement, taught: category, assumed: null };
}

function add(model: Model, { tokens, category, weight }: TrainingItem): void {
  if (weight > 0) model.learn(tokens, category, weight);
}

function takeOut(model: Model, lesson: TrainingItem | Lesson | undefined): void {
  if (lesson?.weight) model.unlearn(lesson.tokens, lesson.category, lesson.weight);
}
