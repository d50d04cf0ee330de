import {
  bytesOf,
  cellCount,
  lessonsToForget,
  prunedLesson,
  prunedModels,
  prunedSources,
  sizeLimitBytes,
  wordsStillCounted,
} from "../../engine/data/size-limit";
import { modelsFrom } from "../../engine/lessons/models";
import type { Options } from "../options/options";
import type { Contents } from "./contents";

export function withinSizeLimit(contents: Contents, { autoPrune }: Options): Contents {
  const { lessons, sources, words, settings } = contents.data;
  const bytes = bytesOf({
    cells: cellCount(contents.models, sources),
    lessons: lessons.length,
    lessonTokens: lessons.reduce((sum, { tokens }) => sum + tokens.length, 0),
    words: words.length,
  });
  return autoPrune && bytes > sizeLimitBytes(settings) ? pruned(contents) : contents;
}

export function pruned({ data, places }: Contents): Contents {
  const { settings } = data;
  const forgotten = new Set(lessonsToForget(data.lessons, settings));
  const kept = data.lessons.filter((lesson) => !forgotten.has(lesson));
  const sources = [...prunedSources(data.sources, settings)];
  const others = { sources, lessons: kept.length, words: data.words.length };
  const models = prunedModels(modelsFrom(kept), others, settings, Date.now());
  const lessons = kept.map((lesson) => prunedLesson(lesson, models));
  const words = wordsStillCounted(data.words, models.junk, sources);
  return { data: { ...data, lessons, sources, words }, places, models };
}
