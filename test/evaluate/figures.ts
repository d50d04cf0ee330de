import type { Verdict } from "../../src/engine/decision/verdict";
import { JUNK_DEFAULTS } from "../../src/engine/junk/defaults";
import type { TrainingPlan } from "../../src/engine/training/plan";
import { selfTestOf } from "../../src/engine/training/self-test";

export interface Outcome {
  label: string;
  score: number;
  rating: number;
  verdict: Verdict;
}

/** 1-ROCA: the percentage of (junk, good) pairs ranked the wrong way round, a tie counting half. */
export function rankingError(outcomes: readonly Pick<Outcome, "label" | "score">[]): number {
  const byScore = new Map<number, { junk: number; good: number }>();
  for (const { label, score } of outcomes) {
    const tied = byScore.get(score) ?? { junk: 0, good: 0 };
    tied[label === "spam" ? "junk" : "good"]++;
    byScore.set(score, tied);
  }
  let junkBelow = 0;
  let wrongPairs = 0;
  for (const [, { junk, good }] of [...byScore].sort(([a], [b]) => a - b)) {
    wrongPairs += good * (junkBelow + junk / 2);
    junkBelow += junk;
  }
  return (100 * wrongPairs) / (junkBelow * (outcomes.length - junkBelow));
}

export function figuresOf(outcomes: readonly Outcome[]) {
  const count = (label: string, ...verdicts: Verdict[]) =>
    outcomes.filter((each) => each.label === label && verdicts.includes(each.verdict)).length;
  return {
    rankingError: rankingError(outcomes),
    lost: count("ham", "junk"),
    missed: count("spam", "good", "unsure"),
    unsureGood: count("ham", "unsure"),
    unsureJunk: count("spam", "unsure"),
  };
}

const RATING_BANDS = [0, 10, 30, 50, 70, 90, 99];
const YOUNG = 200;

export function summaryOf(outcomes: readonly Outcome[]): string {
  const figures = figuresOf(outcomes);
  const junkShare = (some: readonly Outcome[], from: number, below: number) => {
    const band = some.filter(({ rating }) => rating >= from && rating < below);
    return `${band.filter(({ label }) => label === "spam").length} of ${band.length}`;
  };
  const ranked = Number.isNaN(figures.rankingError)
    ? "needs both labels"
    : `${figures.rankingError.toFixed(4)} %`;
  return [
    `messages     ${outcomes.length}`,
    `1-ROCA       ${ranked}`,
    `good lost    ${figures.lost}, and ${figures.unsureGood} unsure`,
    `junk missed  ${figures.missed}, of which ${figures.unsureJunk} unsure`,
    "junk among the mail with each rating",
    ...RATING_BANDS.map((from, i) => {
      const below = RATING_BANDS[i + 1] ?? 101;
      const young = junkShare(outcomes.slice(0, YOUNG), from, below);
      return `${`  ${from}-${below - 1}`.padEnd(13)}${junkShare(outcomes, from, below).padEnd(16)}first ${YOUNG}: ${young}`;
    }),
  ].join("\n");
}

/** What Get started would report. */
export function trainingSummaryOf(plan: TrainingPlan): string {
  const trained = `trained on   ${plan.lessons.length}, and left out ${plan.misfiled.length} as misfiled`;
  const test = selfTestOf(plan);
  if (!test) return `${trained}\nself-test    too little mail`;
  const sum = (counts: number[]) => counts.reduce((total, count) => total + count, 0);
  const calledJunk = (counts: number[]) =>
    `${sum(counts.slice(JUNK_DEFAULTS.junkThreshold))} of ${sum(counts)}`;
  const doubt = test.tooLittle.length > 0 ? `; too little ${test.tooLittle.join(" and ")} mail to tell` : "";
  return `${trained}\nself-test    caught ${calledJunk(test.histogram.junk)}, lost ${calledJunk(test.histogram.good)}${doubt}`;
}
