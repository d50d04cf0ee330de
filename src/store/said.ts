import type { Table } from "dexie";
import { MAX_SAID_OF_A_KIND, type Said, SaidTimes, type Topic, topicKey } from "../engine/data/said-times";
import type { Database } from "./database";

/** For more than this, reading all keys once is cheaper than asking for rows that are not there. */
const FEW_KEYS = 200;

/** The rows that a table has under these keys. */
export async function rowsAt<Row>(table: Table<Row, string>, keys: readonly string[]): Promise<Row[]> {
  const stored = keys.length > FEW_KEYS && new Set(await table.toCollection().primaryKeys());
  const rows = await table.bulkGet([...new Set(stored ? keys.filter((key) => stored.has(key)) : keys)]);
  return rows.filter((row) => row !== undefined);
}

/** When the user last spoke of each thing. Write inside the transaction that stores what they said. */
export class SaidTable {
  constructor(private readonly database: Database) {}

  async all(): Promise<Said[]> {
    return new SaidTimes(await this.database.said.toArray()).all;
  }

  /** Knows only the times of these topics. */
  async find(topics: readonly Topic[]): Promise<SaidTimes> {
    return new SaidTimes(await rowsAt(this.database.said, topics.map(topicKey)));
  }

  note(topics: readonly Topic[]): Promise<void> {
    return this.change(topics, (said) => void said.note(topics, this.database.now()));
  }

  /** Hands `edit` the times of these topics, and stores what it makes of them. */
  async change<Result>(topics: readonly Topic[], edit: (said: SaidTimes) => Result): Promise<Result> {
    const table = this.database.said;
    const before = await rowsAt(table, topics.map(topicKey));
    const said = new SaidTimes(before);
    const result = edit(said);
    const unchanged = new Set(before);
    const changed = said.all.filter((each) => !unchanged.has(each));
    await table.bulkDelete(before.filter((each) => !said.get(each)).map(topicKey));
    await table.bulkPut(changed, changed.map(topicKey));
    for (const kind of new Set(changed.map((each) => each.kind))) {
      const oldestFirst = table.where("[kind+time]").between([kind, 0], [kind, Infinity]);
      const excess = (await oldestFirst.count()) - MAX_SAID_OF_A_KIND;
      if (excess > 0) await table.bulkDelete(await oldestFirst.limit(excess).primaryKeys());
    }
    return result;
  }

  async replaceAll(all: readonly Said[]): Promise<void> {
    const kept = new SaidTimes(all).all;
    await this.database.said.clear();
    await this.database.said.bulkPut(kept, kept.map(topicKey));
  }
}
