import type { Lesson } from "../../engine/lessons/lesson";
import type { LessonRow } from "../database";
import type { LessonTotals } from "../meta";

export function emptyTotals(lastSequence: number): LessonTotals {
  return { lastSequence, taught: { junk: [], buckets: [] }, storedTokens: 0 };
}

export function addToTotals(ledger: LessonTotals, { model, category, tokens }: Lesson, sign: 1 | -1): void {
  const taught = ledger.taught[model];
  while (taught.length <= category) taught.push(0);
  taught[category] = (taught[category] ?? 0) + sign;
  ledger.storedTokens += sign * tokens.length;
}

/** Enters a new lesson in the ledger and gives its row. */
export function numbered(lesson: Lesson, ledger: LessonTotals): LessonRow {
  addToTotals(ledger, lesson, 1);
  return lesson.weight > 0 ? { ...lesson, sequence: ++ledger.lastSequence } : lesson;
}
