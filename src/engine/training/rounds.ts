// The passes that training makes over its examples.

import { CATEGORY, LABELS } from "../decision/verdict";
import type { Knowledge } from "../junk/knowledge";
import { shortfall, trainingWeight } from "../junk/lesson-weight";
import { rawScore } from "../junk/raw-score";
import { domainOf } from "../senders/authentication";
import { isSharedDomain } from "../senders/shared-domains";
import type { Example, Scored } from "./example";

/** An example, and how far training has got with it. */
export interface TrainingItem<Item extends Example = Example> extends Scored<Item> {
  /** Its place among the examples of its side, oldest first, and that as a share from 0 to 1. */
  place: number;
  age: number;
  weight: number;
  /** By how many steps it missed the margin when it was last weighed. */
  shortfall: number;
  /** Its sender's place among those of its side. */
  senderPlace: number;
}

export const PARTS = 4;
/** An example that was this many steps past the margin is not weighed again in a later round. */
const SAFE_STEPS = 1;

/** Oldest first, with each side spread evenly over the whole: one side after the other would learn badly. */
export function inTrainingOrder<Item extends Example>(examples: readonly Item[]): TrainingItem<Item>[] {
  return LABELS.flatMap((label) => {
    const senders = new Map<string, number>();
    return examples
      .filter((example) => example.label === label)
      .sort((a, b) => a.time - b.time || (a.identity < b.identity ? -1 : 1))
      .map((example, place, { length }) => {
        const sender = senderKeyOf(example);
        const familiar = example.sender && senders.has(sender);
        const senderPlace = senders.get(sender) ?? senders.size;
        senders.set(sender, senderPlace);
        const age = (place + 0.5) / length;
        return { example, place, age, senderPlace, familiar, weight: 0, shortfall: 0, score: 0 };
      });
  }).sort((a, b) => a.age - b.age);
}

/** A firm's addresses share their words, so a confirmed domain is one sender. */
function senderKeyOf({ sender, identity }: Example): string {
  if (!sender) return identity;
  const domain = domainOf(sender.address);
  return sender.proof === "passed" && !isSharedDomain(domain) ? domain : sender.address;
}

/** Learns each example that is not yet learned and not yet well known. Returns how many that were. */
export function* learnRound(knowledge: Knowledge, items: readonly TrainingItem[]): Generator<void, number> {
  let learned = 0;
  for (const item of items) {
    if (item.weight === 0 && item.shortfall > -SAFE_STEPS) {
      const raw = rawScore(knowledge, item.example);
      item.shortfall = shortfall(raw, item.example.label);
      item.weight = trainingWeight(raw, item.example.label);
      add(knowledge, item);
      if (item.weight > 0) learned++;
    }
    yield;
  }
  return learned;
}

/** Scores each example as if it were new, by taking one part after another out of the model. */
export function* scoreUnseen(
  knowledge: Knowledge,
  items: readonly TrainingItem[],
  partOf: (item: TrainingItem) => number,
): Generator<void> {
  for (let part = 0; part < PARTS; part++) {
    const held = items.filter((item) => partOf(item) === part);
    for (const item of held) takeOut(knowledge, item);
    for (const item of held) {
      item.score = rawScore(knowledge, item.example).score;
      yield;
    }
    for (const item of held) add(knowledge, item);
  }
}

export function takeOut({ own }: Knowledge, { example, weight }: TrainingItem): void {
  if (weight > 0) own.unlearn(example.tokens, CATEGORY[example.label], weight);
}

function add({ own }: Knowledge, { example, weight }: TrainingItem): void {
  if (weight > 0) own.learn(example.tokens, CATEGORY[example.label], weight);
}
