import type { HistoryDraft, HistoryRow } from "../../../engine/history/history-row";
import { DAY_MS } from "../../../engine/time";
import {
  type HistoryQuery,
  matcherOf,
  searchTextOf,
  type View,
  viewsOf,
} from "../../../pipeline/history-views";
import type { Records } from "../../../pipeline/records";
import type { Journal, Table } from "./journal";

/** They are all in memory. */
const MOST_ROWS = 5000;

/** The ids of the rows that share a key, oldest first. */
class Index<Key> {
  private readonly ids = new Map<Key, number[]>();

  get(key: Key): number[] {
    return this.ids.get(key) ?? [];
  }

  add(key: Key, id: number): void {
    this.ids.set(
      key,
      [...this.get(key), id].sort((a, b) => a - b),
    );
  }

  remove(key: Key, id: number): void {
    const left = this.get(key).filter((each) => each !== id);
    if (left.length > 0) this.ids.set(key, left);
    else this.ids.delete(key);
  }
}

type Stored = Records["history"];

export class History implements Stored {
  private readonly table: Table<number, HistoryRow>;
  private readonly identities = new Index<string>();
  private readonly fingerprints = new Index<number>();

  constructor(
    private readonly journal: Journal,
    private readonly onRow: (row: HistoryRow, before: HistoryRow | undefined) => void,
  ) {
    this.table = journal.table("history");
    for (const row of this.table.all) this.index(row, "add");
  }

  async get(ids: readonly number[]): Promise<(HistoryRow | undefined)[]> {
    return ids.map((id) => this.table.get(id));
  }

  async existing(ids: readonly number[]): Promise<HistoryRow[]> {
    return this.rowsAt(ids);
  }

  async byIdentity(identities: readonly string[]): Promise<HistoryRow[][]> {
    return identities.map((each) => this.rowsAt(this.identities.get(each)));
  }

  async byFingerprint(fingerprints: readonly number[]): Promise<HistoryRow[][]> {
    return fingerprints.map((each) => this.rowsAt(this.fingerprints.get(each)));
  }

  async inView(view: View): Promise<HistoryRow[]> {
    return this.table.all.filter((row) => viewsOf(row).includes(view));
  }

  async count(view: View): Promise<number> {
    return (await this.inView(view)).length;
  }

  async latest(view: View, limit: number): Promise<HistoryRow[]> {
    return (await this.inView(view)).slice(-limit).reverse();
  }

  async ids({ show, search }: HistoryQuery): Promise<number[]> {
    const [rows, matches] = [show === "all" ? this.table.all : await this.inView(show), matcherOf(search)];
    return rows.flatMap((row) => (matches(searchTextOf(row)) ? row.id : [])).reverse();
  }

  async put(drafts: readonly HistoryDraft[]): Promise<number[]> {
    return drafts.map((draft) => {
      // The copy holds no slice of the message's text, which would keep all of it in memory.
      const row = { ...structuredClone(draft), id: draft.id ?? this.journal.nextNumber("history") };
      const before = this.table.get(row.id);
      if (before) this.index(before, "remove");
      this.table.set(row.id, row);
      this.index(row, "add");
      this.onRow(row, before);
      return row.id;
    });
  }

  async edit(
    ids: readonly number[],
    changeOf: (row: HistoryRow) => Partial<HistoryRow> | false,
  ): Promise<HistoryRow[]> {
    const edits = this.rowsAt(ids)
      .map((row) => ({ row, change: changeOf(row) }))
      .filter(({ change }) => change);
    await this.put(edits.map(({ row, change }) => ({ ...row, ...change })));
    return edits.map(({ row }) => row);
  }

  async delete(ids: number[]): Promise<void> {
    for (const row of this.rowsAt(ids)) {
      this.index(row, "remove");
      this.table.delete(row.id);
    }
  }

  expire(keepDays: number, now: number): Promise<void> {
    const excess = this.table.rows.size - MOST_ROWS;
    const old = this.table.all.filter(({ time }, index) => index < excess || time < now - keepDays * DAY_MS);
    return this.delete(old.map(({ id }) => id));
  }

  clear(): Promise<void> {
    return this.delete(this.table.all.flatMap((row) => (viewsOf(row).includes("waiting") ? [] : row.id)));
  }

  private rowsAt(ids: readonly number[]): HistoryRow[] {
    return ids.flatMap((id) => this.table.get(id) ?? []);
  }

  private index({ id, identity, place }: HistoryRow, edit: "add" | "remove"): void {
    this.identities[edit](identity, id);
    this.fingerprints[edit](place.fingerprint, id);
  }
}
