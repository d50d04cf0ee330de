// The passes that training makes over its examples.

import { CATEGORY, LABELS } from "../decision/verdict";
import type { Knowledge } from "../junk/knowledge";
import { shortfall, trainingWeight } from "../junk/lesson-weight";
import { rawScore } from "../junk/raw-score";
import type { Example } from "./example";

/** An example, and how far training has got with it. */
export interface Trainee<Item extends Example = Example> {
  example: Item;
  /** Its place among the examples of its side, oldest first, and that as a share from 0 to 1. */
  place: number;
  age: number;
  weight: number;
  /** By how many steps it missed the margin when it was last weighed. */
  shortfall: number;
  /** Its score by the model without the part of the examples that it is in. */
  score: number;
}

export const PARTS = 4;
/** An example that was this many steps past the margin is not weighed again in a later round. */
const SAFE_STEPS = 1;

/** Oldest first, with each side spread evenly over the whole: one side after the other would learn badly. */
export function inTrainingOrder<Item extends Example>(examples: readonly Item[]): Trainee<Item>[] {
  return LABELS.flatMap((label) =>
    examples
      .filter((example) => example.label === label)
      .sort((a, b) => a.time - b.time || (a.identity < b.identity ? -1 : 1))
      .map((example, place, { length }) => {
        return { example, place, age: (place + 0.5) / length, weight: 0, shortfall: 0, score: 0 };
      }),
  ).sort((a, b) => a.age - b.age);
}

/** Learns each example that is not yet learned and not yet well known. Returns how many that were. */
export function* learnRound(knowledge: Knowledge, trainees: readonly Trainee[]): Generator<void, number> {
  let learned = 0;
  for (const trainee of trainees) {
    if (trainee.weight === 0 && trainee.shortfall > -SAFE_STEPS) {
      const raw = rawScore(knowledge, trainee.example);
      trainee.shortfall = shortfall(raw, trainee.example.label);
      trainee.weight = trainingWeight(raw, trainee.example.label);
      add(knowledge, trainee);
      if (trainee.weight > 0) learned++;
    }
    yield;
  }
  return learned;
}

/** Scores each example as if it were new, by taking one part after another out of the model. */
export function* scoreUnseen(
  knowledge: Knowledge,
  trainees: readonly Trainee[],
  partOf: (trainee: Trainee) => number,
): Generator<void> {
  for (let part = 0; part < PARTS; part++) {
    const held = trainees.filter((trainee) => partOf(trainee) === part);
    for (const trainee of held) takeOut(knowledge, trainee);
    for (const trainee of held) {
      trainee.score = rawScore(knowledge, trainee.example).score;
      yield;
    }
    for (const trainee of held) add(knowledge, trainee);
  }
}

export function takeOut({ own }: Knowledge, { example, weight }: Trainee): void {
  if (weight > 0) own.unlearn(example.tokens, CATEGORY[example.label], weight);
}

function add({ own }: Knowledge, { example, weight }: Trainee): void {
  if (weight > 0) own.learn(example.tokens, CATEGORY[example.label], weight);
}
