// Writers take turns by a lock on the file's next version, FILE.chaff-tmp, which is then renamed into place or removed.
// The kernel holds the lock, so it ends with its process. Readers see a change whole or not at all.
import * as fs from "node:fs";
import { dirname, resolve } from "node:path";
import { CommandError, systemCode } from "../errors";
import type { WriteAt } from "./block-file";
import { openLocked, PRIVATE_FILE } from "./lock";

const PRIVATE_FOLDER = 0o700;

/** When one of these returns, its work is on the disk. When it throws, the file is as it was. */
export interface Turn {
  /** Whatever lies from `position` on is dropped. */
  append(bytes: Uint8Array, position: number): void;
  /** Ends the turn. */
  replace(fill: (write: WriteAt) => void): void;
}

/** `work` runs while no other writer can change the file. */
export async function inWritersTurn<Result>(
  path: string,
  work: (turn: Turn) => Promise<Result>,
): Promise<Result> {
  const target = writing(path, () => behindLinks(path));
  const draft = draftOf(target);
  const descriptor = await takeTurn(draft, "wait").catch((error) => {
    throw notWritten(path, error);
  });
  let isRenamed = false;
  try {
    writing(path, () => inheritAccess(descriptor, target));
    return await work({
      append: (bytes, position) => writing(path, () => append(target, bytes, position)),
      replace(fill) {
        writing(path, () => {
          fs.ftruncateSync(descriptor);
          fill((bytes, position) => writeAll(descriptor, bytes, position));
          fs.fsyncSync(descriptor);
          fs.renameSync(draft, target);
        });
        isRenamed = true;
        syncFolder(dirname(target));
      },
    });
  } finally {
    // After the renaming, a file of that name is the next writer's.
    if (!isRenamed && fs.existsSync(draft)) fs.unlinkSync(draft);
    fs.closeSync(descriptor);
  }
}

export function replaceFile(path: string, bytes: Uint8Array): Promise<void> {
  return inWritersTurn(path, async ({ replace }) => replace((write) => write(bytes, 0)));
}

function append(file: string, bytes: Uint8Array, position: number): void {
  const descriptor = fs.openSync(file, "r+");
  try {
    if (fs.fstatSync(descriptor).size > position) fs.ftruncateSync(descriptor, position);
    writeAll(descriptor, bytes, position);
    fs.fsyncSync(descriptor);
  } catch (error) {
    fs.ftruncateSync(descriptor, position);
    throw error;
  } finally {
    fs.closeSync(descriptor);
  }
}

function writeAll(descriptor: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length; )
    done += fs.writeSync(descriptor, bytes, done, bytes.length - done, position + done);
}

export function draftOf(file: string): string {
  return `${file}.chaff-tmp`;
}

/** Takes the writers' lock and gives it back. Throws a `LockedError` if a writer has it. */
export async function tryLock(file: string): Promise<void> {
  const descriptor = await takeTurn(draftOf(file), "fail");
  fs.rmSync(draftOf(file));
  fs.closeSync(descriptor);
}

async function takeTurn(draft: string, ifTaken: "wait" | "fail"): Promise<number> {
  fs.mkdirSync(dirname(draft), { recursive: true, mode: PRIVATE_FOLDER });
  for (;;) {
    const descriptor = await openLocked(draft, ifTaken);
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
    throw notWritten(path, error);
  }
}

function notWritten(path: string, error: unknown): CommandError {
  const cause = systemCode(error) === "ENOSPC" ? "the disk is full" : (error as Error).message;
  return new CommandError(`${path} could not be written, and is as it was: ${cause}.`);
}
