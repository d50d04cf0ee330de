import { Model } from "../model/model";
import { bookEntriesOf } from "../senders/record";
import { SenderBook } from "../senders/sender-book";
import { dayOf } from "../time";
import type { Labelled, Lesson, ModelName } from "./lesson";

export type Models = Record<ModelName, Model>;

export const MODEL_NAMES: readonly ModelName[] = ["junk", "buckets"];

export function modelsFrom(lessons: Iterable<Lesson>): Models {
  const models = { junk: new Model(), buckets: new Model() };
  for (const lesson of lessons) learn(models, lesson);
  return models;
}

export function learn(models: Models, { model, tokens, category, weight, time }: Lesson): void {
  if (weight > 0 && model !== "sent") models[model].learn(tokens, category, weight, dayOf(time));
}

export function unlearn(models: Models, { model, tokens, category, weight }: Lesson): void {
  if (weight > 0 && model !== "sent") models[model].unlearn(tokens, category, weight);
}

export function bookFrom(lessons: Iterable<Labelled>): SenderBook {
  const book = new SenderBook();
  for (const lesson of lessons) book.count(bookEntriesOf(lesson), 1);
  return book;
}
