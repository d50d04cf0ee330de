import type { Tokens } from "../model/model";
import type { Sender, SentMail } from "../senders/sender";

export type ModelName = "junk" | "buckets";

/** What is known of one message: its label, who vouches for that, when, and who sent it. */
export interface Labelled {
  /** `sent` is mail that the user wrote. It adds to the record of senders, and to no model. */
  model: ModelName | "sent";
  /** Of sent mail, its Message-ID. */
  identity: string;
  /** `CATEGORY[label]` in the junk model, a bucket's id in the bucket model. */
  category: number;
  /** `user`: their word on this very message. `training`: where it lay. Chaff's own verdict is no label. */
  origin: "user" | "training";
  /** Milliseconds since 1970. */
  time: number;
  sender?: Sender;
  sent?: SentMail;
}

/** A labelled message, and what it adds to the counts. A model is exactly the sum of its lessons. */
export interface Lesson extends Labelled {
  /** A whole number. At 0 the model already knew enough, and no tokens are kept. */
  weight: number;
  tokens: Tokens;
}

export type LessonId = Pick<Lesson, "model" | "identity">;

export const NO_TOKENS: Tokens = new Float64Array(0);

export function lessonKey({ model, identity }: LessonId): string {
  return `${model} ${identity}`;
}

export function junkLessonId({ identity }: { identity: string }): LessonId {
  return { model: "junk", identity };
}

/** The user's word outranks where mail lies. Where neither outranks the other, the one in place stays. */
export function outranks(one: Pick<Labelled, "origin">, other: Pick<Labelled, "origin">): boolean {
  return one.origin === "user" && other.origin !== "user";
}
