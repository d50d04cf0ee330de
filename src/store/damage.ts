// Tells a damaged database file from a failure that will pass.
import Dexie, { type IndexableType, type Table } from "dexie";

const ROWS_AT_A_TIME = 500;

/** Thunderbird reports a damaged file in these words, but also a disk that is full or busy. */
export function mayBeDamage(error: unknown): boolean {
  return /UnknownError|DataCloneError/.test(String(error));
}

/** A quick check only counts the rows, and so can miss damage within a large value. */
export async function isReadable(name: string, check: "quick" | "thorough"): Promise<boolean> {
  const database = new Dexie(name, { cache: "disabled" });
  try {
    await database.open();
    for (const table of database.tables) {
      await table.count();
      for (const index of table.schema.indexes) await table.orderBy(index.name).count();
      if (check === "thorough") await readAll(table);
    }
    return true;
  } catch (error) {
    return !mayBeDamage(error);
  } finally {
    database.close();
  }
}

export function deleteDatabase(name: string): Promise<void> {
  return Dexie.delete(name);
}

async function readAll(table: Table<unknown, IndexableType>): Promise<void> {
  const keys = await table.toCollection().primaryKeys();
  for (let start = 0; start < keys.length; start += ROWS_AT_A_TIME) {
    const first = keys[start] as IndexableType;
    await table.where(":id").aboveOrEqual(first).limit(ROWS_AT_A_TIME).toArray();
  }
}
