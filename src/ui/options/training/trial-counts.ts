import type { TrialResult } from "../../../background/api";
import type { Thresholds } from "../parts/thresholds";

/** What the thresholds would have made of the test's mail. Every message is in `good` or `junk`. */
export function countTrial(
  { good, junk }: TrialResult["histogram"],
  { junkThreshold, unsureThreshold }: Thresholds,
) {
  const sum = (counts: number[], from: number, below?: number) =>
    counts.slice(from, below).reduce((total, count) => total + count, 0);
  return {
    good: sum(good, 0),
    junk: sum(junk, 0),
    caught: sum(junk, junkThreshold),
    lost: sum(good, junkThreshold),
    missed: sum(junk, 0, junkThreshold),
    unsure: sum(good, unsureThreshold, junkThreshold) + sum(junk, unsureThreshold, junkThreshold),
  };
}
