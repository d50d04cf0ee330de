import { ChaffError } from "../../engine/chaff-error";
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
export async function readWhole(file: Blob, name: string, maxMegabytes = MAX_FILE_MB): Promise<Bytes> {
  const bytes = await unpackOnce(file, name, maxMegabytes);
  return isGzip(bytes) ? unpackOnce(new Blob([bytes]), name, maxMegabytes) : bytes;
}

async function unpackOnce(file: Blob, name: string, maxMegabytes: number): Promise<Bytes> {
  checkFileSize(file.size, maxMegabytes);
  const { bytes } = await joinChunks(readChunks(file, name), maxMegabytes);
  if (bytes.length === 0) throw new ChaffError("fileEmpty", name);
  return bytes;
}

export async function joinChunks(chunks: AsyncIterable<Chunk>, maxMegabytes = MAX_FILE_MB): Promise<Chunk> {
  const parts: Bytes[] = [];
  let [length, bytesRead] = [0, 0];
  for await (const chunk of chunks) {
    length += chunk.bytes.length;
    bytesRead = chunk.bytesRead;
    checkFileSize(length, maxMegabytes);
    parts.push(chunk.bytes);
  }
  return { bytes: joinBytes(parts), bytesRead };
}

export function checkFileSize(bytes: number, maxMegabytes = MAX_FILE_MB): void {
  if (bytes > maxMegabytes * 2 ** 20) throw new ChaffError("fileTooLarge", `${maxMegabytes} MB`);
}
