import type { KeptScore } from "../calibration/kept-scores";
import { CATEGORY, type Label } from "../decision/verdict";
import { measured } from "../junk/rating";
import { type Sign, signsOf } from "../junk/signs";
import { type Sender, senderOf } from "../senders/sender";
import type { Analysis } from "../tokens/analysis";

/** A message, and what the folder or file that it lies in says of it. */
export interface Example extends Pick<Analysis, "identity" | "tokens" | "qsfKeys" | "route"> {
  label: Label;
  /** Any number that grows with the message's date. */
  time: number;
  signs?: readonly Sign[];
  sender?: Sender;
}

export interface Scored<Item extends Example = Example> {
  example: Item;
  /** By a model that had not learned it. */
  score: number;
  /** It is not its sender's first message. */
  familiar?: boolean;
}

export function exampleOf(analysis: Analysis, label: Label, time: number): Example {
  const { identity, tokens, qsfKeys, route, facts } = analysis;
  return { identity, tokens, qsfKeys, route, label, time, signs: signsOf(facts), sender: senderOf(facts) };
}

/** Long work that gives the share done after each message, so that its caller can pause or stop it. */
export type Steps<Result> = Generator<number, Result>;

export function runToEnd<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

export function keptScoreOf({ example, score, familiar }: Scored): KeptScore {
  const { identity, label, signs } = example;
  return {
    model: "junk",
    identity,
    ...measured(score, { signs, familiar }),
    taught: CATEGORY[label],
    assumed: null,
  };
}
