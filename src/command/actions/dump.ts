import { lstatSync, statSync, writeFileSync } from "node:fs";
import { ChaffError } from "../../engine/chaff-error";
import { writeBackup } from "../../formats/chaff-files/backup";
import { chaffFormatOf } from "../../formats/chaff-files/chaff-file";
import { readChunks } from "../../formats/encodings/file-chunks";
import { isDatabaseFile } from "../database/block-file";
import { readContents } from "../database/contents";
import { missingError } from "../database/errors";
import { CommandError } from "../errors";
import { openFile } from "../files";
import type { Options } from "../options/options";
import { isTerminal, writeOutput } from "../streams";

/** -D: the add-on's backup file. */
export async function dump({ database, operands: [path = "-"] }: Options): Promise<void> {
  if (path === "-" && (await isTerminal(1)))
    throw new CommandError("a backup is not text. Name a file for it, or redirect the output.");
  if (isDatabaseFile(path))
    throw new CommandError(`${path} is a database. Name another file for the backup.`);
  if (path !== "-" && !(await mayBeOverwritten(path)))
    throw new CommandError(`${path} is not a backup, and was left as it is. Name another file.`);
  const contents = readContents(database);
  if (!contents) throw missingError(database);
  const backup = await writeBackup(contents.data, contents.places, Date.now());
  const bytes = new Uint8Array(await backup.arrayBuffer());

  if (path === "-") writeOutput(bytes);
  // A device, a pipe or a link is written through, not replaced.
  else if (lstatSync(path, { throwIfNoEntry: false })?.isFile() === false)
    writeFileSync(path, bytes, { mode: 0o600 });
  else await (await import("../database/replace-file")).replaceFile(path, bytes);
}

/** Nothing is lost but an earlier backup. A link counts as what it points to. */
async function mayBeOverwritten(path: string): Promise<boolean> {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile() || stats.size === 0) return true;
  try {
    for await (const { bytes } of readChunks(openFile(path), path)) return chaffFormatOf(bytes) === "backup";
  } catch (error) {
    if (!(error instanceof ChaffError)) throw error;
  }
  return false;
}
