// Backups and other filters' exports, read as the add-on reads them.
import { type Bucket, colourOfBucket } from "../../engine/buckets/bucket";
import { DEFAULT_SETTINGS } from "../../engine/data/settings";
import { readDatabase } from "../../formats/database-file";
import { dataOfCounts } from "../../formats/imported-data";
import type { CategoryUse } from "../../formats/other-filters/counts";
import { CommandError, warn } from "../errors";
import { openFile } from "../files";
import { type Contents, contentsOf } from "./contents";

const CATEGORY_CHOICE = /^(.+)=(junk|good|bucket|skip)$/s;

/** Two paths are a qsf dump and its plain map. `choices` are the values of `--category`. */
export async function readExport(paths: readonly string[], choices: readonly string[]): Promise<Contents> {
  const categories = Object.fromEntries(choices.map(categoryChoice));
  const blobs = paths.map(openFile);
  const file = await readDatabase(
    blobs.map((blob) => ({ name: blob.name, blob })),
    { categories },
  );
  if (file.format === "backup") return contentsOf(file.data, file.places);

  const open = file.categories.filter(({ use }) => use === null).map(({ name }) => JSON.stringify(name));
  if (open.length > 0) {
    throw new CommandError(
      `${file.name} has the categories ${open.join(", ")}. Give each a use: --category NAME=junk, good, bucket or skip.`,
    );
  }
  for (const { line, text } of file.leftOut ?? [])
    warn(`${file.name}, line ${line}, was left out: ${JSON.stringify(text)}`);
  const buckets = (file.buckets?.names ?? []).map(
    (name, id): Bucket => ({ id, name, colour: colourOfBucket(id), tag: null, folderId: null }),
  );
  return contentsOf(dataOfCounts(file, { buckets, settings: DEFAULT_SETTINGS, time: Date.now() }));
}

function categoryChoice(choice: string): [string, CategoryUse] {
  const [, name, use] = CATEGORY_CHOICE.exec(choice) ?? [];
  if (!name) throw new CommandError(`--category takes NAME=junk, good, bucket or skip, not "${choice}".`);
  return [name, use as CategoryUse];
}
