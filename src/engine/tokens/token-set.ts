import { type List, newList } from "../kernel/new-list";
import { NO_WORD } from "../kernel/token-list";
import type { Tokens } from "../model/model";
import { combineHashes, hashWord, kindBase, type Place, type WordHash } from "./token-hash";
import type { NamedToken, Sign, TokenKind } from "./token-kinds";

const USUAL_ROOM = 16_384;
const MOST_BYTES_A_UNIT = 3;

const encoder = new TextEncoder();
let lastList: List | undefined;

/** Names of headers and signs come again and again, and a look-up is far cheaper than a loop where the JIT is off. */
const recentWords = new Map<string, WordHash>();
const MAX_RECENT_WORDS = 10_000;

function recallHash(word: string): WordHash {
  let hash = recentWords.get(word);
  if (hash) return hash;
  if (recentWords.size >= MAX_RECENT_WORDS) recentWords.clear();
  hash = hashWord(word);
  recentWords.set(word, hash);
  return hash;
}

/** Gathers the distinct tokens of one message. All sets share their memory, so a new one ends the last. */
export class TokenSet {
  size = 0;
  private list: List;

  /** `named`, if given, receives the text behind each hash, in the same order. */
  constructor(
    private readonly ignoredWords: ReadonlySet<string>,
    readonly named?: NamedToken[],
  ) {
    lastList ??= newList(USUAL_ROOM);
    this.list = lastList;
    this.list.clear();
  }

  toTokens(): Tokens {
    return this.list.tokens.slice(0, this.size);
  }

  /** How often each token was added. */
  occurrences(): number[] {
    return Array.from(this.list.occurrences.subarray(0, this.size));
  }

  add(kind: TokenKind, text: string, header?: string): void {
    if ((kind === "link" || kind === "header") && this.ignoredWords.has(text)) return;
    const token = header === undefined ? { kind, text } : { kind, text, header };
    this.makeRoom(1);
    this.size = this.list.add(combineHashes(token, recallHash), 1);
    if (this.named && this.named.length < this.size) this.named.push(token);
  }

  addSign(sign: Sign): void {
    this.add("sign", sign);
  }

  /** Adds each word and, with `pairs`, each pair of neighbours. */
  addWords(place: Place, allWords: readonly string[], pairs = true): void {
    const { named, ignoredWords } = this;
    const words = ignoredWords.size > 0 ? allWords.filter((word) => !ignoredWords.has(word)) : allWords;
    if (words.length === 0) return;
    const text = words.join(" ");
    this.makeRoom(MOST_BYTES_A_UNIT * text.length);
    const { list } = this;
    const seed = place.header === undefined ? 0 : recallHash(`${place.header}:`).leading;
    this.size = list.addWords(encoder.encodeInto(text, list.text).written, kindBase(place.kind), seed, pairs);
    while (named && named.length < this.size) {
      const first = list.firstWords[named.length] as number;
      const last = words[list.lastWords[named.length] as number] as string;
      named.push({ ...place, text: first === NO_WORD ? last : `${words[first]} ${last}` });
    }
  }

  /** A larger list serves this message alone, so that one huge message does not hold on to its memory. */
  private makeRoom(more: number): void {
    const { list: full, size } = this;
    if (size + more <= full.tokens.length) return;
    this.list = newList(2 * (size + more));
    for (let i = 0; i < size; i++) this.list.add(full.tokens[i] as number, full.occurrences[i] as number);
  }
}
