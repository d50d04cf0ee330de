// How a score becomes a rating. docs/accuracy.md says on which mail the constants were chosen.
import { type KeptScores, recentScores } from "../calibration/kept-scores";
import { fitLine, type Line, type Prior } from "../calibration/logistic-fit";
import { CATEGORY } from "../decision/verdict";
import type { Knowledge } from "./knowledge";
import { type ModelSize, pooledCounts } from "./source-counts";

const PRIOR: Prior = { slope: 0.8, offset: 0, slopeStrength: 12, offsetStrength: 0.1 };
const MIN_SCORES_A_SIDE = 8;
/** Scarce junk counts several times over. Scarce good mail does not: little of it must not make Chaff bold. */
const MAX_JUNK_WEIGHT = 10;
/** New mail is less like the old than the old is like itself, so the fitted odds are only partly believed. */
const BELIEF = 0.545;
/** The less good mail was taught, the more kinds of it are unseen. With this much, the belief is halved. */
const FEW_GOOD_MESSAGES = 9;

/**
 * For counts that came without scores, from an import or an earlier version: the line that grown models
 * usually get. A model that knows far more junk than good mail leans towards junk, and starts lower.
 */
const UNMEASURED = { slope: 1.8, offsetStrength: 2, usualImbalance: 1.5, offsetByImbalance: -5.8 };

/** A source holds fewer kinds of token than Chaff's own lessons, and vouches for far less good mail. */
const SOURCE_WORTH = 0.07;

interface Fit {
  junk: number[];
  good: number[];
  /** How many scores belong to lessons, and how many of those to good mail. */
  taught: number;
  taughtGood: number;
  /** The last line, and the model's size that it was fitted for where that matters. */
  last?: { key: string; line: Line };
}

const NO_SCORES: KeptScores = [];
const fits = new WeakMap<KeptScores, Fit>();

/** The line that gives a rating's log odds. */
export function calibrationOf(scores: KeptScores | undefined, size: ModelSize): Line {
  const fit = fitFor(scores ?? NO_SCORES);
  const unmeasured = size.lessons + size.sourceWeight > fit.taught + MIN_SCORES_A_SIDE;
  // Released versions let verdicts push taught scores out, so the model may know of more good mail.
  const taughtGood = Math.max(fit.taughtGood, size.goodLessons);
  const key = unmeasured ? `${size.junkWeight} ${size.goodWeight} ${size.sourceWeight}` : `${taughtGood}`;
  if (fit.last?.key !== key) {
    const prior = unmeasured ? unmeasuredPrior(size) : PRIOR;
    const goodMail = taughtGood + (unmeasured ? size.goodWeight + size.sourceWeight * SOURCE_WORTH : 0);
    fit.last = { key, line: believed(fitted(fit.junk, fit.good, prior) ?? prior, goodMail) };
  }
  return fit.last.line;
}

/** The line that every message gets from this knowledge. */
export function fittedRating(knowledge: Knowledge): Line {
  const none = new Float64Array(0);
  return calibrationOf(knowledge.scores, pooledCounts(knowledge, { tokens: none, qsfKeys: none }).size);
}

/** The line for these scores alone. Null where a side has too few. */
export function fitRating(junk: readonly number[], good: readonly number[]): Line | null {
  const line = fitted(junk, good, PRIOR);
  return line && believed(line, good.length);
}

function fitFor(scores: KeptScores): Fit {
  const known = fits.get(scores);
  if (known) return known;
  const taught = scores.filter((each) => each.model === "junk" && each.taught !== null);
  const fit = {
    junk: recentScores(scores, "junk", CATEGORY.junk),
    good: recentScores(scores, "junk", CATEGORY.good),
    taught: taught.length,
    taughtGood: taught.filter((each) => each.taught === CATEGORY.good).length,
  };
  fits.set(scores, fit);
  return fit;
}

function fitted(junk: readonly number[], good: readonly number[], prior: Prior): Line | null {
  if (Math.min(junk.length, good.length) < MIN_SCORES_A_SIDE) return null;
  const junkWeight = Math.min(MAX_JUNK_WEIGHT, Math.max(1, good.length / junk.length));
  return fitLine({ scores: junk, weight: junkWeight }, { scores: good, weight: 1 }, prior);
}

function unmeasuredPrior({ junkWeight, goodWeight, sourceWeight }: ModelSize): Prior {
  const { slope, offsetStrength, usualImbalance, offsetByImbalance } = UNMEASURED;
  const even = sourceWeight / 2 + 1;
  const imbalance = Math.max(1, (junkWeight + even) / (goodWeight + even) / usualImbalance);
  return { ...PRIOR, slope, offset: offsetByImbalance * Math.log(imbalance), offsetStrength };
}

function believed({ slope, offset }: Line, goodMail: number): Line {
  const belief = (BELIEF * (goodMail + 1)) / (goodMail + 1 + FEW_GOOD_MESSAGES);
  return { slope: belief * slope, offset: belief * offset };
}
