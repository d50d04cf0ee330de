// The database file's wrapping: a first line, then blocks that each carry a checksum, so that a delivery can
// read just the few that it needs. docs/file-formats.md specifies it.
import { closeSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import { crc32 } from "node:zlib";
import { CommandError, systemCode } from "../errors";
import { damagedError, ForeignFileError, newerError } from "./errors";

/** Where a block starts, and where the next would. */
export type Span = [start: number, end: number];

const FORMAT_VERSION = 3;
const FIRST_LINE = /^chaff-database (\d{1,6})\n/;
const FIRST_LINE_BYTES = 32;
const CHECKSUM_BYTES = 4;
/** Where the last block starts, and the checksum of the whole file. */
const TRAILER_BYTES = 8;
/** Not 0, so that a stretch of zeros is no valid block. */
const CHECKSUM_SEED = 1;
/** The CRC-32 of any bytes together with their own CRC-32. */
const CRC_RESIDUE = 0x2144df1c;
/** Up to this size, reading and checking all of a file is as quick as picking out blocks. */
const SMALL_FILE_BYTES = 4 * 1024 * 1024;

export class BlockWriter {
  private readonly pieces: Uint8Array[] = [Buffer.from(`chaff-database ${FORMAT_VERSION}\n`)];
  position = this.pieces[0]?.length ?? 0;

  add(bytes: Uint8Array): Span {
    const start = this.position;
    this.pieces.push(bytes, uint32(checksum(bytes)));
    this.position += bytes.length + CHECKSUM_BYTES;
    return [start, this.position];
  }

  /** The file's bytes. Readers start at the last block, which says where the others are. */
  finish(last: Uint8Array): Buffer {
    const [start] = this.add(last);
    const file = Buffer.concat([...this.pieces, uint32(start), uint32(0)]);
    file.writeUInt32LE(checksum(file.subarray(0, -CHECKSUM_BYTES)), file.length - CHECKSUM_BYTES);
    return file;
  }
}

/** Keeps the file open until the process ends, and so goes on seeing the version that it started with. */
export class BlockReader {
  private whole: Buffer | null = null;
  private scratch = new ArrayBuffer(0);

  private constructor(
    readonly path: string,
    private readonly descriptor: number,
    private readonly size: number,
  ) {}

  /** Null if the file is missing or empty. */
  static open(path: string, extent: "whole" | "asNeeded"): BlockReader | null {
    try {
      const descriptor = openSync(path, "r");
      const stats = fstatSync(descriptor);
      if (stats.isFile() && stats.size === 0) return null;
      const version = versionOf(descriptor);
      if (version === null) throw new ForeignFileError(path);
      if (version > FORMAT_VERSION) throw newerError(path);
      const reader = new BlockReader(path, descriptor, stats.size);
      if (extent === "whole" || stats.size <= SMALL_FILE_BYTES)
        reader.whole = reader.checkedRead(0, stats.size);
      return reader;
    } catch (error) {
      if (systemCode(error) === "ENOENT") return null;
      if (error instanceof CommandError) throw error;
      throw new CommandError(`the database ${path} cannot be read: ${(error as Error).message}.`);
    }
  }

  block([start, end]: Span): Buffer {
    return (this.whole?.subarray(start, end) ?? this.checkedRead(start, end)).subarray(0, -CHECKSUM_BYTES);
  }

  /** Like `block`, but overwritten by the next call. A rating makes one for each token. */
  borrow(start: number, end: number): DataView {
    const length = end - start - CHECKSUM_BYTES;
    if (this.whole) return new DataView(this.whole.buffer, this.whole.byteOffset + start, length);
    if (this.scratch.byteLength < end - start) this.scratch = new ArrayBuffer(2 * (end - start));
    this.fillChecked(new DataView(this.scratch, 0, end - start), start);
    return new DataView(this.scratch, 0, length);
  }

  lastBlock(): Buffer {
    const end = this.size - TRAILER_BYTES;
    const start = Buffer.alloc(4);
    readSync(this.descriptor, start, 0, start.length, end);
    return this.block([start.readUInt32LE(), end]);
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
    return versionOf(descriptor) !== null;
  } finally {
    closeSync(descriptor);
  }
}

function versionOf(descriptor: number): number | null {
  const start = Buffer.alloc(FIRST_LINE_BYTES);
  readSync(descriptor, start, 0, start.length, 0);
  const version = FIRST_LINE.exec(start.toString("latin1"))?.[1];
  return version ? Number(version) : null;
}

/** For no bytes, zlib's answer depends on where the empty array points. */
function checksum(bytes: Uint8Array): number {
  return bytes.length === 0 ? CHECKSUM_SEED : crc32(bytes, CHECKSUM_SEED);
}

function uint32(value: number): Buffer {
  const bytes = Buffer.allocUnsafe(4);
  bytes.writeUInt32LE(value);
  return bytes;
}
