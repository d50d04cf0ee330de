// How a score becomes a rating. docs/accuracy.md says on which mail the constants were chosen.
import { type KeptScores, recentScores } from "../calibration/kept-scores";
import { fitLine, type Line, type Prior } from "../calibration/logistic-fit";
import type { Weights } from "../token-evidence";
import { CATEGORY } from "../verdict";

const PRIOR: Prior = { slope: 0.8, offset: 0, slopeStrength: 10, offsetStrength: 0.3 };
const MIN_SCORES_A_SIDE = 8;
/** Scarce junk counts several times over. Scarce good mail does not: little of it must not make Chaff bold. */
const MAX_JUNK_WEIGHT = 10;
/** The less good mail there is, the more kinds of it are unseen. This over the root of its count is taken off. */
const UNSEEN_GOOD_MAIL = 5;
/** New mail is less like the old than the old is like itself, so the fitted odds are only partly believed. */
const BELIEF = 0.61;
/** For counts that came without scores: the slope that grown models are usually fitted at least. */
const UNMEASURED_SLOPE = 1.6;

const fitted = new WeakMap<KeptScores, Line | null>();

/** The line that gives a rating's log odds. */
export function calibrationOf(scores: KeptScores | undefined, weights: Weights): Line {
  return (scores && fittedRating(scores)) ?? unmeasured(weights);
}

/** Null where there are too few scores. */
export function fittedRating(scores: KeptScores): Line | null {
  if (!fitted.has(scores)) {
    const [junk, good] = [CATEGORY.junk, CATEGORY.good].map((side) => recentScores(scores, "junk", side));
    fitted.set(scores, fitRating(junk as number[], good as number[]));
  }
  return fitted.get(scores) ?? null;
}

/** Null where a side has too few scores. */
export function fitRating(junk: readonly number[], good: readonly number[]): Line | null {
  if (Math.min(junk.length, good.length) < MIN_SCORES_A_SIDE) return null;
  const junkWeight = Math.min(MAX_JUNK_WEIGHT, Math.max(1, good.length / junk.length));
  const line = fitLine({ scores: junk, weight: junkWeight }, { scores: good, weight: 1 }, PRIOR);
  return cautious(line, good.length);
}

function unmeasured({ goodWeight }: Weights): Line {
  return cautious({ slope: UNMEASURED_SLOPE, offset: 0 }, goodWeight);
}

function cautious({ slope, offset }: Line, goodMail: number): Line {
  const caution = goodMail > 0 ? UNSEEN_GOOD_MAIL / Math.sqrt(goodMail) : 0;
  return { slope: BELIEF * slope, offset: BELIEF * (offset - caution) };
}
