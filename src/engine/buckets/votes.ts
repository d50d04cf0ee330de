// Which category is a message most like?
import type { BucketSettings } from "./bucket";
import type { BucketCounts } from "./counts";

/** A category is expected to hold a token by its size to this power. At 1, the smallest would win too often. */
const SIZE_EXPONENT = 0.75;
/** Added to each size, in tokens, or a bucket of one message would claim every common word. */
const SIZE_HEAD_START = 500;
/** Brings summed votes to about the scale of log odds. */
const SCALE = 10;
/** Keeps a message of a few words from saying much. */
const SHORT_MESSAGE_TOKENS = 10;

/** Each category's score. Only the differences between them mean anything. */
export function categoryScores(known: BucketCounts, settings: BucketSettings): number[] {
  const votes = votesOf(known, settings);
  return known.categories.map(({ weight }, place, { length }) => {
    let score = settings.bucketPriors === "proportional" ? Math.log(weight) : 0;
    for (let at = place; at < votes.length; at += length) score += votes[at] as number;
    return score;
  });
}

/**
 * Each token's vote for each category, laid out like the counts: the log of how much more often the category
 * has seen it than its size would explain. So a small bucket is not blamed for lacking a rare word.
 */
export function votesOf(
  { tokens, categories, counts }: BucketCounts,
  { bucketSmoothing }: BucketSettings,
): Float64Array {
  const width = categories.length;
  const votes = new Float64Array(counts.length);
  if (width < 2) return votes;
  const sizes = categories.map((category) => (category.tokens + SIZE_HEAD_START) ** SIZE_EXPONENT);
  const allSizes = sizes.reduce((sum, size) => sum + size, 0);
  const smoothing = bucketSmoothing / width;
  const scale = SCALE / Math.sqrt(tokens.length + SHORT_MESSAGE_TOKENS);
  for (let row = 0; row < counts.length; row += width) {
    let sightings = 0;
    for (let at = row; at < row + width; at++) sightings += counts[at] as number;
    if (sightings === 0) continue;
    let sum = 0;
    let squares = 0;
    for (let place = 0; place < width; place++) {
      const expected = (sightings * (sizes[place] as number)) / allSizes;
      const lift = ((counts[row + place] as number) + smoothing) / (expected + smoothing);
      votes[row + place] = lift;
      sum += lift;
      squares += lift * lift;
    }
    // From 0 for what all mail shares, such as its route, to 1 for what only one category has.
    const unevenness = ((width * squares) / sum ** 2 - 1) / (width - 1);
    const weight = scale * unevenness ** 2;
    for (let at = row; at < row + width; at++) votes[at] = weight * Math.log(votes[at] as number);
  }
  return votes;
}
