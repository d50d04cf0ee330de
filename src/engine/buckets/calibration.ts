// How far a bucket must lead before mail is filed. docs/buckets.md says on which mail the constants were chosen.

import { type KeptScore, type KeptScores, withoutOutdated } from "../calibration/kept-scores";
import { fitLogistic } from "../calibration/logistic-fit";
import { NO_BUCKET } from "./bucket";

export interface BucketCalibration {
  /** Log odds for each step of lead. */
  slope: number;
  /** The lead beyond which mail is filed. */
  threshold: number;
  /** Until there are examples of mail of no bucket, what leads by less than this may well be such mail. */
  usualLead: number;
}

/** Mail is filed where its bucket has a chance of 70%. */
export const FILING_LOG_ODDS = Math.log(0.7 / 0.3);
/** A lead that leaves no doubt. No threshold is fitted higher. */
export const CLEAR_LEAD = 15;
/** So many messages give a fair idea of the mail outside a bucket. */
export const ENOUGH_TO_COMPARE = 10;

const SLOPE = { value: 1, strength: 10, maxStep: 0.3 };
const OFFSET = { value: -1, strength: 0.5, maxStep: 1 };
const MIN_SLOPE = 0.05;
/** How much of the inbox is learned is arbitrary, so it outweighs the buckets' mail this many times at most. */
const MAX_WRONG_TO_RIGHT = 3;
/** A lead is unusual below `room` times the one that this share of the mail, split among the buckets, falls short of. */
const UNUSUAL = { share: 0.1, room: 0.8 };

const NO_SCORES: KeptScores = [];
const fitted = new WeakMap<KeptScores, BucketCalibration>();

export function bucketCalibrationOf(scores = NO_SCORES): BucketCalibration {
  const calibration = fitted.get(scores) ?? calibrate(scores.filter(({ model }) => model === "buckets"));
  fitted.set(scores, calibration);
  return calibration;
}

function calibrate(kept: KeptScores): BucketCalibration {
  const recent = withoutOutdated(kept);
  const right = recent.filter(wasRight);
  const line = fitThreshold(leadsOf(right), leadsOf(recent.filter((each) => !wasRight(each))));
  if (kept.length < ENOUGH_TO_COMPARE) return { ...line, usualLead: CLEAR_LEAD };
  const knowsOtherMail = kept.filter(({ taught }) => taught === NO_BUCKET).length >= ENOUGH_TO_COMPARE;
  return { ...line, usualLead: knowsOtherMail ? Number.NEGATIVE_INFINITY : usualLeadOf(right) };
}

function usualLeadOf(right: KeptScores): number {
  // The more buckets there are, the less a stranger leads by chance.
  const buckets = new Set(right.map(({ likeliest }) => likeliest)).size;
  const place = Math.floor((right.length * UNUSUAL.share) / buckets);
  return UNUSUAL.room * (leadsOf(right).sort((a, b) => a - b)[place] ?? Number.NEGATIVE_INFINITY);
}

function leadsOf(scores: KeptScores): number[] {
  return scores.map(({ score }) => score);
}

function wasRight({ likeliest, taught, assumed }: KeptScore): boolean {
  return likeliest === (taught ?? assumed);
}

function fitThreshold(right: number[], wrong: number[]): Omit<BucketCalibration, "usualLead"> {
  const weight = Math.min(1, (MAX_WRONG_TO_RIGHT * (right.length + 1)) / (wrong.length + 1));
  // The fit takes both kinds to be equally common. Here it matters that they are not.
  const baseRate = Math.log((right.length + 1) / (wrong.length * weight + 1));
  const cases = [
    ...right.map((score) => ({ values: [score, 1], isPositive: true, weight: 1 })),
    ...wrong.map((score) => ({ values: [score, 1], isPositive: false, weight })),
  ];
  const [fitted = 0, offset = 0] = fitLogistic(cases, [SLOPE, { ...OFFSET, value: OFFSET.value - baseRate }]);
  const slope = Math.max(MIN_SLOPE, fitted);
  return { slope, threshold: Math.min(CLEAR_LEAD, (FILING_LOG_ODDS - baseRate - offset) / slope) };
}
