// The text behind token hashes, kept only while the user asks for readable words.

import type { Word } from "../../engine/data/user-data";
import type { Database } from "../database";

export class Words {
  private knownTokens: Set<number> | null = null;

  constructor(
    private readonly database: Database,
    public count: number,
  ) {}

  async all(): Promise<Word[]> {
    return (await this.database.words.toArray()).flat();
  }

  /** Keeps none if the user has switched readable words off since they were read. */
  async add(words: readonly Word[]): Promise<void> {
    if (words.length === 0) return;
    const known = this.knownTokens ?? new Set((await this.all()).map(({ token }) => token));
    const fresh = new Map(words.filter(({ token }) => !known.has(token)).map((word) => [word.token, word]));
    this.knownTokens = known;
    if (fresh.size === 0) return;
    const wereKept = await this.database.atomically(async () => {
      if (!(await this.database.settings()).keepWords) return false;
      await this.database.words.add([...fresh.values()]);
      await this.database.putMeta("wordCount", known.size + fresh.size);
      return true;
    });
    if (!wereKept) return;
    for (const token of fresh.keys()) known.add(token);
    this.count = known.size;
  }

  /** Call inside a transaction, and `reload` after it. */
  async replaceAll(words: Word[]): Promise<void> {
    await this.database.words.clear();
    if (words.length > 0) await this.database.words.add(words);
    await this.database.putMeta("wordCount", words.length);
  }

  async reload(): Promise<void> {
    this.knownTokens = null;
    this.count = (await this.database.getMeta("wordCount")) ?? 0;
  }
}
