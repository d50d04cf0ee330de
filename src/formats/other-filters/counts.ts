import type { Word } from "../../engine/data/user-data";
import { CATEGORY } from "../../engine/decision/verdict";
import type { Source } from "../../engine/junk/knowledge";
import { Model } from "../../engine/model/model";
import type { ListName } from "../../engine/senders/list-entry";
import { hashToken } from "../../engine/tokens/token-hash";
import type { NamedToken } from "../../engine/tokens/token-kinds";
import { contentDigest } from "../chaff-files/model-bytes";

export type CategoryUse = "junk" | "good" | "bucket" | "skip";

/** What a file holds that has counts but no lessons. */
export interface Counts {
  /** A digest of the content. */
  id: string;
  keys: Source["keys"];
  model: Model;
  lists: { list: ListName; pattern: string }[];
  words: Word[];
  entries: { used: number; unused: number };
  /** The first rows that a person may have meant as entries, and that are none. */
  leftOut?: { line: number; text: string }[];
  /** For a file with categories of its own. A null `use` needs the user's choice. */
  categories: { name: string; messages: number; use: CategoryUse | null }[];
  /** The model's categories are places in `names`. */
  buckets: { names: string[]; model: Model } | null;
}

export const MAX_COUNT = 2 ** 32 - 1;

/** Adds up another filter's entries, several of which can be one token to Chaff: "Free", "FREE", "free!". */
export class Tally {
  readonly entries = { used: 0, unused: 0 };
  private readonly sums = new Model();

  /** One entry of the file: the tokens that it stands for, and its count in each category. */
  add(tokens: readonly (NamedToken | number)[], counts: readonly number[]): void {
    const isUsed = tokens.length > 0 && counts.some((count) => count > 0);
    this.entries[isUsed ? "used" : "unused"]++;
    if (!isUsed) return;
    for (const token of tokens) {
      const hash = typeof token === "number" ? token : hashToken(token);
      counts.forEach((count, category) => {
        this.sums.addCount(hash, category, count);
      });
    }
  }

  /** `messages` has each category's total. `unit` is what the file counted. */
  toModel(messages: readonly number[], unit: "messages" | "occurrences"): Model {
    const model = new Model();
    this.sums.forEachCell((token, category, count) => {
      const total = messages[category] ?? 0;
      if (total > 0) {
        model.addCount(
          token,
          category,
          unit === "messages" ? Math.min(count, total) : messagesHolding(count, total),
        );
      }
    });
    messages.forEach((total, category) => {
      model.addTotals(category, total, total);
    });
    return model;
  }
}

/** How many of `total` messages hold a word, if its occurrences fall among them at random. */
function messagesHolding(occurrences: number, total: number): number {
  return Math.max(1, Math.round(total * -Math.expm1(-occurrences / total)));
}

/** Two numbers in the order of the junk model's categories. */
export function junkAndGood(junk: number, good: number): number[] {
  return Object.assign([0, 0], { [CATEGORY.junk]: junk, [CATEGORY.good]: good });
}

/** The content of a file that has nothing but junk and good counts. */
export async function countsOf(model: Model, entries: Counts["entries"]): Promise<Counts> {
  const id = await contentDigest([model]);
  return { id, keys: "tokens", model, lists: [], words: [], entries, categories: [], buckets: null };
}
