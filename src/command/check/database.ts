// Each check gives a sentence, or throws one that says how to mend the fault.
import { accessSync, constants, existsSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { readContents } from "../database/contents";
import { missingError } from "../database/errors";
import { knowledgeOf, ratingKnowledge } from "../database/knowledge";
import { LockedError } from "../database/lock";
import { ownSummary, readShared } from "../database/lookup";
import { behindLinks, draftOf, tryLock } from "../database/replace-file";
import { CommandError } from "../errors";
import type { Options } from "../options/options";

const { R_OK, W_OK, X_OK } = constants;

export const databaseChecks = { database, rights, lock };

async function database({ database: path, sharedDatabases }: Options): Promise<string> {
  const shared = await readShared(sharedDatabases);
  // A delivery reads only parts of the file, and this all of it.
  if (!readContents(path) && shared.length === 0) throw missingError(path);
  const own = await ownSummary(path);
  const learned = `${path} has learned ${own.taught.junk} junk and ${own.taught.good} good messages`;
  if (ratingKnowledge(knowledgeOf(own), own.taught, shared).ready) return `${learned}.`;
  throw new CommandError(`${learned}, too few to judge by. Train it with -T.`);
}

function rights({ database: path }: Options): string {
  const file = resolve(behindLinks(path));
  let folder = dirname(file);
  while (!existsSync(folder)) folder = dirname(folder);
  const stats = statSync(file, { throwIfNoEntry: false });
  if (stats && !may(file, R_OK | W_OK))
    throw new CommandError(`this account cannot read and write ${file}. Mend that with chown or chmod.`);
  if (!may(folder, W_OK | X_OK))
    throw new CommandError(`teaching needs to write in ${folder}. Allow that with chown or chmod.`);
  const { uid: folderOwner } = statSync(folder);
  if (stats?.uid === 0 && folderOwner !== 0 && (stats.mode & 0o044) === 0)
    throw new CommandError(`only root can read ${file}. Run: chown ${folderOwner} ${file}`);
  if (stats && stats.mode & 0o002)
    throw new CommandError(`anyone can change ${file}. Run: chmod o-w ${file}`);
  return process.getuid?.() === 0
    ? "root can read and teach. Run this as the account that delivers the mail, too."
    : "this account can read and teach.";
}

async function lock({ database: path }: Options): Promise<string> {
  const file = behindLinks(path);
  if (!may(dirname(file), W_OK | X_OK)) return `not tried, as nothing can be written in ${dirname(file)}.`;
  try {
    await tryLock(file);
    return "it can be taken.";
  } catch (error) {
    if (!(error instanceof LockedError))
      throw new CommandError(`teaching fails: ${(error as Error).message}.`);
    throw new CommandError(
      `another command is teaching. If that lasts, find it with: fuser ${draftOf(file)}`,
    );
  }
}

function may(path: string, mode: number): boolean {
  try {
    accessSync(path, mode);
    return true;
  } catch {
    return false;
  }
}
