// The two ways to change a database: by appending to it, and by writing it anew. Each does all or nothing.
import { statSync } from "node:fs";
import { HASH_VERSION, TOKENISER_VERSION } from "../../engine/tokens/token-hash";
import { causeOf, warn } from "../errors";
import { appendedBlock, BlockReader, type Span } from "./block-file";
import { changeBytes } from "./change";
import { type Contents, emptyContents, readContents, writeContents } from "./contents";
import { OpenFilter } from "./open-filter";
import type { DatabaseRecords, Totals } from "./records";
import { inWritersTurn, type Turn } from "./replace-file";
import { StoredRecords } from "./stored-records";
import { type Summary, summaryIn } from "./summary";

export interface DatabaseOptions {
  shared: readonly Summary[];
  autoPrune: boolean;
  /** Called when the whole database is about to be read, which takes far longer than a change. */
  beforeRewriting?(): void;
}

/** Every delivery reads all that is appended. Past this, the file is written anew. */
export const MAX_APPENDED_BYTES = 512 * 1024;

/** `stamp` tells whether the file has changed since. Without a `tail` it is missing or old, and cannot be appended to. */
type Opened = { stamp: string } & (
  | { records: StoredRecords; tail: Span }
  | { records: OpenFilter; tail?: undefined }
);

/** A missing file is an empty database, which its first change creates. */
export class Database {
  private opened?: Opened;
  private isChanging = false;

  /** `whole` suits a program that rates many messages: it spares a read for each of their tokens. */
  constructor(
    private readonly path: string,
    private readonly options: DatabaseOptions,
    private readonly extent: "whole" | "asNeeded" = "asNeeded",
  ) {}

  /** To be changed only inside `change`. A refresh or a change may put another in its place. */
  get records(): DatabaseRecords {
    return this.open().records;
  }

  /** Whether another writer has changed the file. `records` then has that. */
  refresh(): boolean {
    if (this.isChanging || !this.opened || this.opened.stamp === stampOf(this.path)) return false;
    this.opened = undefined;
    return true;
  }

  change<Result>(work: (records: DatabaseRecords) => Promise<Result>): Promise<Result> {
    return this.inTurn(async (turn) => {
      const opened = this.open();
      const result = await work(opened.records);
      if (opened.tail) await this.append(turn, opened);
      else await this.replace(turn, opened.records);
      return result;
    });
  }

  /** For a change so large that it is better made with everything in memory. */
  rewrite<Result>(work: (records: OpenFilter) => Promise<Result>): Promise<Result> {
    return this.inTurn(async (turn) => {
      const records = this.inMemory("whole");
      this.opened = { stamp: "", records };
      const result = await work(records);
      await this.replace(turn, records);
      return result;
    });
  }

  private inTurn<Result>(work: (turn: Turn) => Promise<Result>): Promise<Result> {
    return inWritersTurn(this.path, async (turn) => {
      this.refresh();
      this.isChanging = true;
      try {
        return await work(turn);
      } catch (error) {
        this.opened = undefined;
        throw error;
      } finally {
        this.isChanging = false;
      }
    });
  }

  private open(): Opened {
    if (this.opened) return this.opened;
    const stamp = stampOf(this.path);
    const reader = BlockReader.open(this.path, this.extent);
    const file = reader && summaryIn(reader);
    // The last block names the versions for all of the file.
    const isCurrent =
      file?.stored.tokeniserVersion === TOKENISER_VERSION && file.stored.hashVersion === HASH_VERSION;
    this.opened =
      isCurrent && file.stored.tally
        ? {
            stamp,
            records: new StoredRecords(file, file.stored, this.options.shared),
            tail: file.reader.tail,
          }
        : { stamp, records: this.inMemory("whole") };
    return this.opened;
  }

  private inMemory(extent: "whole" | "asNeeded"): OpenFilter {
    this.options.beforeRewriting?.();
    return new OpenFilter(readContents(this.path, extent) ?? emptyContents(), this.options.shared);
  }

  private async append(turn: Turn, opened: Opened & { tail: Span }): Promise<void> {
    const { records, tail } = opened;
    const change = records.takeChange();
    if (!change) return;
    const block = appendedBlock(changeBytes(change));
    turn.append(block, tail[1]);
    tail[1] += block.length;
    opened.stamp = stampOf(this.path);
    if (tail[1] - tail[0] <= MAX_APPENDED_BYTES && !(this.options.autoPrune && records.isTooLarge)) return;
    try {
      await this.replace(turn, this.inMemory("asNeeded"));
    } catch (error) {
      warn(`the change is saved, but the database could not be compacted: ${await causeOf(error)}`);
    }
  }

  private async replace(turn: Turn, records: OpenFilter): Promise<void> {
    const contents = await records.withinSizeLimit(this.options);
    turn.replace((write) => writeContents(contents, write));
    this.opened = undefined;
  }
}

/** For a lesson or a list edit. `totals` are those after it. */
export async function changeDatabase<Result>(
  path: string,
  options: DatabaseOptions,
  work: (records: DatabaseRecords) => Promise<Result>,
): Promise<{ result: Result; totals: Totals }> {
  const database = new Database(path, options);
  return { result: await database.change(work), totals: database.records.totals };
}

/** Writes the database anew, and creates it if need be. Returns what it now holds. */
export function updateDatabase<Next extends Contents>(
  path: string,
  change: (present: Contents) => Next | Promise<Next>,
): Promise<Next> {
  return inWritersTurn(path, async (turn) => {
    const next = await change(readContents(path) ?? emptyContents());
    turn.replace((write) => writeContents(next, write));
    return next;
  });
}

function stampOf(path: string): string {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return `${stats?.ino} ${stats?.size} ${stats?.mtimeNs}`;
}
