// What each sign of deceit adds to a rating's log odds. It starts with a worth, which the user's mail then moves.

import type { Line } from "../calibration/logistic-fit";
import { LABELS } from "../decision/verdict";
import { DECEIT_SIGNS, type DeceitSign } from "../senders/deceit";
import type { Samples } from "./samples";

export type SignWorths = Record<DeceitSign, number>;

/** One sign takes a message that the text says nothing of from 50 to 82, and only two make it junk. */
const STARTING_WORTH = 1.5;
/** How firmly a worth is held against the user's mail. */
const FIRMNESS = 4;
const MOST_WORTH = 3;
const SWEEPS = 5;

export const STARTING_WORTHS = Object.fromEntries(
  DECEIT_SIGNS.map((sign) => [sign, STARTING_WORTH]),
) as SignWorths;

/** Beside counts that came without scores. They may be of mail in which a sign is usual, and nothing would show it. */
export const UNTRIED_WORTHS = Object.fromEntries(
  DECEIT_SIGNS.map((sign) => [sign, STARTING_WORTH / 3]),
) as SignWorths;

/**
 * Logistic regression on what the line leaves unexplained. The line itself stays, so a message without a sign is
 * rated as if there were no signs at all.
 */
export function fitWorths(samples: Samples, line: Line, junkWeight: number): SignWorths {
  const worths = { ...STARTING_WORTHS };
  const casesOf = new Map<DeceitSign, Case[]>();
  for (const label of LABELS) {
    for (const { score, signs } of samples[label]) {
      if (!signs) continue;
      const logOdds = line.slope * score + line.offset + signs.length * STARTING_WORTH;
      const each = { logOdds, isJunk: Number(label === "junk"), weight: label === "junk" ? junkWeight : 1 };
      for (const sign of signs)
        casesOf
          .set(sign, casesOf.get(sign) ?? [])
          .get(sign)
          ?.push(each);
    }
  }
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const [sign, cases] of casesOf) {
      let gradient = FIRMNESS * (STARTING_WORTH - worths[sign]);
      let curvature = FIRMNESS;
      for (const { logOdds, isJunk, weight } of cases) {
        const chance = 1 / (1 + Math.exp(-logOdds));
        gradient += weight * (isJunk - chance);
        curvature += weight * chance * (1 - chance);
      }
      const wanted = worths[sign] + Math.max(-1, Math.min(1, gradient / curvature));
      const step = Math.max(0, Math.min(MOST_WORTH, wanted)) - worths[sign];
      worths[sign] += step;
      for (const each of cases) each.logOdds += step;
    }
  }
  return worths;
}

interface Case {
  logOdds: number;
  isJunk: number;
  weight: number;
}
