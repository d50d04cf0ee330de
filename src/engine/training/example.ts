import type { KeptScore } from "../calibration/kept-scores";
import { CATEGORY, type Label } from "../decision/verdict";
import { measured } from "../junk/rating";
import type { DeceitSign } from "../senders/deceit";
import { type Sender, senderOf } from "../senders/sender";
import type { Analysis } from "../tokens/analysis";

/** A message, and what the folder or file that it lies in says of it. */
export interface Example extends Pick<Analysis, "identity" | "tokens" | "qsfKeys" | "route"> {
  label: Label;
  /** Any number that grows with the message's date. */
  time: number;
  signs?: readonly DeceitSign[];
  sender?: Sender;
}

export function exampleOf(analysis: Analysis, label: Label, time: number): Example {
  const { identity, tokens, qsfKeys, route, facts } = analysis;
  return { identity, tokens, qsfKeys, route, label, time, signs: facts.signs, sender: senderOf(facts) };
}

/** Long work that gives the share done after each message, so that its caller can pause or stop it. */
export type Steps<Result> = Generator<number, Result>;

export function runToEnd<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

export function keptScoreOf({ example, score }: { example: Example; score: number }): KeptScore {
  const { identity, label, signs } = example;
  return { model: "junk", identity, ...measured(score, signs), taught: CATEGORY[label], assumed: null };
}
