import type { Table } from "dexie";
import Dexie from "dexie";
import { ChaffError } from "../engine/chaff-error";
import type { Said } from "../engine/data/said-times";
import { readSettings, type Settings } from "../engine/data/settings";
import type { Word } from "../engine/data/user-data";
import type { HistoryRow } from "../engine/history/history-row";
import type { Lesson, ModelName } from "../engine/lessons/lesson";
import type { Tokens } from "../engine/model/model";
import type { ListEntry } from "../engine/senders/list-entry";
import type { Trail } from "../engine/trails/trail";
import type { View } from "../pipeline/history-views";
import type { Arrival, TrackedFolder } from "../pipeline/rows";
import type { Meta } from "./meta";
import type { SourceRow } from "./training/sources";
import { upgradeToTrails, upgradeToVersion3 } from "./upgrades";

export const DATABASE_NAME = "chaff";
const SCHEMA_VERSION = 3;

/** `sequence` is absent at weight 0, which keeps such lessons out of the index that start-up replays. */
export type LessonRow = Lesson & { sequence?: number };

export class Database extends Dexie {
  declare readonly meta: Table<unknown, keyof Meta>;
  declare readonly pages: Table<ArrayBuffer, [ModelName, number]>;
  declare readonly lessons: Table<LessonRow, string>;
  /** Lessons that are gone but still counted in the saved pages. */
  declare readonly retractions: Table<Lesson, number>;
  /** Tokens met in mail since the pages were saved. */
  declare readonly sightings: Table<{ day: number; tokens: Tokens }, number>;
  declare readonly sources: Table<SourceRow, string>;
  declare readonly senders: Table<{ page: number; text: string }, number>;
  declare readonly words: Table<Word[], number>;
  declare readonly lists: Table<ListEntry, string>;
  declare readonly said: Table<Said, string>;
  declare readonly history: Table<StoredHistoryRow, number>;
  declare readonly tallies: Table<Record<string, number>, string>;
  declare readonly folders: Table<TrackedFolder, string>;
  declare readonly seen: Table<number[], string>;
  declare readonly trails: Table<Trail, number>;
  declare readonly arrivals: Table<Arrival, number, Omit<Arrival, "id">>;

  constructor(
    name = DATABASE_NAME,
    readonly now = (): number => Date.now(),
  ) {
    // Nothing observes queries, so Dexie's query cache would only cost time.
    super(name, { cache: "disabled" });
    this.version(1).stores({
      meta: "",
      pages: "",
      lessons: ", sequence",
      retractions: "++",
      sightings: "++",
      sources: "id",
      words: "++",
      lists: "",
      history: "++id, time, identity, place.fingerprint, certainty, *views",
      tallies: "",
      folders: "folderId",
      seen: "",
      arrivals: "++id, retryAt, message.fingerprint",
    });
    this.version(2)
      .stores({
        senders: "page",
        trails: "fingerprint, time, wakeAt",
        arrivals: "++id, retryAt, message.fingerprint, [message.folderId+retryAt]",
      })
      .upgrade(upgradeToTrails);
    this.version(SCHEMA_VERSION).stores({ said: ", [kind+time]" }).upgrade(upgradeToVersion3);
  }

  async openChecked(): Promise<void> {
    await this.open().catch(throwStoreError);
    // Dexie opens a later release's database without a word, and writing to it could spoil it.
    if (this.backendDB().version >= (SCHEMA_VERSION + 1) * 10) {
      this.close();
      throw new ChaffError("storeNewer");
    }
  }

  /** All of `writes` or none. They may await only the database. */
  async atomically<Result>(writes: () => Promise<Result>): Promise<Result> {
    try {
      return await this.transaction("rw", this.tables, async () => await writes());
    } catch (error) {
      throwStoreError(error);
    }
  }

  getMeta<Key extends keyof Meta>(key: Key): Promise<Meta[Key] | undefined> {
    return this.meta.get(key) as Promise<Meta[Key] | undefined>;
  }

  /** For a transaction that depends on a setting. The copy in memory follows a change only a moment later. */
  async settings(): Promise<Settings> {
    return readSettings(await this.getMeta("settings"));
  }

  putMeta<Key extends keyof Meta>(key: Key, value: Meta[Key]): Promise<unknown> {
    return this.meta.put(value, key).catch(throwStoreError);
  }
}

function throwStoreError(error: unknown): never {
  if (error instanceof ChaffError) throw error;
  const text = error instanceof Error ? `${error.name}: ${error.message}` : String(error);
  throw text.includes("QuotaExceeded") ? new ChaffError("storeFull") : new ChaffError("storeFailed", text);
}

/** `views` and `certainty` are worked out from the row, for the indexes alone. */
export type StoredHistoryRow = HistoryRow & { views: View[]; certainty?: number };
