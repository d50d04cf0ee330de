import { type Kernel, onCompiledKernel } from "./compiled";
import { EvidenceSheet } from "./evidence-sheet";

export type Sheet = Pick<EvidenceSheet, keyof EvidenceSheet>;

/** With room for at least this many tokens. */
export function newSheet(tokens: number): Sheet {
  const capacity = 2 ** Math.ceil(Math.log2(tokens));
  return onCompiledKernel((kernel) => compiledSheet(kernel, capacity)) ?? new EvidenceSheet(capacity);
}

function compiledSheet(kernel: Kernel, capacity: number): Sheet {
  kernel.makeSheet(capacity);
  const { buffer } = kernel.memory;
  const { partOfKind, sums } = new EvidenceSheet(1);
  return {
    tokens: new Float64Array(buffer, kernel.sheetTokens(), capacity),
    counts: new Float64Array(buffer, kernel.sheetCounts(), 2 * capacity),
    partOfKind: new Int32Array(buffer, kernel.sheetPartOfKind(), partOfKind.length),
    parts: new Int32Array(buffer, kernel.sheetParts(), capacity),
    evidence: new Float64Array(buffer, kernel.sheetEvidence(), capacity),
    sums: new Float64Array(buffer, kernel.sheetSums(), sums.length),
    weigh: kernel.weigh,
  };
}
