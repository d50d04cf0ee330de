// What the training weighs, and what of it goes when it passes the size that the user allows.

import type { Lesson, ModelName } from "../lessons/lesson";
import { type LessonTotals, peopleIn, taughtCount } from "../lessons/lesson-store";
import { BYTES_PER_CELL, type Model } from "../model/model";
import { modelBytes, prunedModel, survivingTokens } from "../model/prune";
import { dayOf } from "../time";
import type { Settings } from "./settings";
import type { NamedSource, Word } from "./user-data";

type Models = Record<ModelName, Model>;

const BYTES_PER_TOKEN = Float64Array.BYTES_PER_ELEMENT;
const BYTES_PER_LESSON = 100;
/** In the lesson, and in the record of senders. */
const BYTES_PER_PERSON = 200;
const BYTES_PER_WORD = 40;
/** Pruning goes this far under the limit, so that it is not due again tomorrow. */
const TARGET_SHARE = 0.75;
/** Of the target, at most these shares go to imported and shared counts, and to the lessons' own rows. */
const SOURCES_SHARE = 0.5;
const LESSON_ROWS_SHARE = 0.3;
const STALE_AFTER_DAYS = 180;

export function sizeLimitBytes({ sizeLimitMb }: Settings): number {
  return sizeLimitMb * 1024 * 1024;
}

export function cellCount(models: Models, sources: readonly NamedSource[]): number {
  return [...Object.values(models), ...sourceModels(sources)].reduce((sum, model) => sum + model.cells, 0);
}

export function bytesOf(totals: LessonTotals, { cells, words }: { cells: number; words: number }): number {
  return (
    cells * BYTES_PER_CELL + totals.storedTokens * BYTES_PER_TOKEN + rowBytes(totals) + words * BYTES_PER_WORD
  );
}

/** By how much the lessons' own rows are over their share. */
export function excessOfRows(totals: LessonTotals, settings: Settings): number {
  return rowBytes(totals) - targetBytes(settings) * LESSON_ROWS_SHARE;
}

/** First to go is old training that added no counts, and last what the user said of a message. */
export function lessonsToForget<Row extends Omit<Lesson, "tokens">>(
  lessons: readonly Row[],
  bytes: number,
): Row[] {
  const rank = ({ origin, weight }: Row): number => (origin === "user" ? 2 : Math.sign(weight));
  const forgotten: Row[] = [];
  let left = bytes;
  for (const lesson of lessons.toSorted((a, b) => rank(a) - rank(b) || a.time - b.time)) {
    if (left <= 0) break;
    forgotten.push(lesson);
    left -= BYTES_PER_LESSON + peopleIn(lesson) * BYTES_PER_PERSON;
  }
  return forgotten;
}

function rowBytes(totals: LessonTotals): number {
  return (
    (taughtCount(totals) + (totals.sent ?? 0)) * BYTES_PER_LESSON + (totals.people ?? 0) * BYTES_PER_PERSON
  );
}

export function prunedSources(sources: readonly NamedSource[], settings: Settings): readonly NamedSource[] {
  const share = (targetBytes(settings) * SOURCES_SHARE) / totalBytes(sourceModels(sources), 0);
  if (share >= 1) return sources;
  const shrunk = (model: Model): Model =>
    prunedModel(model, { maxBytes: modelBytes(model, 0) * share, bytesPerCount: 0, today: 0 });
  return sources.map((source) => ({
    ...source,
    model: shrunk(source.model),
    ...(source.bucketModel && { bucketModel: shrunk(source.bucketModel) }),
  }));
}

/** The user's own models, in the room that all else leaves them. */
export function prunedModels(
  models: Models,
  others: { sources: readonly NamedSource[]; lessons: LessonTotals; words: number },
  settings: Settings,
  now: number,
): Models {
  const room = targetBytes(settings) - totalBytes(sourceModels(others.sources), 0) - rowBytes(others.lessons);
  const bytes = totalBytes(Object.values(models), BYTES_PER_TOKEN) + others.words * BYTES_PER_WORD;
  const shrunk = (model: Model): Model =>
    prunedModel(model, {
      maxBytes: modelBytes(model, BYTES_PER_TOKEN) * Math.min(1, room / (bytes || 1)),
      bytesPerCount: BYTES_PER_TOKEN,
      today: dayOf(now),
      staleAfterDays: STALE_AFTER_DAYS,
    });
  return { junk: shrunk(models.junk), buckets: shrunk(models.buckets) };
}

/** The very same lesson if pruning took none of its tokens. */
export function prunedLesson(lesson: Lesson, pruned: Models): Lesson {
  if (lesson.model === "sent") return lesson;
  const tokens = survivingTokens(pruned[lesson.model], lesson.tokens, lesson.category);
  return tokens.length === lesson.tokens.length ? lesson : { ...lesson, tokens };
}

export function wordsStillCounted(
  words: readonly Word[],
  junk: Model,
  sources: readonly NamedSource[],
): Word[] {
  const hashes = Float64Array.from(words, ({ token }) => token);
  const counts = [junk, ...sources.map(({ model }) => model)].map((model) => model.lookUp(hashes, 2));
  return words.filter((_, index) => counts.some((each) => each[2 * index] || each[2 * index + 1]));
}

function targetBytes(settings: Settings): number {
  return sizeLimitBytes(settings) * TARGET_SHARE;
}

function sourceModels(sources: readonly NamedSource[]): Model[] {
  return sources.flatMap(({ model, bucketModel }) => (bucketModel ? [model, bucketModel] : [model]));
}

function totalBytes(models: readonly Model[], bytesPerCount: number): number {
  return models.reduce((sum, model) => sum + modelBytes(model, bytesPerCount), 0);
}
