import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { ChaffError } from "../../src/engine/chaff-error";
import type { Knowledge, Source } from "../../src/engine/knowledge";
import { Model } from "../../src/engine/model";
import { type DatabaseFile, readDatabase } from "../../src/formats/database-file";

/** What Chaff would know after these files were merged into an empty database. */
export async function startFrom(paths: readonly string[]): Promise<Knowledge> {
  const own = new Model();
  const learned = new Set<string>();
  const sources = new Map<string, Source>();
  for (const file of await readFiles(paths)) {
    if (file.format !== "backup") {
      sources.set(file.id, { role: "imported", keys: file.keys, model: file.model });
      console.error(`${file.name}: ${file.entries.used} entries used, ${file.entries.unused} not used`);
      continue;
    }
    for (const source of file.data.sources) sources.set(source.id, source);
    for (const { model, identity, tokens, category, weight } of file.data.lessons) {
      if (model !== "junk" || weight === 0 || learned.has(identity)) continue;
      learned.add(identity);
      own.learn(tokens, category, weight);
    }
  }
  return { own, sources: [...sources.values()] };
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
