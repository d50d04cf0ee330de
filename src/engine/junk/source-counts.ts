import { CATEGORY, type Label } from "../decision/verdict";
import type { Model, Tokens } from "../model/model";
import type { Analysis } from "../tokens/analysis";
import { kindOfToken } from "../tokens/token-hash";
import type { Knowledge, Source } from "./knowledge";

/** How much the user's own model has learned, and how many lessons the sources weigh beside it. */
export interface ModelSize {
  lessons: Record<Label, number>;
  junkWeight: number;
  goodWeight: number;
  sourceWeight: number;
}

export interface PooledCounts {
  /** Laid out as `Model.lookUp(tokens, 2)`. Fractional where a source adds to them. */
  counts: ArrayLike<number>;
  junkWeight: number;
  goodWeight: number;
  size: ModelSize;
}

/** However large a source is, it weighs no more than this many lessons, so it cannot drown corrections. */
const MAX_SOURCE_WEIGHT = 300;
const ROLE_WEIGHT: Record<Source["role"], number> = { imported: 1, shared: 0.1 };
/** Scaling would silence a source's rare tokens. Those new to the user keep up to this many sightings. */
const KEPT_SIGHTINGS = 2;
/** Lessons added to each side, so that the first few say little about the user's proportion of junk. */
const EVEN_PRIOR = 10;
/** The weight of the user's lesser side at which headers that no source knows are half believed. */
const HEADER_DOUBT = 5;

/** The user's own counts for a message's tokens, with those of every source added at its weight. */
export function pooledCounts(
  { own, sources }: Knowledge,
  analysis: Pick<Analysis, "tokens" | "qsfKeys">,
): PooledCounts {
  const ownCounts = own.lookUp(analysis.tokens, 2);
  let junkWeight = own.totals(CATEGORY.junk).weight;
  let goodWeight = own.totals(CATEGORY.good).weight;
  if (sources.length === 0) return { counts: ownCounts, junkWeight, goodWeight, size: sizeOf(own, 0) };
  const ownWeight = junkWeight + goodWeight;

  const counts = new Float64Array(ownCounts);
  for (const source of sources) {
    const keys = analysis[source.keys];
    if (!keys) continue;
    const scale = sourceScale(source, own);
    addScaled(counts, ownCounts, source.model.lookUp(keys, 2), scale);
    junkWeight += scale.junk * source.model.totals(CATEGORY.junk).weight;
    goodWeight += scale.good * source.model.totals(CATEGORY.good).weight;
  }
  doubtOwnHeaders(counts, ownCounts, analysis.tokens, own);
  return { counts, junkWeight, goodWeight, size: sizeOf(own, junkWeight + goodWeight - ownWeight) };
}

function sizeOf(own: Model, sourceWeight: number): ModelSize {
  const junk = own.totals(CATEGORY.junk);
  const good = own.totals(CATEGORY.good);
  return {
    lessons: { junk: junk.lessons, good: good.lessons },
    junkWeight: junk.weight,
    goodWeight: good.weight,
    sourceWeight,
  };
}

/**
 * With a source, Chaff gives verdicts before the user has taught both sides. Their first junk lesson would
 * then make junk of the route that all their mail takes, as no good lesson has shown it yet.
 */
function doubtOwnHeaders(counts: Float64Array, ownCounts: Uint32Array, tokens: Tokens, own: Model): void {
  const lesserSide = Math.min(own.totals(CATEGORY.junk).weight, own.totals(CATEGORY.good).weight);
  const belief = lesserSide / (lesserSide + HEADER_DOUBT);
  for (let i = 0, at = 0; i < tokens.length; i++, at += 2) {
    const sightings = (ownCounts[at] as number) + (ownCounts[at + 1] as number);
    if (sightings === 0 || sightings !== (counts[at] as number) + (counts[at + 1] as number)) continue;
    const kind = kindOfToken(tokens[i] as number);
    if (kind !== "header" && kind !== "shape") continue;
    counts[at] = (counts[at] as number) * belief;
    counts[at + 1] = (counts[at + 1] as number) * belief;
  }
}

interface Scale {
  junk: number;
  good: number;
}

/**
 * Brings a source to the user's own proportion of junk to good. Other filters know few of Chaff's tokens,
 * and any other proportion would tilt every token that only the user's lessons hold.
 */
function sourceScale({ model, role }: Source, own: Model): Scale {
  const junk = model.totals(CATEGORY.junk).weight;
  const good = model.totals(CATEGORY.good).weight;
  const weight = ROLE_WEIGHT[role] * Math.min(junk + good, MAX_SOURCE_WEIGHT);
  const ownJunk = own.totals(CATEGORY.junk).weight + EVEN_PRIOR;
  const junkShare = ownJunk / (ownJunk + own.totals(CATEGORY.good).weight + EVEN_PRIOR);
  return {
    junk: junk === 0 ? 0 : (weight * junkShare) / junk,
    good: good === 0 ? 0 : (weight * (1 - junkShare)) / good,
  };
}

function addScaled(counts: Float64Array, own: Uint32Array, source: Uint32Array, scale: Scale): void {
  for (let at = 0; at < counts.length; at += 2) {
    const junkAt = at + CATEGORY.junk;
    const goodAt = at + CATEGORY.good;
    const junk = source[junkAt] as number;
    const good = source[goodAt] as number;
    const scaled = junk * scale.junk + good * scale.good;
    if (scaled === 0) continue;
    const isNew = own[junkAt] === 0 && own[goodAt] === 0;
    const lift = isNew ? Math.max(1, Math.min(junk + good, KEPT_SIGHTINGS) / scaled) : 1;
    counts[junkAt] = (counts[junkAt] as number) + junk * scale.junk * lift;
    counts[goodAt] = (counts[goodAt] as number) + good * scale.good * lift;
  }
}
