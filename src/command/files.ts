import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { DiskFile } from "./disk-file";
import { CommandError, systemCode } from "./errors";
import { chunksOf } from "./streams";

/** What is more than this of a pipe waits on the disk. */
const PIPE_BYTES_IN_MEMORY = 32 * 2 ** 20;

/** A file as the readers in formats/ take it. `-` is standard input. */
export function openFile(path: string): File {
  const name = path === "-" ? "standard input" : basename(path);
  try {
    if (path === "-") return drained(0, name);
    const descriptor = fs.openSync(path, "r");
    if (fs.fstatSync(descriptor).isFile()) return new DiskFile(descriptor, name);
    const file = drained(descriptor, name);
    fs.closeSync(descriptor);
    return file;
  } catch (error) {
    throw unreadableError(path === "-" ? name : path, error);
  }
}

/** A pipe has no size, and can be read only once. */
function drained(pipe: number, name: string): File {
  const held: Buffer<ArrayBuffer>[] = [];
  let length = 0;
  let copy: number | undefined;
  for (const chunk of chunksOf(pipe)) {
    held.push(Buffer.from(chunk));
    length += chunk.length;
    if (length <= PIPE_BYTES_IN_MEMORY) continue;
    copy ??= namelessFile();
    for (const piece of held.splice(0)) fs.writeFileSync(copy, piece);
  }
  return copy === undefined ? new File(held, name) : new DiskFile(copy, name);
}

/** It is gone when the command ends, in whatever way. */
function namelessFile(): number {
  const path = join(tmpdir(), `chaff-${randomUUID()}`);
  const descriptor = fs.openSync(path, "wx+", 0o600);
  fs.rmSync(path);
  return descriptor;
}

export function readStart(path: string, limit: number): Buffer<ArrayBuffer> {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(path, "r");
    const bytes = Buffer.allocUnsafe(Math.min(limit, fs.fstatSync(descriptor).size));
    return bytes.subarray(0, fs.readSync(descriptor, bytes));
  } catch (error) {
    throw unreadableError(path, error);
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

export function unreadableError(path: string, error: unknown): CommandError {
  if (systemCode(error) === "ENOENT") return new CommandError(`${path} does not exist.`);
  return new CommandError(`${path} cannot be read: ${(error as Error).message}`);
}
