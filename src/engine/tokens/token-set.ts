import type { Tokens } from "../model/model";
import { combineHashes, HASH_RANGE, hashWord, kindBase, type Place, type WordHash } from "./token-hash";
import type { NamedToken, Sign, TokenKind } from "./token-kinds";
import { MAX_WORD_LENGTH } from "./words";

/** Most words come again and again, and a look-up is far cheaper than a loop where the JIT is off. */
const recentWords = new Map<string, WordHash>();
const MAX_RECENT_WORDS = 30_000;

function rememberHash(word: string): WordHash {
  if (recentWords.size >= MAX_RECENT_WORDS) recentWords.clear();
  const hash = hashWord(word);
  recentWords.set(word, hash);
  return hash;
}

function recallHash(word: string): WordHash {
  return recentWords.get(word) ?? rememberHash(word);
}

/** Also counts how often each hash was added. Ratings never ask, so they do not pay for it. */
export class CountingSet extends Set<number> {
  readonly counts = new Map<number, number>();

  override add(hash: number): this {
    this.counts.set(hash, (this.counts.get(hash) ?? 0) + 1);
    return super.add(hash);
  }
}

/** Gathers the distinct tokens of one message. */
export class TokenSet {
  /** `named`, if given, receives the text behind each hash, in the same order. */
  constructor(
    private readonly ignoredWords: ReadonlySet<string>,
    readonly named?: NamedToken[],
    private readonly hashes = new Set<number>(),
  ) {}

  get size(): number {
    return this.hashes.size;
  }

  toTokens(): Tokens {
    return new Float64Array([...this.hashes]);
  }

  add(kind: TokenKind, text: string, header?: string): void {
    if ((kind === "link" || kind === "header") && this.ignoredWords.has(text)) return;
    const token = header === undefined ? { kind, text } : { kind, text, header };
    this.hashes.add(combineHashes(token, recallHash));
    if (this.named && this.named.length < this.hashes.size) this.named.push(token);
  }

  addSign(sign: Sign): void {
    this.add("sign", sign);
  }

  /** Adds each word and, with `pairs`, each pair of neighbours: `combineHashes` spelt out for speed. */
  addWords(place: Place, allWords: readonly string[], pairs = true): void {
    const { hashes, named, ignoredWords } = this;
    const words = ignoredWords.size > 0 ? allWords.filter((word) => !ignoredWords.has(word)) : allWords;
    const base = kindBase(place.kind);
    const seed = place.header === undefined ? 0 : recallHash(`${place.header}:`).leading;
    let previous = "";
    let leading = -1;
    for (let i = 0, length = words.length; i < length; i++) {
      const word = words[i] as string;
      if (word.length > MAX_WORD_LENGTH) continue;
      const hash = recentWords.get(word) ?? rememberHash(word);
      const own = seed + hash.own;
      hashes.add(base + (own % HASH_RANGE));
      if (named && named.length < hashes.size) named.push({ ...place, text: word });
      if (leading >= 0) hashes.add(base + ((own + leading) % HASH_RANGE));
      if (named && named.length < hashes.size) named.push({ ...place, text: `${previous} ${word}` });
      previous = word;
      if (pairs) leading = hash.leading;
    }
  }
}
