import type { Label } from "../../engine/decision/verdict";
import type { HistoryRow } from "../../engine/history/history-row";
import { areNearCopies, sketchOf } from "../../engine/likeness/sketch";
import { mailboxOf } from "../../engine/senders/mailbox";
import type { SenderBook } from "../../engine/senders/sender-book";
import { carriedOf, soleSender } from "../../engine/senders/sender-lists";
import type { Analysis } from "../../engine/tokens/analysis";

export interface Answer {
  analysis: Analysis;
  label?: Label;
}

/** How far back each kind of row is looked through. */
export const ROWS_SEARCHED = 1000;
const MOST_COMPARED = 50;

export interface Likeness {
  any: boolean;
  isCopy(row: HistoryRow): boolean;
  /** A near copy, or from the same address. */
  isLike(row: HistoryRow): boolean;
}

export function likenessTo(answers: readonly Answer[], label: Label, book?: SenderBook): Likeness {
  const analyses = answers
    .flatMap((each) => (each.label === label ? each.analysis : []))
    .slice(0, MOST_COMPARED);
  const sketches = analyses.map(({ tokens }) => sketchOf(tokens));
  const senders = new Set(analyses.map(({ facts }) => (carriedOf(facts, book) ? null : soleSender(facts))));
  const isCopy = ({ sketch }: HistoryRow): boolean => sketches.some((each) => areNearCopies(each, sketch));
  return {
    any: analyses.length > 0,
    isCopy,
    isLike: (row) => senders.has(mailboxOf(row.sender).address) || isCopy(row),
  };
}

/** Only the rating spoke, and nobody has answered. */
export function isOpen({ reason, taught, discarded }: HistoryRow): boolean {
  return reason.kind === "model" && taught === null && !discarded;
}
