import { AsyncLocalStorage } from "node:async_hooks";
import { Mutex } from "../../pipeline/common/mutex";
import type { OpenFilter } from "./open-filter";
import type { DatabaseRecords } from "./records";
import { Database } from "./update";

/** For a program that keeps the database open. Its changes are made in order, and one inside another joins that. */
export class LiveDatabase extends Database {
  private readonly outer = new AsyncLocalStorage<{ isOpen: boolean }>();
  private readonly turns = new Mutex();

  override change<Result>(work: (records: DatabaseRecords) => Promise<Result>): Promise<Result> {
    if (this.outer.getStore()?.isOpen) return work(this.records);
    return this.turns.run(() => super.change((records) => this.joinable(() => work(records))));
  }

  override rewrite<Result>(work: (records: OpenFilter) => Promise<Result>): Promise<Result> {
    if (this.outer.getStore()?.isOpen) throw new Error("A database cannot be rewritten inside a change.");
    return this.turns.run(() => super.rewrite((records) => this.joinable(() => work(records))));
  }

  /** A timer that was set inside the work may fire after it, and must then make a change of its own. */
  private async joinable<Result>(work: () => Promise<Result>): Promise<Result> {
    const change = { isOpen: true };
    try {
      return await this.outer.run(change, work);
    } finally {
      change.isOpen = false;
    }
  }
}
