// Keeps the training under the size that the user allows.
import { dayOf, type Lesson } from "../engine/lesson";
import { BYTES_PER_CELL, type Model } from "../engine/model";
import { modelBytes, prunedModel, survivingTokens } from "../engine/prune";
import type { NamedSource } from "../engine/user-data";
import { MODEL_NAMES, type Models } from "./model-pages";
import type { LessonId } from "./revision";
import { sourceRow } from "./sources";
import type { Store } from "./store";

const BYTES_PER_TOKEN = Float64Array.BYTES_PER_ELEMENT;
const BYTES_PER_LESSON = 100;
const BYTES_PER_WORD = 40;
/** Pruning goes this far under the limit, so that it is not due again tomorrow. */
const TARGET_SHARE = 0.75;
/** Of the target, at most these shares go to imported and shared counts, and to the lessons' own rows. */
const SOURCES_SHARE = 0.5;
const LESSON_ROWS_SHARE = 0.3;
const STALE_AFTER_DAYS = 180;

export function limitBytes({ settings }: Store): number {
  return settings.sizeLimitMb * 1024 * 1024;
}

export function entryCount(store: Store): number {
  return [...ownModels(store), ...sourceModels(store.sources)].reduce((sum, model) => sum + model.cells, 0);
}

export function trainingBytes(store: Store): number {
  const { lessons, words } = store;
  return (
    entryCount(store) * BYTES_PER_CELL +
    lessons.ledger.storedTokens * BYTES_PER_TOKEN +
    lessons.count * BYTES_PER_LESSON +
    words.count * BYTES_PER_WORD
  );
}

/** Returns whether it had to. */
export async function pruneIfTooLarge(store: Store, now: number): Promise<boolean> {
  const tooLarge = trainingBytes(store) > limitBytes(store);
  if (tooLarge) await prune(store, now);
  return tooLarge;
}

export function prune(store: Store, now: number): Promise<void> {
  return store.configuring(() => shrink(store, now));
}

async function shrink(store: Store, now: number): Promise<void> {
  const target = limitBytes(store) * TARGET_SHARE;
  await forgetOldestLessons(store, Math.floor((target * LESSON_ROWS_SHARE) / BYTES_PER_LESSON));

  const sources = fittedSources(store.sources, target * SOURCES_SHARE);
  const room = target - totalBytes(sourceModels(sources), 0) - store.lessons.count * BYTES_PER_LESSON;
  const words = await store.words.all();
  const { database } = store;
  let pruned: Models;
  await store.lessons.rewrite(
    (models) => {
      const bytes = totalBytes(Object.values(models), BYTES_PER_TOKEN) + words.length * BYTES_PER_WORD;
      const shrunk = (model: Model): Model =>
        prunedModel(model, {
          maxBytes: modelBytes(model, BYTES_PER_TOKEN) * Math.min(1, room / (bytes || 1)),
          bytesPerCount: BYTES_PER_TOKEN,
          today: dayOf(now),
          staleAfterDays: STALE_AFTER_DAYS,
        });
      pruned = { junk: shrunk(models.junk), buckets: shrunk(models.buckets) };
      return pruned;
    },
    (lesson, models) => {
      const tokens = survivingTokens(models[lesson.model], lesson.tokens, lesson.category);
      return tokens.length === lesson.tokens.length ? lesson : { ...lesson, tokens };
    },
    async () => {
      const hashes = Float64Array.from(words, ({ token }) => token);
      const counts = [pruned.junk, ...sources.map(({ model }) => model)].map((model) =>
        model.lookUp(hashes, 2),
      );
      const isCounted = (index: number): boolean =>
        counts.some((each) => each[2 * index] || each[2 * index + 1]);
      if (store.settings.keepWords)
        await store.words.replaceAll(words.filter((_, index) => isCounted(index)));
      await database.sources.bulkPut(sources.filter((each) => !store.sources.includes(each)).map(sourceRow));
    },
  );
  await store.reload();
}

/** First to go is old training that added no counts, and last what the user said of a message. */
async function forgetOldestLessons(store: Store, keep: number): Promise<void> {
  if (store.lessons.count <= keep) return;
  const rank = ({ origin, weight }: Lesson): number => (origin === "user" ? 2 : Math.sign(weight));
  const all: (LessonId & { rank: number; time: number })[] = [];
  await store.lessons.forEach((lesson) => {
    all.push({ model: lesson.model, identity: lesson.identity, rank: rank(lesson), time: lesson.time });
  });
  const forgotten = all.sort((a, b) => a.rank - b.rank || a.time - b.time).slice(0, all.length - keep);
  await store.lessons.revise(forgotten, (revision) => {
    for (const { model, identity } of forgotten) revision.remove(model, identity);
  });
}

function fittedSources(sources: readonly NamedSource[], maxBytes: number): readonly NamedSource[] {
  const share = maxBytes / totalBytes(sourceModels(sources), 0);
  if (share >= 1) return sources;
  const shrunk = (model: Model): Model =>
    prunedModel(model, { maxBytes: modelBytes(model, 0) * share, bytesPerCount: 0, today: 0 });
  return sources.map((source) => ({
    ...source,
    model: shrunk(source.model),
    ...(source.bucketModel && { bucketModel: shrunk(source.bucketModel) }),
  }));
}

function ownModels({ lessons }: Store): Model[] {
  return MODEL_NAMES.map((name) => lessons.models[name]);
}

function sourceModels(sources: readonly NamedSource[]): Model[] {
  return sources.flatMap(({ model, bucketModel }) => (bucketModel ? [model, bucketModel] : [model]));
}

function totalBytes(models: readonly Model[], bytesPerCount: number): number {
  return models.reduce((sum, model) => sum + modelBytes(model, bytesPerCount), 0);
}
