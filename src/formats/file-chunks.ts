import { ChaffError } from "../engine/chaff-error";
import { type Bytes, type Chunk, joinBytes, readSlice } from "./bytes";
import { gunzip, isGzip } from "./gunzip";

/** For files that are read whole, before and after unpacking. */
const MAX_FILE_MB = 500;
const PLAIN_CHUNK_BYTES = 1 << 20;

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
