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
    return this.database.history.where("views").equals(view).toArray();
  }

  count(view: View): Promise<number> {
    return this.database.history.where("views").equals(view).count();
  }

  put(drafts: readonly HistoryDraft[]): Promise<number[]> {
    return this.database.history.bulkPut(drafts.map(stored), { allKeys: true });
  }

  async page(
    query: HistoryQuery,
    offset: number,
    limit: number,
  ): Promise<{ total: number; rows: HistoryRow[] }> {
    const ids = await this.ids(query);
    return { total: ids.length, rows: await this.existing(ids.slice(offset, offset + limit)) };
  }

  async ids({ show, search }: HistoryQuery): Promise<number[]> {
    const ids = await this.idsInOrder(show);
    if (!search.trim()) return ids;
    const [texts, matches] = [await this.searchableTexts(), matcherOf(search)];
    return ids.filter((id) => matches(texts.get(id) ?? ""));
  }

  async latest(view: View, limit: number): Promise<HistoryRow[]> {
    const ids = await this.database.history.where("views").equals(view).primaryKeys();
    return this.existing(ids.slice(-limit).reverse());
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
    const rows = await this.database.history
      .filter((row) => kept(row.bucketId) !== row.bucketId || kept(row.taughtBucketId) !== row.taughtBucketId)
      .toArray();
    await this.put(
      rows.map((row) => ({ ...row, bucketId: kept(row.bucketId), taughtBucketId: kept(row.taughtBucketId) })),
    );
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

  private async idsInOrder(show: HistoryQuery["show"]): Promise<number[]> {
    const { history } = this.database;
    if (show === "junk") return history.orderBy("certainty").primaryKeys();
    const rows = show === "all" ? history.toCollection() : history.where("views").equals(show);
    // Dexie reads keys in one request only in ascending order.
    return (await rows.primaryKeys()).reverse();
  }

  private async searchableTexts(): Promise<Map<number, string>> {
    const { searchable } = this;
    for (;;) {
      const rows = await this.database.history
        .where(":id")
        .above(searchable.upToId)
        .limit(ROWS_AT_A_TIME)
        .toArray();
      if (rows.length === 0) return searchable.texts;
      for (const { id, sender, subject } of rows) {
        searchable.texts.set(id, searchTextOf({ sender, subject }));
        searchable.upToId = Math.max(searchable.upToId, id);
      }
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
