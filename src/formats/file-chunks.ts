import { ChaffError } from "../engine/chaff-error";

export type Bytes = Uint8Array<ArrayBuffer>;

export interface Chunk {
  bytes: Bytes;
  /** How many of the file's own bytes have been read so far. */
  bytesRead: number;
}

/** For files that are read whole, before and after unpacking. */
const MAX_FILE_MB = 500;
const PLAIN_CHUNK_BYTES = 1 << 20;
/** Small, as gzip can grow its input a thousandfold and the stream holds all of that at once. */
const GZIP_CHUNK_BYTES = 1 << 16;

/** A file's content piece by piece, unpacked if it is gzipped. */
export async function* readChunks(file: Blob, name: string): AsyncGenerator<Chunk> {
  if (isGzip(await readSlice(file, name, 0, 2))) {
    yield* gunzip(file, name);
    return;
  }
  for (let at = 0; at < file.size; at += PLAIN_CHUNK_BYTES) {
    const bytes = await readSlice(file, name, at, PLAIN_CHUNK_BYTES);
    yield { bytes, bytesRead: at + bytes.length };
  }
}

/** A file's whole content, unpacked. A backup that someone has gzipped is gzipped twice. */
export async function readWhole(file: Blob, name: string): Promise<Bytes> {
  const bytes = await unpackOnce(file, name);
  return isGzip(bytes) ? unpackOnce(new Blob([bytes]), name) : bytes;
}

function isGzip(bytes: Bytes): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

async function unpackOnce(file: Blob, name: string): Promise<Bytes> {
  checkFileSize(file.size);
  const parts: Bytes[] = [];
  let length = 0;
  for await (const { bytes } of readChunks(file, name)) {
    length += bytes.length;
    checkFileSize(length);
    parts.push(bytes);
  }
  if (length === 0) throw new ChaffError("fileEmpty", name);
  return joinBytes(parts);
}

export function checkFileSize(bytes: number): void {
  if (bytes > MAX_FILE_MB * 2 ** 20) throw new ChaffError("fileTooLarge", `${MAX_FILE_MB} MB`);
}

export function joinBytes(parts: readonly Uint8Array[]): Bytes {
  const joined = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

async function readSlice(file: Blob, name: string, at: number, length: number): Promise<Bytes> {
  try {
    return new Uint8Array(await file.slice(at, at + length).arrayBuffer());
  } catch {
    throw new ChaffError("fileUnreadable", name);
  }
}

async function* gunzip(file: Blob, name: string): AsyncGenerator<Chunk> {
  const stream = new DecompressionStream("gzip");
  const reader = stream.readable.getReader();
  const writer = stream.writable.getWriter();
  let bytesRead = 0;
  let allWritten = false;

  // Written by hand, since a pipe runs ahead without bound and hides where the failure lay.
  async function feed(): Promise<void> {
    while (bytesRead < file.size) {
      const bytes = await readSlice(file, name, bytesRead, GZIP_CHUNK_BYTES);
      bytesRead += bytes.length;
      await writer.write(bytes);
    }
    allWritten = true;
    await writer.close();
  }
  const feeding = feed().catch((error: unknown) => {
    writer.abort(error).catch(() => {});
    return error;
  });

  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      yield { bytes: next.value, bytesRead };
    }
  } catch (error) {
    const endedEarly = allWritten && !isZlibDataError(error);
    const cause = await feeding;
    throw cause instanceof ChaffError
      ? cause
      : new ChaffError(endedEarly ? "fileTruncated" : "fileDamaged", name);
  } finally {
    reader.cancel().catch(() => {});
  }
}

/** Node takes the last write before it has looked at it, but names the fault. */
function isZlibDataError(error: unknown): boolean {
  return (
    error instanceof Error &&
    (("code" in error && error.code === "Z_DATA_ERROR") || isZlibDataError(error.cause))
  );
}
