import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { ChaffError } from "../../src/engine/chaff-error";
import { merged } from "../../src/engine/data/merge";
import { DEFAULT_SETTINGS } from "../../src/engine/data/settings";
import { MemoryLessons } from "../../src/engine/lessons/memory-lessons";
import { type DatabaseFile, readDatabase } from "../../src/formats/database-file";
import { emptyData } from "../../src/formats/imported-data";
import { JunkFilter } from "./junk";

/** What Chaff would know after these files were merged into an empty database. */
export async function startFrom(paths: readonly string[]): Promise<JunkFilter> {
  let data = emptyData(DEFAULT_SETTINGS);
  const imported = new Map();
  for (const file of await readFiles(paths)) {
    if (file.format === "backup") {
      data = merged(data, file.data);
      continue;
    }
    imported.set(file.id, { role: "imported", keys: file.keys, model: file.model });
    console.error(`${file.name}: ${file.entries.used} entries used, ${file.entries.unused} not used`);
  }
  const sources = new Map([...data.sources.map((each) => [each.id, each] as const), ...imported]);
  return new JunkFilter(new MemoryLessons(data.lessons, data.scores), [...sources.values()]);
}

/** Each file by itself, except that a qsf plain map joins its dump, wherever that stands. */
async function readFiles(paths: readonly string[]): Promise<DatabaseFile[]> {
  const read = (...group: string[]) =>
    readDatabase(
      group.map((path) => ({ name: basename(path), blob: new Blob([readFileSync(path)]) })),
      { categories: {} },
    );
  const files = new Map<string, DatabaseFile>();
  const maps: string[] = [];
  for (const path of paths) {
    try {
      files.set(path, await read(path));
    } catch (error) {
      if (!(error instanceof ChaffError && error.code === "qsfMapAlone")) throw error;
      maps.push(path);
    }
  }
  const dumps = [...files].filter(([, file]) => file.format === "qsf").map(([path]) => path);
  for (const [i, map] of maps.entries()) {
    const dump = dumps[i];
    if (!dump) throw new ChaffError("qsfMapAlone", basename(map));
    files.set(dump, await read(dump, map));
  }
  for (const file of files.values()) {
    const unmapped = file.format === "backup" ? [] : file.categories.filter(({ use }) => use === null);
    if (unmapped.length > 0)
      throw new ChaffError("categoriesUnmapped", unmapped.map(({ name }) => name).join(", "));
  }
  return [...files.values()];
}
