// Standard input and output without Node's streams, which take milliseconds to load.
import { readSync, writeSync } from "node:fs";

export const CHUNK_BYTES = 64 * 1024;
const RETRY_MS = 2;
/** Control characters, the ends of lines, and what turns the direction of writing. */
const STEERING = /[\p{Cc}\u2028\u2029\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]+/gu;

/** The first `limit` bytes of standard input, or a little more. */
export function readInput(limit: number): Buffer<ArrayBuffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for (const chunk of restOfInput()) {
    chunks.push(Buffer.from(chunk));
    length += chunk.length;
    if (length >= limit) break;
  }
  return Buffer.concat(chunks);
}

let inputEnded = false;

/** What has not been read yet. Each chunk is overwritten by the next. */
export function* restOfInput(): Generator<Buffer> {
  if (!inputEnded) yield* chunksOf(0);
  inputEnded = true;
}

export function* chunksOf(descriptor: number): Generator<Buffer> {
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  for (;;) {
    const length = whenReady(() => readSync(descriptor, buffer));
    if (length === 0) return;
    yield buffer.subarray(0, length);
  }
}

/** A delivery agent takes a pipe that is closed early for a failure. */
export function discardInput(): void {
  for (const _ of restOfInput());
}

export function writeOutput(content: string | Uint8Array): void {
  writeAll(1, content);
}

/** JSON is read in terminals too, and by itself escapes only the lowest control characters. */
export function writeJson(value: object): void {
  const escaped = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeOutput(`${JSON.stringify(value).replace(STEERING, (run) => Array.from(run, escaped).join(""))}\n`);
}

export function writeError(text: string): void {
  try {
    writeAll(2, text);
  } catch {
    // A log that cannot be written must not stop a delivery.
  }
}

export async function isTerminal(descriptor: 0 | 1 | 2): Promise<boolean> {
  return (await import("node:tty")).isatty(descriptor);
}

function writeAll(descriptor: number, content: string | Uint8Array): void {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  for (let at = 0; at < bytes.length; ) at += whenReady(() => writeSync(descriptor, bytes, at));
}

/** The caller may have handed over a pipe that does not block. */
function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}

/** Text from mail must not steer a terminal, or start a line of its own. */
export function printable(text: string): string {
  return text.replace(STEERING, " ");
}
