// Keeps the training under the size that the user allows.
import {
  bytesOf,
  cellCount,
  lessonsToForget,
  maxLessons,
  prunedLesson,
  prunedModels,
  prunedSources,
  sizeLimitBytes,
  wordsStillCounted,
} from "../../engine/data/size-limit";
import type { Lesson } from "../../engine/lessons/lesson";
import type { Models } from "../../engine/lessons/models";
import type { Store } from "../store";
import { sourceRow } from "./sources";

export function limitBytes({ settings }: Store): number {
  return sizeLimitBytes(settings);
}

export function entryCount({ lessons, sources }: Store): number {
  return cellCount(lessons.models, sources);
}

export function trainingBytes(store: Store): number {
  const { lessons, words } = store;
  return bytesOf({
    cells: entryCount(store),
    lessons: lessons.count,
    lessonTokens: lessons.ledger.storedTokens,
    words: words.count,
  });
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
  await forgetOldestLessons(store);
  const { database, settings } = store;
  const sources = prunedSources(store.sources, settings);
  const words = await store.words.all();
  const others = { sources, lessons: store.lessons.count, words: words.length };
  let pruned: Models;
  await store.lessons.rewrite(
    (models) => {
      pruned = prunedModels(models, others, settings, now);
      return pruned;
    },
    prunedLesson,
    async () => {
      if (settings.keepWords) await store.words.replaceAll(wordsStillCounted(words, pruned.junk, sources));
      await database.sources.bulkPut(sources.filter((each) => !store.sources.includes(each)).map(sourceRow));
    },
  );
  await store.reload();
}

async function forgetOldestLessons(store: Store): Promise<void> {
  if (store.lessons.count <= maxLessons(store.settings)) return;
  const all: Omit<Lesson, "tokens">[] = [];
  await store.lessons.forEach(({ tokens: _, ...row }) => {
    all.push(row);
  });
  const forgotten = lessonsToForget(all, store.settings);
  await store.lessons.revise(forgotten, (revision) => {
    for (const { model, identity } of forgotten) revision.forget(model, identity);
  });
}
