// The loops that turn words into tokens. This runs as it is, and is also compiled to WebAssembly.
import { WordHasher } from "./word-hasher";
import { WordSplitter } from "./word-splitter";

/** In UTF-16 code units. A longer word gives no token. */
export const MAX_WORD_LENGTH: i32 = 30;
/** A token is its kind's number times this, plus a hash below it. */
export const HASH_RANGE: f64 = 0x1000000000000;
export const NO_WORD: i32 = -1;

/** The distinct tokens of one message after another, in reading order. Its capacity is a power of two. */
export class TokenList {
  /** Filled by the caller of `countWords` or `addWords`, in UTF-8. */
  text: Uint8Array;
  tokens: Float64Array;
  /** How often each token was added. */
  occurrences: Int32Array;
  /** For each token that came from `addWords`, the number of its word, and of the first word of a pair. */
  lastWords: Int32Array;
  firstWords: Int32Array;

  private size: i32 = 0;
  private readonly hasher: WordHasher = new WordHasher();
  private readonly words: WordSplitter;
  /** A slot is taken only while its token points back at it, so none has to be cleared. */
  private readonly slots: Int32Array;
  private readonly slotOf: Int32Array;

  constructor(capacity: i32) {
    const text = new Uint8Array(capacity);
    this.text = text;
    this.words = new WordSplitter(text);
    this.tokens = new Float64Array(capacity);
    this.occurrences = new Int32Array(capacity);
    this.lastWords = new Int32Array(capacity);
    this.firstWords = new Int32Array(capacity);
    this.slots = new Int32Array(2 * capacity);
    this.slotOf = new Int32Array(capacity);
  }

  clear(): void {
    this.size = 0;
  }

  /** Returns how many tokens the list then holds. */
  add(token: f64, times: i32): i32 {
    this.addFrom(token, times, NO_WORD, NO_WORD);
    return this.size;
  }

  countWords(length: i32, withMarks: boolean): i32 {
    const words = this.words;
    let count = 0;
    words.begin(length, withMarks);
    while (words.next()) count++;
    return count;
  }

  /** Adds the words from one number to another and, with `pairs`, each pair of neighbours. Returns as `add` does. */
  addWords(length: i32, withMarks: boolean, from: i32, to: i32, base: f64, seed: f64, pairs: boolean): i32 {
    const hasher = this.hasher;
    const words = this.words;
    let previous = NO_WORD;
    let leading: f64 = 0;
    words.begin(length, withMarks);
    for (let word = 0; word < to && words.next(); word++) {
      if (word < from || this.hash(words.start, words.end) > MAX_WORD_LENGTH) continue;
      const own = inRange(seed + hasher.own);
      this.addFrom(base + own, 1, NO_WORD, word);
      if (previous !== NO_WORD) this.addFrom(base + inRange(own + leading), 1, previous, word);
      if (pairs) previous = word;
      leading = hasher.leading;
    }
    return this.size;
  }

  /** Returns the word's length in UTF-16 code units, of which stored hashes are made. */
  private hash(start: i32, end: i32): i32 {
    const hasher = this.hasher;
    const text = this.text;
    let units = 0;
    hasher.start();
    for (let at = start; at < end; units++) {
      let point = text[at++] as i32;
      if (point >= 0x80) {
        point &= point >= 0xf0 ? 0x07 : point >= 0xe0 ? 0x0f : 0x1f;
        while (at < end && ((text[at] as i32) & 0xc0) === 0x80)
          point = (point << 6) | ((text[at++] as i32) & 0x3f);
      }
      if (point > 0xffff) {
        hasher.feed(0xd800 + ((point - 0x10000) >> 10));
        point = 0xdc00 + (point & 0x3ff);
        units++;
      }
      hasher.feed(point);
    }
    hasher.finish();
    return units;
  }

  private addFrom(token: f64, times: i32, firstWord: i32, lastWord: i32): void {
    const slots = this.slots;
    const mask = slots.length - 1;
    let slot = ((token as i64) & mask) as i32;
    let place = slots[slot] as i32;
    while (place < this.size && this.slotOf[place] === slot) {
      if (this.tokens[place] === token) {
        this.occurrences[place] = (this.occurrences[place] as i32) + times;
        return;
      }
      slot = (slot + 1) & mask;
      place = slots[slot] as i32;
    }
    place = this.size++;
    slots[slot] = place;
    this.slotOf[place] = slot;
    this.tokens[place] = token;
    this.occurrences[place] = times;
    this.firstWords[place] = firstWord;
    this.lastWords[place] = lastWord;
  }
}

function inRange(sumOfTwoHashes: f64): f64 {
  return sumOfTwoHashes < HASH_RANGE ? sumOfTwoHashes : sumOfTwoHashes - HASH_RANGE;
}
