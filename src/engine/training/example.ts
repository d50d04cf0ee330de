import type { Label } from "../decision/verdict";
import type { Analysis } from "../tokens/analysis";

/** A message, and what the folder or file that it lies in says of it. */
export interface Example extends Pick<Analysis, "identity" | "tokens" | "qsfKeys" | "route"> {
  label: Label;
  /** Any number that grows with the message's date. */
  time: number;
}

/** Long work that gives the share done after each message, so that its caller can pause or stop it. */
export type Steps<Result> = Generator<number, Result>;

export function runToEnd<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
