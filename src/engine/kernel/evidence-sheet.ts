// The loops of the junk score. This runs as it is, and is also compiled to WebAssembly.

/** The parts of a message. Tokens of any other part are not weighed. */
export const TEXT: i32 = 0;
export const HEADERS: i32 = 1;

/** The places in `EvidenceSheet.sums`. */
export const HEADER_SUM: i32 = 0;
export const HEADER_TOKENS: i32 = 1;
export const KNOWN_HEADER_TOKENS: i32 = 2;
export const TEXT_SUM: i32 = 3;
export const TEXT_TOKENS: i32 = 4;
export const KNOWN_TEXT_TOKENS: i32 = 5;
/** Of the text's junkiest beginning: its sum over the root of its length, and that length. */
export const BEGINNING: i32 = 6;
export const BEGINNING_TOKENS: i32 = 7;

/** How many sightings the belief is worth that a token says nothing. */
const PRIOR_STRENGTH: f64 = 0.8;
/** Tokens with the very same counts mostly came from the same messages, so n of them count as n^this. */
const ECHO_EXPONENT: f64 = 0.7;
const MIN_BEGINNING_TOKENS: i32 = 80;
/** Times a group's key, this scatters near keys over the slots. */
const SCATTER: f64 = 40503.6180339887;
const NO_GROUP: i32 = -1;

/** The chance that a message with this token is junk, were both kinds equally common. */
export function tokenProbability(junk: f64, good: f64, balance: f64): f64 {
  return (PRIOR_STRENGTH / 2 + junk * balance) / (PRIOR_STRENGTH + junk * balance + good / balance);
}

/** Room to weigh one message after another. Its capacity, in tokens, is a power of two. */
export class EvidenceSheet {
  /** Filled by the caller: the tokens in reading order, two counts for each, and each kind of token's part. */
  tokens: Float64Array;
  counts: Float64Array;
  partOfKind: Int32Array = new Int32Array(32);
  /** Filled by `weigh`: each token's part and evidence, which is above zero for junk. */
  parts: Int32Array;
  evidence: Float64Array;
  sums: Float64Array = new Float64Array(BEGINNING_TOKENS + 1);

  /** Tokens of one part with equal counts are a group, which goes by the place of its first token. */
  private readonly groupOf: Int32Array;
  private readonly groupSizes: Int32Array;
  private readonly keys: Float64Array;
  private readonly slots: Int32Array;
  /** For each size of group, once it is worked out. */
  private readonly echoes: Float64Array;

  constructor(capacity: i32) {
    this.tokens = new Float64Array(capacity);
    this.counts = new Float64Array(2 * capacity);
    this.parts = new Int32Array(capacity);
    this.evidence = new Float64Array(capacity);
    this.groupOf = new Int32Array(capacity);
    this.groupSizes = new Int32Array(capacity);
    this.keys = new Float64Array(capacity);
    this.slots = new Int32Array(2 * capacity);
    this.echoes = new Float64Array(capacity + 1);
  }

  /** `junkAt` is the place of junk among a token's two counts, and a token over `kindRange` is its kind. */
  weigh(length: i32, balance: f64, junkAt: i32, kindRange: f64): void {
    this.group(length, junkAt, kindRange);
    const evidence = this.evidence;
    const counts = this.counts;
    for (let i = 0; i < length; i++) {
      const group = this.groupOf[i] as i32;
      if (group === NO_GROUP) evidence[i] = 0;
      else if (group < i) evidence[i] = evidence[group] as f64;
      else {
        const p = tokenProbability(counts[2 * i + junkAt] as f64, counts[2 * i + 1 - junkAt] as f64, balance);
        const echo = this.echoOf(this.groupSizes[i] as i32);
        evidence[i] = echo * Math.log(p / (1 - p)) * Math.abs(2 * p - 1);
      }
    }
    this.sumHeaders(length);
    this.sumText(length);
  }

  private group(length: i32, junkAt: i32, kindRange: f64): void {
    const slots = this.slots;
    const parts = this.parts;
    let mask = 1;
    while (mask < 2 * length - 1) mask = 2 * mask + 1;
    slots.fill(NO_GROUP, 0, mask + 1);
    for (let i = 0; i < length; i++) {
      const part = this.partOfKind[(((this.tokens[i] as f64) / kindRange) as i32) & 31] as i32;
      const key = (this.counts[2 * i + junkAt] as f64) * 0x100000 + (this.counts[2 * i + 1 - junkAt] as f64);
      parts[i] = part;
      this.groupOf[i] = NO_GROUP;
      if (key === 0 || part > HEADERS) continue;
      let slot = (((key * SCATTER) as i64) & mask) as i32;
      let group = slots[slot] as i32;
      while (group !== NO_GROUP && (this.keys[group] !== key || parts[group] !== part)) {
        slot = (slot + 1) & mask;
        group = slots[slot] as i32;
      }
      if (group === NO_GROUP) {
        group = i;
        slots[slot] = i;
        this.keys[i] = key;
        this.groupSizes[i] = 0;
      }
      this.groupOf[i] = group;
      this.groupSizes[group] = (this.groupSizes[group] as i32) + 1;
    }
  }

  private echoOf(groupSize: i32): f64 {
    if (this.echoes[groupSize] === 0) this.echoes[groupSize] = (groupSize as f64) ** (ECHO_EXPONENT - 1);
    return this.echoes[groupSize] as f64;
  }

  private sumHeaders(length: i32): void {
    let sum: f64 = 0;
    let tokens: f64 = 0;
    let known: f64 = 0;
    for (let i = 0; i < length; i++) {
      if (this.parts[i] !== HEADERS) continue;
      sum += this.evidence[i] as f64;
      tokens++;
      if (this.evidence[i] !== 0) known++;
    }
    this.sums[HEADER_SUM] = sum;
    this.sums[HEADER_TOKENS] = tokens;
    this.sums[KNOWN_HEADER_TOKENS] = known;
  }

  private sumText(length: i32): void {
    let sum: f64 = 0;
    let read = 0;
    let known: f64 = 0;
    let best: f64 = 0;
    let bestLength = 0;
    for (let i = 0; i < length; i++) {
      if (this.parts[i] !== TEXT) continue;
      sum += this.evidence[i] as f64;
      if (this.evidence[i] !== 0) known++;
      const score = sum / Math.sqrt(++read as f64);
      if (read > MIN_BEGINNING_TOKENS && score <= best) continue;
      best = score;
      bestLength = read;
    }
    this.sums[TEXT_SUM] = sum;
    this.sums[TEXT_TOKENS] = read as f64;
    this.sums[KNOWN_TEXT_TOKENS] = known;
    this.sums[BEGINNING] = best;
    this.sums[BEGINNING_TOKENS] = bestLength as f64;
  }
}
