// Which bucket is a message more like than the others?
import type { BucketCounts } from "./bucket-counts";
import { kindOfToken } from "./token-hash";

const SUBJECT_WEIGHT = 2;

/** Each bucket's score. Only the differences between them mean anything. */
export function contrastScores(known: BucketCounts, smoothing: number): Float64Array {
  const scores = new Float64Array(known.ids.length);
  forEachVote(known, smoothing, (_, bucket, vote) => {
    scores[bucket] = (scores[bucket] as number) + vote;
  });
  return scores;
}

/** Each token's vote for one bucket, less its strongest vote for any other. */
export function contrastPulls(known: BucketCounts, smoothing: number, bucket: number): Float64Array {
  const own = new Float64Array(known.tokens.length);
  const rival = new Float64Array(known.tokens.length);
  forEachVote(known, smoothing, (token, voted, vote) => {
    const votes = voted === bucket ? own : rival;
    votes[token] = Math.max(votes[token] as number, vote);
  });
  return own.map((vote, token) => vote - (rival[token] as number));
}

/**
 * A token votes for each bucket that has seen it, with the log of how much likelier that bucket is than one
 * that has not. Its votes count by how unevenly it is spread, so that what all mail shares says nothing.
 */
function forEachVote(
  { tokens, counts, weights }: BucketCounts,
  smoothing: number,
  visit: (token: number, bucket: number, vote: number) => void,
): void {
  const buckets = weights.length;
  if (buckets < 2) return;
  const seenIn = new Uint16Array(buckets);
  const chances = new Float64Array(buckets);
  for (let token = 0; token < tokens.length; token++) {
    let seen = 0;
    let sightings = 0;
    let rates = 0;
    for (let bucket = 0, at = token * buckets; bucket < buckets; bucket++, at++) {
      const count = counts[at] as number;
      if (count === 0) continue;
      const rate = count / ((weights[bucket] as number) + 1);
      seenIn[seen] = bucket;
      chances[seen++] = rate;
      sightings += count;
      rates += rate;
    }
    if (seen === 0) continue;

    const unseenChance = smoothing / buckets / (smoothing + sightings);
    let entropy = -(buckets - seen) * unseenChance * Math.log(unseenChance);
    for (let i = 0; i < seen; i++) {
      const chance = unseenChance + (((chances[i] as number) / rates) * sightings) / (smoothing + sightings);
      chances[i] = chance;
      entropy -= chance * Math.log(chance);
    }
    const isSubject = kindOfToken(tokens[token] as number) === "subject";
    const weight = (1 - entropy / Math.log(buckets)) ** 2 * (isSubject ? SUBJECT_WEIGHT : 1);
    for (let i = 0; i < seen; i++) {
      visit(token, seenIn[i] as number, weight * Math.log((chances[i] as number) / unseenChance));
    }
  }
}
