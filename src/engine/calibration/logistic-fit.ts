/** Turns a score into log odds: `slope * score + offset`. */
export interface Line {
  slope: number;
  offset: number;
}

/** Scores of one kind of message, each counting `weight` times. */
export interface Sample {
  scores: readonly number[];
  weight: number;
}

/** What the line is taken to be without evidence, and how firmly. */
export interface Prior extends Line {
  slopeStrength: number;
  offsetStrength: number;
}

/** The share of labels that may be wrong. A score far on the wrong side then barely moves the line. */
const WRONG_LABELS = 0.005;
const MAX_STEPS = 50;
/** Newton's method overshoots where the two kinds lie far apart. */
const MAX_STEP = { slope: 0.3, offset: 1 };
const SETTLED = 1e-3;

/** Logistic regression: the log odds that a score is of the first kind, were both kinds equally common. */
export function fitLine(positive: Sample, negative: Sample, prior: Prior): Line {
  const mass = ({ scores, weight }: Sample): number => scores.length * weight + 1;
  const baseRate = Math.log(mass(positive) / mass(negative));
  let { slope, offset } = prior;
  for (let step = 0; step < MAX_STEPS; step++) {
    // The gradient and the curvature, by slope and by offset.
    let bySlope = prior.slopeStrength * (prior.slope - slope);
    let byOffset = prior.offsetStrength * (prior.offset - offset);
    let slopeCurve = prior.slopeStrength;
    let offsetCurve = prior.offsetStrength;
    let crossCurve = 0;
    for (const [{ scores, weight }, sign] of [
      [positive, 1],
      [negative, -1],
    ] as const) {
      for (let i = 0; i < scores.length; i++) {
        const score = scores[i] as number;
        const chance = 1 / (1 + Math.exp(-sign * (slope * score + offset + baseRate)));
        const rightlyLabelled = (1 - WRONG_LABELS) * chance;
        const trust = rightlyLabelled / (rightlyLabelled + WRONG_LABELS * (1 - chance));
        const pull = weight * sign * (trust - chance);
        const curve = weight * chance * (1 - chance);
        bySlope += pull * score;
        byOffset += pull;
        slopeCurve += curve * score * score;
        crossCurve += curve * score;
        offsetCurve += curve;
      }
    }
    const determinant = slopeCurve * offsetCurve - crossCurve ** 2;
    const slopeStep = (bySlope * offsetCurve - byOffset * crossCurve) / determinant;
    const offsetStep = (byOffset * slopeCurve - bySlope * crossCurve) / determinant;
    const share = Math.min(1, MAX_STEP.slope / Math.abs(slopeStep), MAX_STEP.offset / Math.abs(offsetStep));
    slope += share * slopeStep;
    offset += share * offsetStep;
    if (Math.abs(slopeStep) + Math.abs(offsetStep) < SETTLED) break;
  }
  // Labels that contradict the scores must not turn the ranking upside down.
  return { slope: Math.max(0, slope), offset };
}
