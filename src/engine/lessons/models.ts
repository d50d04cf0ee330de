import { Model } from "../model/model";
import { dayOf, type Lesson, type ModelName } from "./lesson";

export type Models = Record<ModelName, Model>;

export const MODEL_NAMES: readonly ModelName[] = ["junk", "buckets"];

export function modelsFrom(lessons: Iterable<Lesson>): Models {
  const models = { junk: new Model(), buckets: new Model() };
  for (const lesson of lessons) learn(models, lesson);
  return models;
}

export function learn(models: Models, { model, tokens, category, weight, time }: Lesson): void {
  if (weight > 0) models[model].learn(tokens, category, weight, dayOf(time));
}

export function unlearn(models: Models, { model, tokens, category, weight }: Lesson): void {
  if (weight > 0) models[model].unlearn(tokens, category, weight);
}
