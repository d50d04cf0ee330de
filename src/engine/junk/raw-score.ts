// A message's headers and its text are scored apart, so that an easy header cannot speak for the text.
import type { Analysis } from "../analysis";
import type { Knowledge } from "../knowledge";
import type { Tokens } from "../model";
import { type PooledCounts, pooledCounts } from "../source-counts";
import { balanceOf, tokenProbability } from "../token-evidence";
import { HASH_RANGE, kindBase } from "../token-hash";
import { CATEGORY } from "../verdict";

export type Scorable = Pick<Analysis, "tokens" | "qsfKeys">;

export interface RawScore {
  /** Above zero for junk, below for good. */
  score: number;
  /** The score of the text alone, and of the headers alone. Null for a message without headers. */
  text: number;
  headers: number | null;
  pooled: PooledCounts;
}

/** The headers' share in the score, and how many of their tokens must be known for all of it. */
const HEADERS = { share: 0.4, knownTokens: 20 };
/** Tokens with the very same counts mostly came from the same messages, so n of them count as n^this. */
const ECHO_EXPONENT = 0.7;
/** Brings summed evidence to about the scale of log odds. */
const SCALE = 1.6;
/** Junk pads its offer with ordinary prose, so the junkiest beginning of the text has this share in its score. */
const BEGINNING_SHARE = 0.4;
const MIN_BEGINNING_TOKENS = 80;

const HEADER_BASE = kindBase("header");
const SHAPE_BASE = kindBase("shape");
const TAG_BASE = kindBase("tag");

/** The tokens that the junk model learns. A tag before the subject may be another filter's verdict. */
export function withoutTags(tokens: Tokens): Tokens {
  return tokens.some(isTag) ? tokens.filter((token) => !isTag(token)) : tokens;
}

function isTag(token: number): boolean {
  return token >= TAG_BASE && token < TAG_BASE + HASH_RANGE;
}

/** `pulls`, if given, receives each token's share of the score. */
export function rawScore(knowledge: Knowledge, message: Scorable, pulls?: Float64Array): RawScore {
  const pooled = pooledCounts(knowledge, message);
  const balance = balanceOf(knowledge.own, pooled);
  const places = placesByPart(message.tokens);
  const headerEvidence = evidenceAt(places.headers, pooled.counts, balance);
  const textEvidence = evidenceAt(places.text, pooled.counts, balance);

  let headerSum = 0;
  let known = 0;
  for (let i = 0; i < headerEvidence.length; i++) {
    headerSum += headerEvidence[i] as number;
    if (headerEvidence[i] !== 0) known++;
  }
  // Headers of which the model knows nothing must not water the text down.
  const headerShare = HEADERS.share * Math.min(1, known / HEADERS.knownTokens);
  // Unknown tokens count in the length too: the more of a message is new, the less its known part decides.
  const headerScale = SCALE / Math.sqrt(headerEvidence.length || 1);
  const { whole, beginning, length } = scoresOfText(textEvidence);
  const text = BEGINNING_SHARE * beginning + (1 - BEGINNING_SHARE) * whole;

  if (pulls) {
    places.headers.forEach((place, i) => {
      pulls[place] = headerShare * headerScale * (headerEvidence[i] as number);
    });
    places.text.forEach((place, i) => {
      const inWhole = (1 - BEGINNING_SHARE) / Math.sqrt(textEvidence.length);
      const inBeginning = i < length ? BEGINNING_SHARE / Math.sqrt(length) : 0;
      pulls[place] = (1 - headerShare) * SCALE * (inWhole + inBeginning) * (textEvidence[i] as number);
    });
  }
  const headers = headerSum * headerScale;
  return {
    score: headerShare * headers + (1 - headerShare) * text,
    text,
    headers: headerEvidence.length > 0 ? headers : null,
    pooled,
  };
}

function placesByPart(tokens: Tokens): { headers: number[]; text: number[] } {
  const headers: number[] = [];
  const text: number[] = [];
  for (let i = 0, length = tokens.length; i < length; i++) {
    const token = tokens[i] as number;
    const base = token < HEADER_BASE ? 0 : token - (token % HASH_RANGE);
    if (base === HEADER_BASE || base === SHAPE_BASE) headers.push(i);
    else if (base !== TAG_BASE) text.push(i);
  }
  return { headers, text };
}

/** What each of these tokens tells: above zero for junk, below zero for good. */
function evidenceAt(
  places: readonly number[],
  counts: PooledCounts["counts"],
  balance: number,
): Float64Array {
  const { junk: junkAt, good: goodAt } = CATEGORY;
  const alike = new Map<number, number[]>();
  for (let i = 0, length = places.length; i < length; i++) {
    const at = 2 * (places[i] as number);
    const key = (counts[at + junkAt] as number) * 2 ** 20 + (counts[at + goodAt] as number);
    if (key === 0) continue;
    const group = alike.get(key);
    if (group) group.push(i);
    else alike.set(key, [i]);
  }
  const evidence = new Float64Array(places.length);
  alike.forEach((group) => {
    const at = 2 * (places[group[0] as number] as number);
    const p = tokenProbability(counts[at + junkAt] as number, counts[at + goodAt] as number, balance);
    const each = group.length ** (ECHO_EXPONENT - 1) * Math.log(p / (1 - p)) * Math.abs(2 * p - 1);
    for (let i = 0; i < group.length; i++) evidence[group[i] as number] = each;
  });
  return evidence;
}

/** The score of the whole text, and the score and length of its junkiest beginning. Tokens are in reading order. */
function scoresOfText(evidence: Float64Array): { whole: number; beginning: number; length: number } {
  const last = evidence.length;
  const shortest = Math.min(MIN_BEGINNING_TOKENS, last);
  let sum = 0;
  let best = last === 0 ? 0 : Number.NEGATIVE_INFINITY;
  let length = 0;
  for (let read = 1; read <= last; read++) {
    sum += evidence[read - 1] as number;
    if (read < shortest) continue;
    const score = sum / Math.sqrt(read);
    if (score <= best) continue;
    best = score;
    length = read;
  }
  return { whole: (SCALE * sum) / Math.sqrt(last || 1), beginning: SCALE * best, length };
}
