import { CommandError } from "../errors";

/** The file is there, but does not start as a database does. */
export class ForeignFileError extends CommandError {
  constructor(path: string) {
    super(
      `${path} is damaged, or not a Chaff database. A backup or a qsf dump is read with -R, into a new file.`,
    );
  }
}

export function missingError(path: string): CommandError {
  return new CommandError(
    `the database ${path} is missing or empty. Make one with -T, or from a backup with -R.`,
  );
}

export function damagedError(path: string): CommandError {
  return new CommandError(`the database ${path} is damaged. Move it away, and restore a backup with -R.`);
}

export function newerError(path: string): CommandError {
  return new CommandError(`the database ${path} was written by a newer Chaff. Update Chaff to use it.`);
}
