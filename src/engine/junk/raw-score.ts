// A message's headers and its text are scored apart, so that an easy header cannot speak for the text.

import { CATEGORY } from "../decision/verdict";
import * as Kernel from "../kernel/evidence-sheet";
import { newSheet, type Sheet } from "../kernel/new-sheet";
import type { Tokens } from "../model/model";
import type { Analysis } from "../tokens/analysis";
import { HASH_RANGE, KIND_BASE } from "../tokens/token-hash";
import { balanceOf } from "./balance";
import type { Knowledge } from "./knowledge";
import { type PooledCounts, pooledCounts } from "./source-counts";

export type Scorable = Pick<Analysis, "tokens" | "qsfKeys">;

export interface RawScore {
  /** Above zero for junk, below for good. */
  score: number;

  /** The part of `score` that is due to the headers. */
  byHeaders: number;
  /** The share of the text's tokens that the model has met. */
  knownShare: number;
  pooled: PooledCounts;
}

/** The headers' share in the score. All of it takes so many known tokens, and so much junk to each good lesson. */
const HEADERS = { share: 0.4, knownTokens: 20, junkToGood: 0.4 };
/** Brings summed evidence to about the scale of log odds. */
const SCALE = 1.6;
/** Junk pads its offer with ordinary prose, so the junkiest beginning of the text has this share in its score. */
const BEGINNING_SHARE = 0.4;

const TAG_BASE = KIND_BASE.tag;
const NO_PART = 2;
const USUAL_ROOM = 4096;

let lastSheet: Sheet | undefined;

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
  const { length } = message.tokens;
  const sheet = sheetFor(length);
  sheet.tokens.set(message.tokens);
  sheet.counts.set(pooled.counts);
  sheet.weigh(length, balanceOf(knowledge.own, pooled), CATEGORY.junk, HASH_RANGE);
  const { parts, evidence, sums } = sheet;
  const sum = (place: number): number => sums[place] as number;

  // Headers of which the model knows nothing must not water the text down.
  const known = Math.min(1, sum(Kernel.KNOWN_HEADER_TOKENS) / HEADERS.knownTokens);

  // A few junk messages show few of the routes that junk takes, so most routes would look good.
  const enoughJunk = Math.min(1, (pooled.junkWeight + 1) / (HEADERS.junkToGood * pooled.goodWeight + 1));
  const headerShare = HEADERS.share * known * enoughJunk;
  // Unknown tokens count in the length too: the more of a message is new, the less its known part decides.
  const headerScale = SCALE / Math.sqrt(sum(Kernel.HEADER_TOKENS) || 1);
  const whole = (SCALE * sum(Kernel.TEXT_SUM)) / Math.sqrt(sum(Kernel.TEXT_TOKENS) || 1);
  const text = BEGINNING_SHARE * (SCALE * sum(Kernel.BEGINNING)) + (1 - BEGINNING_SHARE) * whole;

  if (pulls) {
    const beginningTokens = sum(Kernel.BEGINNING_TOKENS);
    const inWhole = (1 - BEGINNING_SHARE) / Math.sqrt(sum(Kernel.TEXT_TOKENS));
    for (let i = 0, read = 0; i < length; i++) {
      if (parts[i] === Kernel.HEADERS) pulls[i] = headerShare * headerScale * (evidence[i] as number);
      if (parts[i] !== Kernel.TEXT) continue;
      const inBeginning = read++ < beginningTokens ? BEGINNING_SHARE / Math.sqrt(beginningTokens) : 0;
      pulls[i] = (1 - headerShare) * SCALE * (inWhole + inBeginning) * (evidence[i] as number);
    }
  }
  const byHeaders = headerShare * headerScale * sum(Kernel.HEADER_SUM);
  const knownShare = sum(Kernel.KNOWN_TEXT_TOKENS) / (sum(Kernel.TEXT_TOKENS) || 1);
  return { score: byHeaders + (1 - headerShare) * text, byHeaders, knownShare, pooled };
}

function sheetFor(tokens: number): Sheet {
  if (lastSheet && lastSheet.tokens.length >= tokens) return lastSheet;
  lastSheet = newSheet(Math.max(USUAL_ROOM, tokens));
  const { partOfKind } = lastSheet;
  partOfKind.fill(Kernel.TEXT);
  partOfKind[KIND_BASE.header / HASH_RANGE] = Kernel.HEADERS;
  partOfKind[KIND_BASE.shape / HASH_RANGE] = Kernel.HEADERS;
  partOfKind[TAG_BASE / HASH_RANGE] = NO_PART;
  return lastSheet;
}
