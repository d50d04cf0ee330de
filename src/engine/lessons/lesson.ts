import type { Tokens } from "../model/model";

export type ModelName = "junk" | "buckets";

/** One message that was taught. A model is exactly the sum of its lessons. */
export interface Lesson {
  model: ModelName;
  identity: string;
  /** `CATEGORY[label]` in the junk model, a bucket's id in the bucket model. */
  category: number;
  /** A whole number. At 0 the model already knew enough: only the label is kept, and no tokens. */
  weight: number;
  tokens: Tokens;
  /** `user`: their word on this very message, which training never overrides. */
  origin: "user" | "training";
  /** Milliseconds since 1970. */
  time: number;
}

export type LessonId = Pick<Lesson, "model" | "identity">;

export function lessonKey({ model, identity }: LessonId): string {
  return `${model} ${identity}`;
}

export const DAY_MS = 86_400_000;

export function dayOf(time: number): number {
  return Math.floor(time / DAY_MS);
}
