// Does a message belong in its likeliest bucket at all? Some bucket is likeliest even for a friend's letter.
import type { BucketCounts } from "./bucket-counts";
import { kindOfToken } from "./token-hash";

type PartName = "subject" | "link" | "header" | "body";

/** How one part of a message compares with a bucket. */
interface Part {
  tokens: number;
  /** Tokens that the bucket has never seen, and those that at least half of its mail has. */
  unseen: number;
  usual: number;
  /** Tokens that it has seen, each counted as far as no other bucket has it nearly as often. */
  particular: number;
}

// Log-odds, from a logistic regression on mail in and out of buckets: docs/buckets.md.
const BASE = -2.2;
const SUPPORT: Record<PartName, number> = { subject: 2.6, link: 5.1, header: 0, body: 2.3 };
const NOVELTY: Record<PartName, number> = { subject: 0.5, link: 0, header: 0.6, body: 0.4 };
const USUAL_HEADERS = 1.2;
const CONTRAST = { base: 1.2, lead: 0.5, headerNovelty: 1.7 };
/** The weights were measured with up to this many buckets, and more are taken to tell no more. */
const MEASURED_BUCKETS = 8;
/** Keeps a part with a token or two from saying much. */
const DOUBT = 3;

/** The chance that a message belongs in a bucket whose score is `lead` above the next one's. */
export function fitChance(known: BucketCounts, bucket: number, lead: number): number {
  const parts = compareParts(known, bucket);
  // The more a bucket has seen, the more it means that a token is new to it.
  const experience = Math.log(1 + (known.ownWeights[bucket] as number));
  let logOdds = BASE + (USUAL_HEADERS * parts.header.usual) / (parts.header.tokens + DOUBT);
  for (const [name, part] of Object.entries(parts) as [PartName, Part][]) {
    logOdds += SUPPORT[name] * support(part) - NOVELTY[name] * novelty(part) * experience;
  }
  const contrast =
    CONTRAST.base +
    CONTRAST.lead * Math.asinh((50 * lead) / (known.tokens.length + 10)) -
    CONTRAST.headerNovelty * novelty(parts.header) * Math.min(experience, 1);
  logOdds += contrast * Math.log(Math.min(known.ids.length, MEASURED_BUCKETS));
  return 1 / (1 + Math.exp(-logOdds));
}

/** Each token's pull towards a bucket that has no other to be compared with. */
export function fitPulls({ tokens, counts, weights }: BucketCounts): Float64Array {
  return tokens.map((token, i) => (SUPPORT[partOf(token)] * (counts[i] as number)) / (weights[0] as number));
}

function support({ particular, unseen }: Part): number {
  return particular / (particular + unseen + DOUBT);
}

/** The usual tokens are left out: the route, the recipient and common words are in all of a user's mail. */
function novelty({ tokens, usual, unseen }: Part): number {
  return unseen / (tokens - usual + DOUBT);
}

function partOf(token: number): PartName {
  const kind = kindOfToken(token);
  if (kind === "shape") return "header";
  return kind === "subject" || kind === "link" || kind === "header" ? kind : "body";
}

function compareParts({ tokens, counts, weights }: BucketCounts, bucket: number): Record<PartName, Part> {
  const empty = (): Part => ({ tokens: 0, unseen: 0, usual: 0, particular: 0 });
  const parts = { subject: empty(), link: empty(), header: empty(), body: empty() };
  for (let token = 0, row = 0; token < tokens.length; token++, row += weights.length) {
    const part = parts[partOf(tokens[token] as number)];
    const rate = (counts[row + bucket] as number) / ((weights[bucket] as number) + 1);
    part.tokens++;
    if (rate === 0) {
      part.unseen++;
      continue;
    }
    if (rate >= 0.5) part.usual++;
    let rivalRate = 0;
    for (let rival = 0; rival < weights.length; rival++) {
      const count = counts[row + rival] as number;
      if (count > 0 && rival !== bucket)
        rivalRate = Math.max(rivalRate, count / ((weights[rival] as number) + 1));
    }
    part.particular += Math.max(0, 1 - (2 * rivalRate) / rate) ** 2;
  }
  return parts;
}
