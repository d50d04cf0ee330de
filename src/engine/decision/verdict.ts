export type Label = "junk" | "good";
export type Verdict = Label | "unsure";

/** The junk model's two categories. */
export const CATEGORY: Readonly<Record<Label, number>> = { good: 0, junk: 1 };

export const LABELS: readonly Label[] = ["good", "junk"];

export function labelOf(category: number): Label {
  return category === CATEGORY.junk ? "junk" : "good";
}

/** A score as seen from one side: above zero where it speaks for that side. */
export function towards(label: Label, score: number): number {
  return label === "junk" ? score : -score;
}

export interface Thresholds {
  junkThreshold: number;
  unsureThreshold: number;
}

export function verdictFor(rating: number, { junkThreshold, unsureThreshold }: Thresholds): Verdict {
  if (rating >= junkThreshold) return "junk";
  return rating >= unsureThreshold ? "unsure" : "good";
}
