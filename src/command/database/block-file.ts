// The database file's wrapping: a first line, then blocks that each carry a checksum, so that a delivery can
// read just the few that it needs, then what has been appended. docs/file-formats.md specifies it.
import { closeSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import { crc32 } from "node:zlib";
import { CommandError, systemCode } from "../errors";
import { damagedError, ForeignFileError, newerError } from "./errors";

/** Where a block starts, and where the next would. */
export type Span = [start: number, end: number];
export type WriteAt = (bytes: Uint8Array, position: number) => void;

const FORMAT_VERSION = 3;
const FIRST_APPENDABLE_VERSION = 3;
const FIRST_LINE = /^chaff-database (\d{1,6})\n/;
const FIRST_LINE_BYTES = 32;
const NUMBER_BYTES = 4;
const CHECKSUM_BYTES = 4;
/** After the first line: a block that says where the trailer ends. */
const OPENING_BYTES = NUMBER_BYTES + CHECKSUM_BYTES;
/** Where the last block starts, and the checksum of all the blocks. */
const TRAILER_BYTES = NUMBER_BYTES + CHECKSUM_BYTES;
/** Starts each appended block. No text in UTF-8 holds it. */
const MARKER = Buffer.from("\xffch\xff", "latin1");
/** Not 0, so that a stretch of zeros is no valid block. */
const CHECKSUM_SEED = 1;
/** The CRC-32 of any bytes together with their own CRC-32. */
const CRC_RESIDUE = 0x2144df1c;
/** Up to this size, reading and checking all of a file is as quick as picking out blocks. */
const SMALL_FILE_BYTES = 4 * 1024 * 1024;
const WRITE_BYTES = 256 * 1024;

export class BlockWriter {
  private readonly firstLine = Buffer.from(`chaff-database ${FORMAT_VERSION}\n`);
  private readonly waiting = Buffer.allocUnsafe(WRITE_BYTES);
  private written = this.firstLine.length + OPENING_BYTES;
  private checksum = CHECKSUM_SEED;
  position = this.written;

  constructor(private readonly write: WriteAt) {}

  add(bytes: Uint8Array): Span {
    const start = this.position;
    this.put(bytes);
    this.put(uint32(checksum(bytes)));
    return [start, this.position];
  }

  /** Readers start at the last block, which says where the others are. */
  finish(last: Uint8Array): void {
    this.put(uint32(this.add(last)[0]));
    this.flush();
    this.write(uint32(this.checksum), this.position);
    const end = uint32(this.position + CHECKSUM_BYTES);
    this.write(Buffer.concat([this.firstLine, end, uint32(checksum(end))]), 0);
  }

  private put(bytes: Uint8Array): void {
    if (this.position - this.written + bytes.length > WRITE_BYTES) this.flush();
    if (bytes.length > WRITE_BYTES) this.pass(bytes);
    else this.waiting.set(bytes, this.position - this.written);
    this.position += bytes.length;
  }

  private flush(): void {
    if (this.position > this.written) this.pass(this.waiting.subarray(0, this.position - this.written));
  }

  private pass(bytes: Uint8Array): void {
    this.write(bytes, this.written);
    this.checksum = crc32(bytes, this.checksum);
    this.written += bytes.length;
  }
}

/** `bytes` as they are added to the end of a file. */
export function appendedBlock(bytes: Uint8Array): Buffer {
  const block = Buffer.concat([MARKER, uint32(bytes.length), bytes]);
  return Buffer.concat([block, uint32(checksum(block))]);
}

const unusedFiles = new FinalizationRegistry<number>(closeSync);

/** Keeps the file open while it is in use, and goes on seeing the version that it started with. */
export class BlockReader {
  readonly appended: Buffer[] = [];
  /** Of the appended blocks. Whatever follows them was never written to its end. */
  readonly tail: Span;
  private readonly whole: Buffer | null = null;
  private scratch = new ArrayBuffer(0);

  private constructor(
    readonly path: string,
    private readonly descriptor: number,
    size: number,
    extent: "whole" | "asNeeded",
  ) {
    const first = firstLineOf(descriptor);
    if (!first) throw new ForeignFileError(path);
    if (first.version > FORMAT_VERSION) throw newerError(path);
    const isAppendable = first.version >= FIRST_APPENDABLE_VERSION;
    const start = isAppendable ? first.bytes + OPENING_BYTES : 0;
    const end = isAppendable ? this.block([first.bytes, start]).readUInt32LE() : size;
    if (end > size) throw damagedError(path);
    if (extent === "whole" || end <= SMALL_FILE_BYTES) {
      this.whole = Buffer.allocUnsafe(end);
      this.fillChecked(this.whole.subarray(start), start);
    }
    this.tail = [end, end + this.readAppended(end, size)];
    unusedFiles.register(this, descriptor);
  }

  /** Null if the file is missing or empty. */
  static open(path: string, extent: "whole" | "asNeeded"): BlockReader | null {
    let descriptor: number | undefined;
    try {
      descriptor = openSync(path, "r");
      const stats = fstatSync(descriptor);
      if (!stats.isFile() || stats.size > 0) return new BlockReader(path, descriptor, stats.size, extent);
      closeSync(descriptor);
      return null;
    } catch (error) {
      if (descriptor !== undefined) closeSync(descriptor);
      if (systemCode(error) === "ENOENT") return null;
      if (error instanceof CommandError) throw error;
      throw new CommandError(`the database ${path} cannot be read: ${(error as Error).message}.`);
    }
  }

  block([start, end]: Span): Buffer {
    return (this.whole?.subarray(start, end) ?? this.checkedRead(start, end)).subarray(0, -CHECKSUM_BYTES);
  }

  json<Value>(span: Span): Value {
    return JSON.parse(this.block(span).toString());
  }

  /** Like `block`, but overwritten by the next call. A rating makes one for each token. */
  borrow(start: number, end: number): DataView {
    const length = end - start - CHECKSUM_BYTES;
    if (this.whole) return new DataView(this.whole.buffer, this.whole.byteOffset + start, length);
    if (this.scratch.byteLength < end - start) this.scratch = new ArrayBuffer(2 * (end - start));
    this.fillChecked(new DataView(this.scratch, 0, end - start), start);
    return new DataView(this.scratch, 0, length);
  }

  get lastBlock(): Span {
    const end = this.tail[0] - TRAILER_BYTES;
    const start = Buffer.alloc(NUMBER_BYTES);
    readSync(this.descriptor, start, 0, start.length, end);
    return [start.readUInt32LE(), end];
  }

  /** Returns how many bytes are sound. */
  private readAppended(start: number, end: number): number {
    const room = Buffer.allocUnsafe(end - start);
    const bytes = room.subarray(0, readSync(this.descriptor, room, 0, room.length, start));
    let at = 0;
    for (let block = appendedAt(bytes, at); block; block = appendedAt(bytes, at)) {
      this.appended.push(block.subarray(MARKER.length + NUMBER_BYTES, -CHECKSUM_BYTES));
      at += block.length;
    }
    // A writer cuts off a torn block before it adds its own. So only damage leaves a bad one before a sound one.
    for (let next = bytes.indexOf(MARKER, at); next >= 0; next = bytes.indexOf(MARKER, next + 1))
      if (appendedAt(bytes, next)) throw damagedError(this.path);
    return at;
  }

  private checkedRead(start: number, end: number): Buffer {
    if (end - start < CHECKSUM_BYTES) throw damagedError(this.path);
    const bytes = Buffer.allocUnsafe(end - start);
    this.fillChecked(bytes, start);
    return bytes;
  }

  private fillChecked(view: Buffer | DataView, start: number): void {
    const isWhole = readSync(this.descriptor, view, 0, view.byteLength, start) === view.byteLength;
    if (!isWhole || crc32(view, CHECKSUM_SEED) !== CRC_RESIDUE) throw damagedError(this.path);
  }
}

/** Whether the file starts as a database does, of any version and in any state. */
export function isDatabaseFile(path: string): boolean {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
  const descriptor = openSync(path, "r");
  try {
    return firstLineOf(descriptor) !== null;
  } finally {
    closeSync(descriptor);
  }
}

function firstLineOf(descriptor: number): { version: number; bytes: number } | null {
  const start = Buffer.alloc(FIRST_LINE_BYTES);
  readSync(descriptor, start, 0, start.length, 0);
  const line = FIRST_LINE.exec(start.toString("latin1"));
  return line && { version: Number(line[1]), bytes: line[0].length };
}

/** Null where no whole and sound block starts. */
function appendedAt(bytes: Buffer, start: number): Buffer | null {
  const content = start + MARKER.length + NUMBER_BYTES;
  if (content > bytes.length) return null;
  const end = content + bytes.readUInt32LE(start + MARKER.length) + CHECKSUM_BYTES;
  const block = bytes.subarray(start, end);
  return end <= bytes.length && crc32(block, CHECKSUM_SEED) === CRC_RESIDUE ? block : null;
}

/** For no bytes, zlib's answer depends on where the empty array points. */
function checksum(bytes: Uint8Array): number {
  return bytes.length === 0 ? CHECKSUM_SEED : crc32(bytes, CHECKSUM_SEED);
}

export function uint32(value: number): Buffer {
  const bytes = Buffer.allocUnsafe(NUMBER_BYTES);
  bytes.writeUInt32LE(value);
  return bytes;
}

export function jsonBytes(value: unknown): Buffer {
  return Buffer.from(JSON.stringify(value));
}
