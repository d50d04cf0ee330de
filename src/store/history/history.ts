import type { Collection } from "dexie";
import type { HistoryDraft, HistoryRow } from "../../engine/history/history-row";
import { DAY_MS } from "../../engine/time";
import {
  certaintyOf,
  type HistoryQuery,
  matcherOf,
  searchTextOf,
  type View,
  viewsOf,
} from "../../pipeline/history-views";
import type { Database, StoredHistoryRow } from "../database";

type Rows = Collection<StoredHistoryRow, number>;

const MAX_HISTORY_ROWS = 100_000;
const ROWS_AT_A_TIME = 5000;
const OPEN_VIEWS: View[] = ["waiting", "readJunk", "likeRescued"];

export class History {
  /** A row's sender and subject never change, so what a search has read once can be kept. */
  private searchable = { upToId: 0, texts: new Map<number, string>() };

  constructor(private readonly database: Database) {}

  get(ids: readonly number[]): Promise<(HistoryRow | undefined)[]> {
    return this.database.history.bulkGet([...ids]);
  }

  async existing(ids: readonly number[]): Promise<HistoryRow[]> {
    return (await this.get(ids)).filter((row) => row !== undefined);
  }

  edit(
    ids: readonly number[],
    changeOf: (row: HistoryRow) => Partial<HistoryRow> | false,
  ): Promise<HistoryRow[]> {
    return this.database.atomically(async () => {
      const edits = (await this.existing(ids))
        .map((row) => ({ row, change: changeOf(row) }))
        .filter(({ change }) => change);
      await this.put(edits.map(({ row, change }) => ({ ...row, ...change })));
      return edits.map(({ row }) => row);
    });
  }

  byIdentity(identities: readonly string[]): Promise<HistoryRow[][]> {
    return this.byIndex("identity", identities);
  }

  byFingerprint(fingerprints: readonly number[]): Promise<HistoryRow[][]> {
    return this.byIndex("place.fingerprint", fingerprints);
  }

  inView(view: View): Promise<HistoryRow[]> {
    return this.rowsOf(view).toArray();
  }

  count(view: View): Promise<number> {
    return this.rowsOf(view).count();
  }

  put(drafts: readonly HistoryDraft[]): Promise<number[]> {
    return this.database.history.bulkPut(drafts.map(stored), { allKeys: true });
  }

  async page(
    query: HistoryQuery,
    offset: number,
    limit: number,
  ): Promise<{ total: number; rows: HistoryRow[] }> {
    if (!query.search.trim()) {
      const rows = (): Rows => this.inOrder(query.show);
      return this.database.transaction("r", this.database.history, async () => ({
        total: await rows().count(),
        rows: await rows().offset(offset).limit(limit).toArray(),
      }));
    }
    const ids = await this.ids(query);
    return { total: ids.length, rows: await this.existing(ids.slice(offset, offset + limit)) };
  }

  async ids({ show, search }: HistoryQuery): Promise<number[]> {
    const ids = await this.idsInOrder(show);
    if (!search.trim()) return ids;
    const [texts, matches] = [await this.searchableTexts(), matcherOf(search)];
    return ids.filter((id) => matches(texts.get(id) ?? ""));
  }

  latest(view: View, limit: number): Promise<HistoryRow[]> {
    return this.rowsOf(view).reverse().limit(limit).toArray();
  }

  delete(ids: number[]): Promise<void> {
    return this.database.history.bulkDelete(ids);
  }

  async expire(keepDays: number, now: number): Promise<void> {
    const { history } = this.database;
    await this.database.atomically(async () => {
      await history.bulkDelete(
        await history
          .where("time")
          .below(now - keepDays * DAY_MS)
          .primaryKeys(),
      );
      const [newestId = 0] = await history.toCollection().reverse().limit(1).primaryKeys();
      await history
        .where(":id")
        .belowOrEqual(newestId - MAX_HISTORY_ROWS)
        .delete();
    });
  }

  /** A later bucket may get the same id. Call inside a transaction. */
  async forgetBuckets(ids: readonly number[]): Promise<void> {
    if (ids.length === 0) return;
    const kept = (id: number | null): number | null => (id !== null && ids.includes(id) ? null : id);
    const namesOne = (row: HistoryRow): boolean =>
      kept(row.bucketId) !== row.bucketId || kept(row.taughtBucketId) !== row.taughtBucketId;
    const without = (row: HistoryRow): HistoryRow => ({
      ...row,
      bucketId: kept(row.bucketId),
      taughtBucketId: kept(row.taughtBucketId),
    });
    await this.inPortionsAfter(0, (rows) => this.put(rows.filter(namesOne).map(without)));
  }

  async clear(): Promise<void> {
    const { history, sightings, meta } = this.database;
    await this.database.atomically(async () => {
      const open = await history.where("views").anyOf(OPEN_VIEWS).toArray();
      await history.clear();
      await Promise.all([
        history.bulkPut(open),
        // These others also tell of particular messages.
        sightings.clear(),
        this.database.trails.where("wakeAt").above(0).modify({ suspicion: undefined }),
        meta.bulkDelete(["lastAction", "preview", "unsubscribed"]),
      ]);
    });
    this.searchable = { upToId: 0, texts: new Map() };
  }

  private byIndex(index: string, keys: readonly (string | number)[]): Promise<HistoryRow[][]> {
    const { history } = this.database;
    return this.database.transaction("r", history, () =>
      Promise.all(keys.map((key) => history.where(index).equals(key).toArray())),
    );
  }

  private rowsOf(view: View | "all"): Rows {
    const { history } = this.database;
    return view === "all" ? history.toCollection() : history.where("views").equals(view);
  }

  private inOrder(show: HistoryQuery["show"]): Rows {
    return show === "junk" ? this.database.history.orderBy("certainty") : this.rowsOf(show).reverse();
  }

  private async idsInOrder(show: HistoryQuery["show"]): Promise<number[]> {
    if (show === "junk") return this.inOrder(show).primaryKeys();
    // Dexie reads keys in one request only in ascending order.
    return (await this.rowsOf(show).primaryKeys()).reverse();
  }

  private async searchableTexts(): Promise<Map<number, string>> {
    const { searchable } = this;
    await this.inPortionsAfter(searchable.upToId, (rows) => {
      for (const { id, sender, subject } of rows) {
        searchable.texts.set(id, searchTextOf({ sender, subject }));
        searchable.upToId = Math.max(searchable.upToId, id);
      }
    });
    return searchable.texts;
  }

  /** One request for thousands of rows is faster than a cursor's step for each. */
  private async inPortionsAfter(id: number, visit: (rows: HistoryRow[]) => unknown): Promise<void> {
    for (let after = id; ; ) {
      const rows = await this.database.history.where(":id").above(after).limit(ROWS_AT_A_TIME).toArray();
      const last = rows.at(-1);
      if (!last) return;
      await visit(rows);
      after = last.id;
    }
  }
}

function stored(draft: HistoryDraft): StoredHistoryRow {
  const views = viewsOf(draft);
  // The fraction puts the newest first among equally certain junk.
  const certainty = draft.verdict === "junk" ? { certainty: certaintyOf(draft) - draft.time / 1e13 } : {};
  const { id, certainty: _, ...row } = draft as StoredHistoryRow;
  return { ...row, ...certainty, views, ...(id !== undefined && { id }) } as StoredHistoryRow;
}
