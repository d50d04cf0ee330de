// A folder's id is its account and path, and is stored in many places. A rename goes through them all alike.

import type { Table } from "dexie";
import type { Database } from "./database";
import type { TrackedFolders } from "./mail-state/tracked-folders";

type Renaming = (text: string) => string;

export async function renameFolders(
  database: Database,
  folders: TrackedFolders,
  newId: Renaming,
): Promise<void> {
  await folders.rename(newId);
  const tables: Table[] = [database.meta, database.arrivals, database.trails, database.history];
  for (const table of tables) {
    await table.toCollection().modify((value, row) => {
      row.value = renamed(value, newId);
      return row.value !== value;
    });
  }
}

/** The value itself where it names no such folder. */
export function renamed(value: unknown, newId: Renaming): unknown {
  if (typeof value === "string") return newId(value);
  const isArray = Array.isArray(value);
  if (!isArray && Object.prototype.toString.call(value) !== "[object Object]") return value;
  const before = Object.entries(value as object);
  const after = before.map(([key, each]) => [newId(key), renamed(each, newId)] as const);
  if (after.every(([key, each], index) => key === before[index]?.[0] && Object.is(each, before[index][1])))
    return value;
  return isArray ? after.map(([, each]) => each) : Object.fromEntries(after);
}
