// The one fit that turns a score and the signs into log odds. docs/accuracy.md says on which mail the constants were chosen.

import { type KeptScore, type KeptScores, MAX_SCORES_A_CATEGORY } from "../calibration/kept-scores";
import { type Case, fitLogistic, type Prior } from "../calibration/logistic-fit";
import { CATEGORY, LABELS, type Label } from "../decision/verdict";
import { NO_TOKENS } from "../lessons/lesson";
import { JUNK_DEFAULTS } from "./defaults";
import type { Calibration, Knowledge } from "./knowledge";
import { logOddsAt, logOddsOf } from "./log-odds";
import { type Samples, samplesOf } from "./samples";
import { STARTING_WORTHS, shareOf, WITNESSES } from "./signs";
import { type ModelSize, pooledCounts } from "./source-counts";

const SLOPE = { value: 0.8, strength: 12, maxStep: 0.3 };
const OFFSET = { value: 0, strength: 0.1, maxStep: 1 };
const WORTH = { strength: 1.5, maxStep: 1 };
const MIN_SCORES_A_SIDE = 8;
/** Scarce junk counts several times over. Scarce good mail does not: little of it must not make Chaff bold. */
const MAX_JUNK_WEIGHT = 10;
/**
 * New mail is less like the old than the old is like itself, so the fitted odds are only partly believed. That holds
 * all the more for scores that may be of familiar senders, as those of an earlier version may.
 */
const BELIEF = { ofFirstMessages: 0.9, ofAnyMail: 0.58 };
/** The less good mail was taught, the more kinds of it are unseen. With this much, the belief is halved. */
const FEW_GOOD_MESSAGES = 9;

/**
 * For counts that came without scores, from an import or an earlier version: the line that grown models
 * usually get. A model that knows far more junk than good mail leans towards junk, and starts lower. The
 * counts may be of mail in which a sign of deceit is usual, and nothing would show it.
 */
const UNMEASURED = {
  slope: 1.8,
  offsetStrength: 2,
  usualImbalance: 1.5,
  offsetByImbalance: -5.8,
  deceit: 1 / 3,
};

/** A source holds fewer kinds of token than Chaff's own lessons, and vouches for far less good mail. */
const SOURCE_WORTH = 0.07;

/**
 * Moving mail is safe when under this share of the good scores would be lost. From `plenty` on, the fit itself sees to
 * that, and a few wrong labels must not stop the filtering.
 */
const SAFE = { lostShare: 0.05, berth: 4, plenty: 100, mailings: 2 };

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
  if (fit.last?.key !== key)
    fit.last = { key, calibration: fitted(fit.samples, labelled.good, unmeasured ? size : undefined) };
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
  return hasEnough(samples) ? fitted(samples, samples.good.length) : null;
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

/** `unmeasured` is the size of a model that has far more counts than scores. */
function fitted(samples: Samples, goodLessons: number, unmeasured?: ModelSize): Calibration {
  const { good } = samples;
  const isFitted = hasEnough(samples);
  const firstShare = good.filter(({ familiar }) => familiar === false).length / (good.length + 1);
  const belief = BELIEF.ofAnyMail + firstShare * (BELIEF.ofFirstMessages - BELIEF.ofAnyMail);
  const deceit = unmeasured && !isFitted ? UNMEASURED.deceit : 1;
  const priors = [
    ...(unmeasured ? unmeasuredLine(unmeasured) : [SLOPE, OFFSET]),
    ...Object.values(STARTING_WORTHS).map((worth) => ({
      ...WORTH,
      value: (worth > 0 ? deceit * worth : worth) / belief,
    })),
  ];
  const [slope = 0, offset = 0, ...rest] = fitLogistic(isFitted ? casesOf(samples) : [], priors).map(
    (each) => belief * each,
  );
  const worths = { ...STARTING_WORTHS };
  WITNESSES.forEach((witness, place) => {
    const worth = rest[place] as number;
    worths[witness] = worth * STARTING_WORTHS[witness] > 0 ? worth : 0;
  });
  worths.weakSigns = Math.min(worths.weakSigns, STARTING_WORTHS.weakSigns);
  const goodMail =
    goodLessons + (unmeasured ? unmeasured.goodWeight + unmeasured.sourceWeight * SOURCE_WORTH : 0);
  const seen = (goodMail + 1) / (goodMail + 1 + FEW_GOOD_MESSAGES);
  // Labels that contradict the scores must not turn the ranking upside down.
  const line = { slope: seen * Math.max(0, slope), offset: seen * offset, worths };
  const mayMove = !!unmeasured || (isFitted && isSafe(good.map((each) => logOddsOf(each, line))));
  return { ...line, mayMove, lacksMailings: goodMail < SAFE.plenty && areMailingsOnlyJunk(samples) };
}

function areMailingsOnlyJunk({ junk, good }: Samples): boolean {
  const isMailing = ({ signs = [] }: KeptScore): boolean => signs.includes("mailing");
  // A score of an earlier version, or of mail without a sender, does not say what it was of.
  const wanted = good.filter((each) => each.familiar === undefined || isMailing(each));
  return wanted.length < SAFE.mailings && junk.some(isMailing);
}

function casesOf({ junk, good }: Samples): Case[] {
  const junkWeight = Math.min(MAX_JUNK_WEIGHT, Math.max(1, good.length / junk.length));
  const valuesOf = ({ score, signs }: KeptScore): number[] =>
    signs ? [score, 1, ...WITNESSES.map((witness) => shareOf(witness, signs))] : [score, 1];
  return [
    ...junk.map((each) => ({ values: valuesOf(each), isPositive: true, weight: junkWeight })),
    ...good.map((each) => ({ values: valuesOf(each), isPositive: false, weight: 1 })),
  ];
}

function unmeasuredLine({ junkWeight, goodWeight, sourceWeight }: ModelSize): Prior[] {
  const { slope, offsetStrength, usualImbalance, offsetByImbalance } = UNMEASURED;
  const even = sourceWeight / 2 + 1;
  const imbalance = Math.max(1, (junkWeight + even) / (goodWeight + even) / usualImbalance);
  return [
    { ...SLOPE, value: slope },
    { ...OFFSET, value: offsetByImbalance * Math.log(imbalance), strength: offsetStrength },
  ];
}

/** Each good message counts as lost by how near it came to that. The fewer there are, the wider the berth must be. */
function isSafe(good: readonly number[]): boolean {
  if (good.length >= SAFE.plenty) return true;
  const [threshold, berth] = [logOddsAt(JUNK_DEFAULTS.junkThreshold), SAFE.berth / Math.sqrt(good.length)];
  const lost = good.reduce((sum, logOdds) => sum + 1 / (1 + Math.exp((threshold - logOdds) / berth)), 0);
  return lost / good.length < SAFE.lostShare;
}
