import { Model } from "../../engine/model";
import { junkProbability } from "../../engine/score";
import { pooledCounts } from "../../engine/source-counts";
import { hashToken, namedTokensOf } from "../../engine/token-hash";
import type { Word } from "../../engine/user-data";
import { CATEGORY } from "../../engine/verdict";
import { writeDictionary } from "../../formats/dictionary";
import type { Store } from "../../store/store";
import type { Calls, DictionaryRow } from "../api";
import { datedFile } from "./backup";

const HISTOGRAM_BARS = 20;

export function lookUpWord(store: Store, word: string): DictionaryRow[] {
  const named = (["word", "subject", "link"] as const).flatMap((kind) => namedTokensOf(word, { kind }));
  return rowsOf(
    store,
    named.map((name) => ({ ...name, token: hashToken(name) })),
  ).rows;
}

export async function dictionary(
  store: Store,
  search: string,
  limit: number,
): Promise<ReturnType<Calls["dictionary"]>> {
  const all = counted(rowsOf(store, await store.words.all()).rows);
  const histogram = new Array<number>(HISTOGRAM_BARS).fill(0);
  for (const { probability } of all) {
    const bar = Math.min(HISTOGRAM_BARS - 1, Math.floor(probability * HISTOGRAM_BARS));
    histogram[bar] = (histogram[bar] ?? 0) + 1;
  }
  const wanted = search.trim().toLowerCase();
  const found = all.filter(({ text }) => text.includes(wanted));
  const junkSide = Math.ceil(limit / 2);
  const rows =
    found.length <= limit
      ? found
      : [...found.slice(0, junkSide), ...found.slice(found.length - limit + junkSide)];
  return { rows, histogram };
}

export async function exportDictionary(store: Store): Promise<File> {
  const { rows, totals } = rowsOf(store, await store.words.all());
  return datedFile("dictionary", "csv", writeDictionary(counted(rows), totals));
}

/** Most typical of junk first. Words whose lessons were undone have no counts, and are left out. */
function counted(rows: DictionaryRow[]): DictionaryRow[] {
  return rows.filter(({ junk, good }) => junk + good > 0).sort((a, b) => b.probability - a.probability);
}

function rowsOf(
  store: Store,
  words: readonly Word[],
): { rows: DictionaryRow[]; totals: { junk: number; good: number } } {
  const tokens = Float64Array.from(words, ({ token }) => token);
  const { counts, junkWeight, goodWeight } = pooledCounts(store.knowledge, { tokens });
  const pooled = new Model();
  pooled.addTotals(CATEGORY.junk, 0, junkWeight);
  pooled.addTotals(CATEGORY.good, 0, goodWeight);
  const rows = words.map(({ token: _, ...name }, index) => {
    const junk = counts[2 * index + CATEGORY.junk] as number;
    const good = counts[2 * index + CATEGORY.good] as number;
    // Counts from other databases are scaled, so the sums are not always whole.
    const probability = junkProbability(pooled, junk, good);
    return { ...name, junk: Math.ceil(junk), good: Math.ceil(good), probability };
  });
  return { rows, totals: { junk: Math.ceil(junkWeight), good: Math.ceil(goodWeight) } };
}
