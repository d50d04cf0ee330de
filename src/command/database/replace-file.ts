// Writers take turns by a lock on the file's next version, FILE.chaff-tmp, which is then renamed into place.
// The kernel holds the lock, so it ends with its process. Readers see the old file or the new one.
import * as fs from "node:fs";
import { dirname, resolve } from "node:path";
import { CommandError, systemCode } from "../errors";
import { openLocked, PRIVATE_FILE } from "./lock";

const PRIVATE_FOLDER = 0o700;

/** `nextContent` runs while no other writer can change the file. If anything throws, the file is as it was. */
export async function replaceFile(path: string, nextContent: () => Promise<Uint8Array>): Promise<void> {
  const target = writing(path, () => behindLinks(path));
  const draft = draftOf(target);
  const descriptor = writing(path, () => takeTurn(draft, "wait"));
  try {
    writing(path, () => inheritAccess(descriptor, target));
    const content = await nextContent();
    writing(path, () => {
      fs.ftruncateSync(descriptor);
      fs.writeFileSync(descriptor, content);
      fs.fsyncSync(descriptor);
      fs.renameSync(draft, target);
    });
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw error;
  } finally {
    fs.closeSync(descriptor);
  }
  syncFolder(dirname(target));
}

export function draftOf(file: string): string {
  return `${file}.chaff-tmp`;
}

/** Takes the writers' lock and gives it back. Throws a `LockedError` if a writer has it. */
export function tryLock(file: string): void {
  const descriptor = takeTurn(draftOf(file), "fail");
  fs.rmSync(draftOf(file));
  fs.closeSync(descriptor);
}

function takeTurn(draft: string, ifTaken: "wait" | "fail"): number {
  fs.mkdirSync(dirname(draft), { recursive: true, mode: PRIVATE_FOLDER });
  for (;;) {
    const descriptor = openLocked(draft, ifTaken);
    // The writer before this one has renamed or removed the file that both had open.
    const current = fs.lstatSync(draft, { bigint: true, throwIfNoEntry: false });
    if (current?.ino === fs.fstatSync(descriptor, { bigint: true }).ino) return descriptor;
    fs.closeSync(descriptor);
  }
}

/** A database that was opened to others stays so, and one that root teaches stays its owner's. */
function inheritAccess(descriptor: number, target: string): void {
  const old = fs.statSync(target, { throwIfNoEntry: false });
  if (old) fs.accessSync(target, fs.constants.W_OK);
  let mode = old?.size ? old.mode & 0o777 : PRIVATE_FILE;
  try {
    if (old) fs.fchownSync(descriptor, process.getuid?.() === 0 ? old.uid : -1, old.gid);
  } catch {
    // The group's rights must not pass to another group.
    mode &= ~0o070;
  }
  fs.fchmodSync(descriptor, mode);
}

/** Renaming onto a symbolic link would replace the link, and not the file. */
export function behindLinks(path: string): string {
  if (fs.statSync(path, { throwIfNoEntry: false })) return fs.realpathSync(path);
  const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? behindLinks(resolve(dirname(path), fs.readlinkSync(path))) : path;
}

/** Makes the rename outlast a power cut. */
function syncFolder(folder: string): void {
  try {
    const descriptor = fs.openSync(folder, "r");
    fs.fsyncSync(descriptor);
    fs.closeSync(descriptor);
  } catch {
    // Some file systems cannot, and the file is in place all the same.
  }
}

function writing<Result>(path: string, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    const cause = systemCode(error) === "ENOSPC" ? "the disk is full" : (error as Error).message;
    throw new CommandError(`${path} could not be written, and is as it was: ${cause}.`);
  }
}
