import { closeSync, fstatSync, openAsBlob, openSync, readFileSync, readSync, statSync } from "node:fs";
import { basename } from "node:path";
import { CommandError, systemCode } from "./errors";
import { readInput } from "./streams";

/** A file as the readers in formats/ take it. `-` is standard input. */
export async function openFile(path: string): Promise<File> {
  if (path === "-") return new File([readInput()], "standard input");
  try {
    // A pipe has no size, and can be read only once.
    return new File([statSync(path).isFile() ? await openAsBlob(path) : readFileSync(path)], basename(path));
  } catch (error) {
    throw unreadableError(path, error);
  }
}

export function readStart(path: string, limit: number): Buffer<ArrayBuffer> {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    const bytes = Buffer.allocUnsafe(Math.min(limit, fstatSync(descriptor).size));
    return bytes.subarray(0, readSync(descriptor, bytes));
  } catch (error) {
    throw unreadableError(path, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function unreadableError(path: string, error: unknown): CommandError {
  if (systemCode(error) === "ENOENT") return new CommandError(`${path} does not exist.`);
  return new CommandError(`${path} cannot be read: ${(error as Error).message}`);
}
