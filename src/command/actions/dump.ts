import { lstatSync, writeFileSync } from "node:fs";
import { writeBackup } from "../../formats/chaff-files/backup";
import { isDatabaseFile } from "../database/block-file";
import { readContents } from "../database/contents";
import { missingError } from "../database/errors";
import { CommandError } from "../errors";
import type { Options } from "../options/options";
import { isTerminal, writeOutput } from "../streams";

/** -D: the add-on's backup file. */
export async function dump({ database, operands: [path = "-"] }: Options): Promise<void> {
  if (path === "-" && (await isTerminal(1)))
    throw new CommandError("a backup is not text. Name a file for it, or redirect the output.");
  if (isDatabaseFile(path))
    throw new CommandError(`${path} is a database. Name another file for the backup.`);
  const contents = readContents(database);
  if (!contents) throw missingError(database);
  const backup = await writeBackup(contents.data, contents.places, Date.now());
  const bytes = new Uint8Array(await backup.arrayBuffer());

  if (path === "-") writeOutput(bytes);
  // A device, a pipe or a link is written through, not replaced.
  else if (lstatSync(path, { throwIfNoEntry: false })?.isFile() === false)
    writeFileSync(path, bytes, { mode: 0o600 });
  else await (await import("../database/replace-file")).replaceFile(path, async () => bytes);
}
