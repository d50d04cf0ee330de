// How a score becomes a rating. docs/accuracy.md says on which mail the constants were chosen.

import { type KeptScores, MAX_SCORES_A_CATEGORY } from "../calibration/kept-scores";
import { fitLine, type Line, type Prior, type Sample } from "../calibration/logistic-fit";
import { CATEGORY, LABELS, type Label } from "../decision/verdict";
import { NO_TOKENS } from "../lessons/lesson";
import type { Calibration, Knowledge } from "./knowledge";
import { type Samples, samplesOf } from "./samples";
import { fitWorths, UNTRIED_WORTHS } from "./sign-worths";
import { type ModelSize, pooledCounts } from "./source-counts";

const PRIOR: Prior = { slope: 0.8, offset: 0, slopeStrength: 12, offsetStrength: 0.1 };
const MIN_SCORES_A_SIDE = 8;
/** Scarce junk counts several times over. Scarce good mail does not: little of it must not make Chaff bold. */
const MAX_JUNK_WEIGHT = 10;
/** New mail is less like the old than the old is like itself, so the fitted odds are only partly believed. */
const BELIEF = 0.58;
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
  samples: Samples;
  /** How many scores have each label. */
  labelled: Record<Label, number>;
  /** The last result, and the model's size that it was fitted for where that matters. */
  last?: { key: string; calibration: Calibration };
}

const NO_SCORES: KeptScores = [];
const fits = new WeakMap<KeptScores, Fit>();
let lastFit: Fit | undefined;

export function calibrationOf(scores: KeptScores | undefined, size: ModelSize): Calibration {
  const fit = fitFor(scores ?? NO_SCORES);
  const { labelled } = fit;
  const lacksScores = (label: Label): boolean =>
    Math.min(size.lessons[label] + size.sourceWeight / 2, MAX_SCORES_A_CATEGORY) >
    labelled[label] + MIN_SCORES_A_SIDE;
  const unmeasured = LABELS.some(lacksScores);
  const key = unmeasured ? `${size.junkWeight} ${size.goodWeight} ${size.sourceWeight}` : "";
  if (fit.last?.key !== key) {
    const goodMail = labelled.good + (unmeasured ? size.goodWeight + size.sourceWeight * SOURCE_WORTH : 0);
    const prior = unmeasured ? unmeasuredPrior(size) : PRIOR;
    const untried = { ...believed(prior, goodMail), ...(unmeasured && { worths: UNTRIED_WORTHS }) };
    fit.last = { key, calibration: hasEnough(fit.samples) ? fitted(fit.samples, prior, goodMail) : untried };
  }
  return fit.last.calibration;
}

/** What every message gets from this knowledge. */
export function fittedRating(knowledge: Knowledge): Calibration {
  return calibrationOf(
    knowledge.scores,
    pooledCounts(knowledge, { tokens: NO_TOKENS, qsfKeys: NO_TOKENS }).size,
  );
}

/** For these scores alone. Null where a side has too few. */
export function fitRating(samples: Samples): Calibration | null {
  return hasEnough(samples) ? fitted(samples, PRIOR, samples.good.length) : null;
}

function fitFor(scores: KeptScores): Fit {
  const known = fits.get(scores);
  if (known) return known;
  const count = (label: Label): number =>
    scores.reduce(
      (sum, { model, taught }) => sum + Number(model === "junk" && taught === CATEGORY[label]),
      0,
    );
  const fresh = { samples: samplesOf(scores), labelled: { junk: count("junk"), good: count("good") } };
  // Most verdicts change the kept scores, but not the samples.
  const fit = lastFit && isSame(lastFit, fresh) ? lastFit : fresh;
  fits.set(scores, fit);
  lastFit = fit;
  return fit;
}

function isSame(one: Fit, other: Fit): boolean {
  return LABELS.every(
    (side) =>
      one.labelled[side] === other.labelled[side] &&
      one.samples[side].length === other.samples[side].length &&
      one.samples[side].every((score, index) => score === other.samples[side][index]),
  );
}

function hasEnough({ junk, good }: Samples): boolean {
  return Math.min(junk.length, good.length) >= MIN_SCORES_A_SIDE;
}

function fitted(samples: Samples, prior: Prior, goodMail: number): Calibration {
  const { junk, good } = samples;
  const junkWeight = Math.min(MAX_JUNK_WEIGHT, Math.max(1, good.length / junk.length));
  const sample = (side: KeptScores, weight: number): Sample => ({
    scores: side.map(({ score }) => score),
    weight,
  });
  const line = believed(fitLine(sample(junk, junkWeight), sample(good, 1), prior), goodMail);
  return { ...line, worths: fitWorths(samples, line, junkWeight) };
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
