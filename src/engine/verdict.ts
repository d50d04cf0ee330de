export type Label = "junk" | "good";
export type Verdict = Label | "unsure";

/** The junk model's two categories. */
export const CATEGORY: Readonly<Record<Label, number>> = { good: 0, junk: 1 };

export interface Thresholds {
  junkThreshold: number;
  unsureThreshold: number;
}

export function verdictFor(rating: number, { junkThreshold, unsureThreshold }: Thresholds): Verdict {
  if (rating >= junkThreshold) return "junk";
  return rating >= unsureThreshold ? "unsure" : "good";
}
