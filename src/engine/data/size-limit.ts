// What the training weighs, and what of it goes when it passes the size that the user allows.
import { dayOf, type Lesson, type ModelName } from "../lessons/lesson";
import { BYTES_PER_CELL, type Model } from "../model/model";
import { modelBytes, prunedModel, survivingTokens } from "../model/prune";
import type { Settings } from "./settings";
import type { NamedSource, Word } from "./user-data";

type Models = Record<ModelName, Model>;

const BYTES_PER_TOKEN = Float64Array.BYTES_PER_ELEMENT;
const BYTES_PER_LESSON = 100;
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

export function bytesOf(counts: Record<"cells" | "lessons" | "lessonTokens" | "words", number>): number {
  return (
    counts.cells * BYTES_PER_CELL +
    counts.lessonTokens * BYTES_PER_TOKEN +
    counts.lessons * BYTES_PER_LESSON +
    counts.words * BYTES_PER_WORD
  );
}

export function maxLessons(settings: Settings): number {
  return Math.floor((targetBytes(settings) * LESSON_ROWS_SHARE) / BYTES_PER_LESSON);
}

/** First to go is old training that added no counts, and last what the user said of a message. */
export function lessonsToForget<Row extends Omit<Lesson, "tokens">>(
  lessons: readonly Row[],
  settings: Settings,
): Row[] {
  const rank = ({ origin, weight }: Row): number => (origin === "user" ? 2 : Math.sign(weight));
  const excess = Math.max(0, lessons.length - maxLessons(settings));
  return lessons.toSorted((a, b) => rank(a) - rank(b) || a.time - b.time).slice(0, excess);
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
  others: { sources: readonly NamedSource[]; lessons: number; words: number },
  settings: Settings,
  now: number,
): Models {
  const room =
    targetBytes(settings) - totalBytes(sourceModels(others.sources), 0) - others.lessons * BYTES_PER_LESSON;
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
