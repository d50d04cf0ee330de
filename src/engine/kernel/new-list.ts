import { type Kernel, onCompiledKernel } from "./compiled";
import { TokenList } from "./token-list";

export type List = Pick<TokenList, keyof TokenList>;

/** With room for at least this many tokens, and as many bytes of text. */
export function newList(room: number): List {
  const capacity = 2 ** Math.ceil(Math.log2(room));
  return onCompiledKernel((kernel) => compiledList(kernel, capacity)) ?? new TokenList(capacity);
}

function compiledList(kernel: Kernel, capacity: number): List {
  kernel.makeList(capacity);
  const { buffer } = kernel.memory;
  return {
    text: new Uint8Array(buffer, kernel.listText(), capacity),
    tokens: new Float64Array(buffer, kernel.listTokens(), capacity),
    occurrences: new Int32Array(buffer, kernel.listOccurrences(), capacity),
    lastWords: new Int32Array(buffer, kernel.listLastWords(), capacity),
    firstWords: new Int32Array(buffer, kernel.listFirstWords(), capacity),
    clear: kernel.clearList,
    add: kernel.addToken,
    countWords: kernel.countWords,
    addWords: kernel.addWords,
  };
}
