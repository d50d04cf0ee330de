// The kernel is the engine's innermost loops. They run as JavaScript unless the host hands over their
// WebAssembly form, which is many times faster where the JIT is off.
import type { TokenList } from "./token-list";

/** See exports.as.ts. A function that is named after an array gives its address in `memory`. */
export interface Kernel {
  memory: WebAssembly.Memory;
  makeTable(capacity: number, tokenRoom: number, foundRoom: number): number;
  tableTokens(): number;
  tableFound(): number;
  used(): number;
  lookUp(length: number, categories: number): void;
  addToEach(used: number, length: number, category: number, count: number, day: number): void;
  takeFromEach(used: number, length: number, category: number, count: number): number;
  linkAll(used: number): void;
  makeSheet(capacity: number): void;
  sheetTokens(): number;
  sheetCounts(): number;
  sheetPartOfKind(): number;
  sheetParts(): number;
  sheetEvidence(): number;
  sheetSums(): number;
  weigh(length: number, balance: number, junkAt: number, kindRange: number): void;
  makeList(capacity: number): void;
  listText(): number;
  listTokens(): number;
  listOccurrences(): number;
  listLastWords(): number;
  listFirstWords(): number;
  clearList(): void;
  addToken(token: number, times: number): number;
  countWords: TokenList["countWords"];
  addWords: TokenList["addWords"];
}

let compiled: WebAssembly.Module | undefined;

/** Call before any model is made or any message is read. */
export function useCompiledKernel(module: WebAssembly.Module): void {
  compiled = module;
}

/** What `make` builds on a new instance. Undefined without the module, or without room for another memory. */
export function onCompiledKernel<Made>(make: (kernel: Kernel) => Made): Made | undefined {
  if (!compiled) return undefined;
  try {
    return make(new WebAssembly.Instance(compiled).exports as unknown as Kernel);
  } catch {
    return undefined;
  }
}
