import { type List, newList } from "../kernel/new-list";
import { NO_WORD } from "../kernel/token-list";
import { remembering } from "../mail/remembering";
import type { Tokens } from "../model/model";
import { combineHashes, hashText, KIND_BASE, type Place, seedOf } from "./token-hash";
import type { NamedToken, Sign, TokenKind } from "./token-kinds";
import { runOf, type WordRun, wordsIn } from "./word-run";

const USUAL_ROOM = 16_384;
const MOST_BYTES_A_UNIT = 3;

const encoder = new TextEncoder();
let lastList: List | undefined;

/** Signs, tags and hosts come again and again. */
const recallHash = remembering(hashText);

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
    this.makeRoom(1);
    this.size = this.list.add(combineHashes(kind, header, recallHash(text)), 1);
    if (this.named && this.named.length < this.size) {
      this.named.push(header === undefined ? { kind, text } : { kind, text, header });
    }
  }

  addSign(sign: Sign): void {
    this.add("sign", sign);
  }

  /** How many words the whole text of the run has. */
  countWords({ text, withMarks }: WordRun): number {
    const length = this.handOver(text);
    return this.list.countWords(length, withMarks);
  }

  /** Adds each word and, with `pairs`, each pair of neighbours. */
  addWords(place: Place, run: WordRun, pairs = true): void {
    const { named, ignoredWords } = this;
    if (!named && ignoredWords.size === 0) {
      this.addRun(place, run, pairs);
      return;
    }
    const words = wordsIn(run).filter((word) => !ignoredWords.has(word));
    this.addRun(place, runOf(words), pairs);
    while (named && named.length < this.size) {
      const first = this.list.firstWords[named.length] as number;
      const last = words[this.list.lastWords[named.length] as number] as string;
      named.push({ ...place, text: first === NO_WORD ? last : `${words[first]} ${last}` });
    }
  }

  private addRun({ kind, header }: Place, { text, withMarks, from, to }: WordRun, pairs: boolean): void {
    if (text === "") return;
    const length = this.handOver(text);
    this.size = this.list.addWords(length, withMarks, from, to, KIND_BASE[kind], seedOf(header), pairs);
  }

  /** Returns the text's length in bytes. */
  private handOver(text: string): number {
    this.makeRoom(MOST_BYTES_A_UNIT * text.length);
    return encoder.encodeInto(text, this.list.text).written;
  }

  /** A larger list serves this message alone, so that one huge message does not hold on to its memory. */
  private makeRoom(more: number): void {
    const { list: full, size } = this;
    if (size + more <= full.tokens.length) return;
    this.list = newList(2 * (size + more));
    for (let i = 0; i < size; i++) this.list.add(full.tokens[i] as number, full.occurrences[i] as number);
  }
}
