import type { Word } from "../../engine/data/user-data";
import { CATEGORY, type Label } from "../../engine/decision/verdict";
import { balanceOf, tokenProbability } from "../../engine/junk/balance";
import { pooledCounts } from "../../engine/junk/source-counts";
import { fold } from "../../engine/text/fold";
import { hashToken, namedTokensOf } from "../../engine/tokens/token-hash";
import { writeDictionary } from "../../formats/chaff-files/dictionary";
import type { Store } from "../../store/store";
import type { Calls, DictionaryRow } from "../api";
import type { AddOn } from "../runtime/add-on";
import { datedFile } from "./backup";

const HISTOGRAM_BARS = 20;

export function lookUpWord(records: Store, word: string): DictionaryRow[] {
  const named = (["word", "subject", "link"] as const).flatMap((kind) => namedTokensOf(word, { kind }));
  return rowsOf(
    records,
    named.map((name) => ({ ...name, token: hashToken(name) })),
  ).rows;
}

export async function dictionary(
  records: Store,
  search: string,
  limit: number,
): Promise<ReturnType<Calls["dictionary"]>> {
  const all = counted(rowsOf(records, await records.words.all()).rows);
  const histogram = new Array<number>(HISTOGRAM_BARS).fill(0);
  for (const { probability } of all) {
    const bar = Math.min(HISTOGRAM_BARS - 1, Math.floor(probability * HISTOGRAM_BARS));
    histogram[bar] = (histogram[bar] ?? 0) + 1;
  }
  const wanted = fold(search.trim());
  const found = all.filter(({ text }) => text.includes(wanted));
  const junkSide = Math.ceil(limit / 2);
  const rows =
    found.length <= limit
      ? found
      : [...found.slice(0, junkSide), ...found.slice(found.length - limit + junkSide)];
  return { rows, histogram };
}

export async function exportDictionary({ records }: AddOn): Promise<File> {
  const { rows, totals } = rowsOf(records, await records.words.all());
  return datedFile("dictionary", "csv", writeDictionary(counted(rows), totals));
}

/** Most typical of junk first. Words whose lessons were undone have no counts, and are left out. */
function counted(rows: DictionaryRow[]): DictionaryRow[] {
  return rows.filter(({ junk, good }) => junk + good > 0).sort((a, b) => b.probability - a.probability);
}

/** The counts are plain sums over all databases. The probability weighs them as a rating does. */
function rowsOf(
  { filter: { knowledge } }: Store,
  words: readonly Word[],
): { rows: DictionaryRow[]; totals: Record<Label, number> } {
  const tokens = Float64Array.from(words, ({ token }) => token);
  const models = [
    knowledge.own,
    ...knowledge.sources.filter(({ keys }) => keys === "tokens").map(({ model }) => model),
  ];
  const plain = models.map((model) => model.lookUp(tokens, 2));
  const pooled = pooledCounts(knowledge, { tokens });
  const balance = balanceOf(knowledge.own, pooled);
  const rows = words.map(({ token: _, ...name }, index) => {
    const countIn = (counts: ArrayLike<number>, label: Label): number =>
      counts[2 * index + CATEGORY[label]] as number;
    const sum = (label: Label): number => plain.reduce((total, counts) => total + countIn(counts, label), 0);
    const probability = tokenProbability(
      countIn(pooled.counts, "junk"),
      countIn(pooled.counts, "good"),
      balance,
    );
    return { ...name, junk: sum("junk"), good: sum("good"), probability };
  });
  const weightOf = (label: Label): number =>
    models.reduce((total, model) => total + model.totals(CATEGORY[label]).weight, 0);
  return { rows, totals: { junk: weightOf("junk"), good: weightOf("good") } };
}
