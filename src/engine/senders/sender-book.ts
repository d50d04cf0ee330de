/** What is known under one key: facts, each with the number of lessons that say it. */
export type Facts = readonly (readonly [fact: string, count: number])[];
export type BookEntry = readonly [key: string, fact: string];

/** So many that a look-up reads little, however many senders are known. Stored books depend on it. */
export const BOOK_PAGES = 512;
const NO_FACTS: Facts = [];

/** Counts of facts by key, in pages that are read from their JSON only when they are needed. */
export class SenderBook {
  private readonly pages = new Map<number, Map<string, Facts>>();
  private readonly changed = new Set<number>();

  constructor(private readonly storedPage: (page: number) => string | undefined = () => undefined) {}

  get(key: string): Facts {
    return this.page(pageOf(key)).get(key) ?? NO_FACTS;
  }

  count(entries: readonly BookEntry[], by: 1 | -1): void {
    for (const [key, fact] of entries) {
      const number = pageOf(key);
      const page = this.page(number);
      const before = page.get(key) ?? NO_FACTS;
      const count = (before.find(([each]) => each === fact)?.[1] ?? 0) + by;
      const after = before.filter(([each]) => each !== fact);
      if (count > 0) after.push([fact, count]);
      if (after.length > 0) page.set(key, after);
      else page.delete(key);
      this.changed.add(number);
    }
  }

  pageText(page: number): string {
    if (!this.pages.has(page)) return this.storedPage(page) ?? "";
    return JSON.stringify([...this.page(page)]);
  }

  /** The pages that differ from what is stored, until `noteSaved`. */
  get unsavedPages(): number[] {
    return [...this.changed];
  }

  noteSaved(): void {
    this.changed.clear();
  }

  private page(number: number): Map<string, Facts> {
    let page = this.pages.get(number);
    if (!page) {
      page = new Map(JSON.parse(this.storedPage(number) || "[]"));
      this.pages.set(number, page);
    }
    return page;
  }
}

function pageOf(key: string): number {
  let hash = 0;
  for (let i = 0; i < key.length; i++) hash = Math.imul(hash ^ key.charCodeAt(i), 0x01000193);
  return (hash >>> 8) % BOOK_PAGES;
}
