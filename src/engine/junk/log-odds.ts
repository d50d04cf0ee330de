// The scale on which witnesses add up.

import type { Measurement } from "../calibration/kept-scores";
import type { Calibration } from "./knowledge";
import { shareOf, WITNESSES } from "./signs";

/** Where a message starts of which nothing is known: clear of unsure. */
const NOTHING_KNOWN = -0.75;
/** The share of known tokens that mail in any language has, and that which the user's own nearly always passes. */
const KNOWN = { byChance: 0.08, usually: 0.16 };

/**
 * Where junk is scarce, known tokens lean to good mail by chance, and the offset makes up for that. A message
 * without known tokens has had no such favour.
 */
export function startOf(offset: number, knownShare = 1): number {
  const strangeness = (KNOWN.usually - knownShare) / (KNOWN.usually - KNOWN.byChance);
  return offset - Math.max(0, offset - NOTHING_KNOWN) * Math.max(0, Math.min(1, strangeness));
}

export function logOddsOf(
  { score, signs = [], knownShare }: Measurement & { knownShare?: number },
  { slope, offset, worths }: Omit<Calibration, "mayMove">,
): number {
  const byCounts = slope * score + startOf(offset, knownShare);
  if (signs.length === 0) return byCounts;
  return WITNESSES.reduce((sum, witness) => sum + worths[witness] * shareOf(witness, signs), byCounts);
}

/** The least log odds that round to this rating. */
export function logOddsAt(rating: number): number {
  return Math.log(Math.max(0.01, rating - 0.5) / (100.5 - rating));
}

export function ratingOf(logOdds: number): number {
  return Math.round(100 / (1 + Math.exp(-logOdds)));
}
