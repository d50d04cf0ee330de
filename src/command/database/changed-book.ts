import { type BookEntry, type Facts, SenderBook } from "../../engine/senders/sender-book";
import type { Change, Signed } from "./change";

/** A stored record of senders with its appended changes. Those of a key wait until it is asked for, which spares its page. */
export class ChangedBook extends SenderBook {
  private readonly waiting = new Map<string, Signed<BookEntry>[]>();

  constructor(storedPage: (page: number) => string | undefined, changes: readonly Change[]) {
    super(storedPage);
    for (const { book } of changes) for (const [entry, sign] of book) this.count([entry], sign);
  }

  override get(key: string): Facts {
    this.catchUp(key);
    return super.get(key);
  }

  override count(entries: readonly BookEntry[], by: 1 | -1): void {
    for (const entry of entries) {
      const others = this.waiting.get(entry[0]);
      if (others) others.push([entry, by]);
      else this.waiting.set(entry[0], [[entry, by]]);
    }
  }

  override pageText(page: number): string {
    for (const key of this.waiting.keys()) this.catchUp(key);
    return super.pageText(page);
  }

  private catchUp(key: string): void {
    for (const [entry, by] of this.waiting.get(key) ?? []) super.count([entry], by);
    this.waiting.delete(key);
  }
}
