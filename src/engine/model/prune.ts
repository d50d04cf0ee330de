import { BYTES_PER_CELL, Model, type Tokens } from "./model";

export interface PruneOptions {
  maxBytes: number;
  /** What each count costs beyond the table: lessons hold the token once more for each. */
  bytesPerCount: number;
  today: number;
  /** Tokens seen once and not met for this many days go whatever the size. */
  staleAfterDays?: number;
}

/** A token that has not been met for this many days is worth half its count. */
const HALF_WORTH_DAYS = 30;

export function modelBytes(model: Model, bytesPerCount: number): number {
  let counts = 0;
  for (let category = 0; category < model.categories; category++) counts += model.totals(category).tokens;
  return model.cells * BYTES_PER_CELL + counts * bytesPerCount;
}

/** A copy that fits the size, without the rarest and longest unused tokens. */
export function prunedModel(model: Model, options: PruneOptions): Model {
  const kept = tokensToKeep(model, options);
  const pruned = new Model();
  pruned.makeRoom(kept.size);
  model.forEachCell((token, category, count, day) => {
    if (kept.has(token)) pruned.addCount(token, category, count, day);
  });
  for (let category = 0; category < model.categories; category++) {
    const { lessons, weight } = model.totals(category);
    pruned.addTotals(category, lessons, weight);
  }
  return pruned;
}

/** What is left of a lesson in a pruned model, so that the model stays the sum of its lessons. */
export function survivingTokens(pruned: Model, tokens: Tokens, category: number): Tokens {
  const counts = pruned.lookUp(tokens, category + 1);
  return tokens.filter((_, i) => counts[i * (category + 1) + category] !== 0);
}

/** A token goes from all categories or from none: losing one side's count would tilt it. */
function tokensToKeep(model: Model, options: PruneOptions): Set<number> {
  const { maxBytes, bytesPerCount, today, staleAfterDays = Number.POSITIVE_INFINITY } = options;
  const cells = new Model();
  const pooled = new Model();
  for (const each of [cells, pooled]) each.makeRoom(model.cells);
  model.forEachCell((token, _category, count, day) => {
    pooled.addCount(token, 0, count, day);
    cells.addCount(token, 0, 1);
  });

  const byWorth = new Map<number, { tokens: number[]; counts: number[] }>();
  pooled.forEachCell((token, _category, count, day) => {
    const idleDays = Math.max(0, today - day);
    if (count === 1 && idleDays >= staleAfterDays) return;
    const worth = count / (1 + idleDays / HALF_WORTH_DAYS);
    const peers = byWorth.get(worth) ?? { tokens: [], counts: [] };
    byWorth.set(worth, peers);
    peers.tokens.push(token);
    peers.counts.push(count);
  });

  const kept = new Set<number>();
  let bytes = 0;
  for (const [, { tokens, counts }] of [...byWorth].sort(([a], [b]) => b - a)) {
    const cellCounts = cells.lookUp(Float64Array.from(tokens), 1);
    // Among equals the newest stay, and those were added last.
    for (let i = tokens.length - 1; i >= 0; i--) {
      bytes += (cellCounts[i] as number) * BYTES_PER_CELL + (counts[i] as number) * bytesPerCount;
      if (bytes > maxBytes) return kept;
      kept.add(tokens[i] as number);
    }
  }
  return kept;
}
