import type { KeptScores } from "../calibration/kept-scores";
import { CATEGORY, type Label } from "../decision/verdict";
import type { SenderBook } from "../senders/sender-book";
import type { Labelled, Lesson, LessonId, ModelName } from "./lesson";
import type { Models } from "./models";
import type { Revision } from "./revision";

/** Running totals of the lessons, which spare reading them all. */
export interface LessonTotals {
  /** Messages taught, by model and category, those of weight 0 included. */
  taught: Record<ModelName, number[]>;
  storedTokens: number;
  /** Messages that the user sent, and the senders and recipients that all lessons name. */
  sent?: number;
  people?: number;
}

type Awaitable<Value> = Value | Promise<Value>;
/** More to save in the same transaction, where the store has such a thing. */
export type AlsoWrite = () => Promise<unknown>;

/** Where a filter's lessons are kept: in the add-on's database, or in memory. */
export interface LessonStore {
  readonly models: Models;
  readonly senders: SenderBook;
  readonly scores: KeptScores;
  readonly ledger: LessonTotals;
  find(ids: readonly LessonId[]): Awaitable<(Lesson | undefined)[]>;
  forEach(visit: (lesson: Lesson) => void): Awaitable<void>;
  revise(
    ids: readonly LessonId[],
    change: (revision: Revision) => void,
    alsoWrite?: AlsoWrite,
  ): Awaitable<void>;
  /** `remodel` gives the models that the edited lessons add up to. */
  rewrite(
    remodel: (models: Models) => Models,
    edit: (lesson: Lesson, models: Models) => Lesson,
    alsoWrite?: AlsoWrite,
  ): Awaitable<void>;
}

export function noTotals(): LessonTotals {
  return { taught: { junk: [], buckets: [] }, storedTokens: 0 };
}

export function addToTotals(totals: LessonTotals, lesson: Lesson, sign: 1 | -1): void {
  const { model, category, tokens } = lesson;
  totals.storedTokens += sign * tokens.length;
  totals.people = (totals.people ?? 0) + sign * peopleIn(lesson);
  if (model === "sent") {
    totals.sent = (totals.sent ?? 0) + sign;
    return;
  }
  const taught = totals.taught[model];
  while (taught.length <= category) taught.push(0);
  taught[category] = (taught[category] ?? 0) + sign;
}

export function peopleIn({ sender, sent }: Labelled): number {
  return sent ? sent.recipients.length : Number(sender !== undefined);
}

export function taughtCount({ taught }: LessonTotals): number {
  return Object.values(taught)
    .flat()
    .reduce((sum, each) => sum + each, 0);
}

export function taughtByLabel({ taught: { junk } }: LessonTotals): Record<Label, number> {
  return { good: junk[CATEGORY.good] ?? 0, junk: junk[CATEGORY.junk] ?? 0 };
}
