// The files within a zip or a tar, one after another and in flat memory.
import { BlobReader, type FileEntry, ZipReader } from "@zip.js/zip.js/lib/zip-core-custom.js";
import { createTarDecoder } from "modern-tar";
import { ChaffError } from "../../engine/chaff-error";
import type { Bytes, Chunk } from "../encodings/bytes";

export interface ArchivedFile {
  path: string;
  /** Their `bytesRead` are of the archive. Close them before asking for the next file. */
  chunks: AsyncGenerator<Chunk>;
}

const MAX_FILES = 500_000;
/** Mail packs to a tenth at best. What unpacks to far more was made to fill memory or take hours. */
const MAX_GROWTH = 100;
const ALWAYS_ALLOWED_BYTES = 500 * 2 ** 20;

/** Counts what comes out of an archive, and throws once that is too much. */
export class UnpackingLimit {
  private files = 0;
  private bytes = 0;

  constructor(
    private readonly archive: Blob,
    private readonly name: string,
  ) {}

  add(bytes: number, files = 1): void {
    this.bytes += bytes;
    this.files += files;
    const maxBytes = Math.max(ALWAYS_ALLOWED_BYTES, MAX_GROWTH * this.archive.size);
    if (this.bytes > maxBytes || this.files > MAX_FILES) throw new ChaffError("archiveTooLarge", this.name);
  }
}

/** A zip lists its files with their sizes, so one that is too large is refused before any is read. */
export async function* filesOfZip(
  zip: Blob,
  name: string,
  limit: UnpackingLimit,
): AsyncGenerator<ArchivedFile> {
  // No path is ever written to, so one that leads upwards does no harm.
  const options = { useWebWorkers: false, checkCrc32: true, filenameValidation: "tolerant" } as const;
  const entries: FileEntry[] = [];
  try {
    for await (const entry of new ZipReader(new BlobReader(zip), options).getEntriesGenerator()) {
      limit.add(entry.uncompressedSize);
      if (entry.encrypted) throw new ChaffError("archiveEncrypted", name);
      if (entry.filename.includes("com.microsoft.__Messages"))
        throw new ChaffError("fileOutlook", `${name} (.olm)`);
      if (!entry.directory && !entry.symlink) entries.push(entry);
    }
  } catch (error) {
    throw faultOf(error, name);
  }
  for (const entry of entries.sort((a, b) => a.offset - b.offset)) {
    const place = Math.min(zip.size, entry.offset + entry.compressedSize);
    yield { path: entry.filename, chunks: unzip(entry, `${name}/${entry.filename}`, place) };
  }
}

async function* unzip(entry: FileEntry, name: string, end: number): AsyncGenerator<Chunk> {
  let controller: TransformStreamDefaultController<Bytes> | undefined;
  const { readable, writable } = new TransformStream<Bytes, Bytes>({
    start: (given) => {
      controller = given;
    },
  });
  entry.getData(writable, { preventClose: true }).then(
    () => writable.close().catch(() => {}),
    (error: unknown) => controller?.error(error),
  );
  let left = entry.uncompressedSize;
  for await (const bytes of valuesOf(readable, name)) {
    left -= bytes.length;
    if (left < 0) throw new ChaffError("fileDamaged", name);
    yield {
      bytes,
      bytesRead: end - Math.floor((entry.compressedSize * left) / (entry.uncompressedSize || 1)),
    };
  }
}

export async function* filesOfTar(
  tar: AsyncIterable<Chunk>,
  name: string,
  limit: UnpackingLimit,
): AsyncGenerator<ArchivedFile> {
  const source = tar[Symbol.asyncIterator]();
  let bytesRead = 0;
  const bytes = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const next = await source.next();
      if (next.done) return controller.close();
      bytesRead = next.value.bytesRead;
      limit.add(next.value.bytes.length, 0);
      controller.enqueue(next.value.bytes);
    },
  });
  for await (const { header, body } of valuesOf(
    bytes.pipeThrough(createTarDecoder({ strict: true })),
    name,
  )) {
    limit.add(0);
    async function* chunks(): AsyncGenerator<Chunk> {
      for await (const piece of valuesOf(body, name)) yield { bytes: piece as Bytes, bytesRead };
    }
    if (header.type === "file") yield { path: header.name, chunks: chunks() };
    // The decoder waits until a body is read or given up.
    if (!body.locked) await body.cancel().catch(() => {});
  }
}

async function* valuesOf<Value>(stream: ReadableStream<Value>, name: string): AsyncGenerator<Value> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } catch (error) {
    throw faultOf(error, name);
  } finally {
    await reader.cancel().catch(() => {});
  }
}

/** The libraries tell their errors apart only by their words. */
function faultOf(error: unknown, name: string): ChaffError {
  if (error instanceof ChaffError) return error;
  const words = String(error);
  if (/truncated|end of central directory not found/i.test(words))
    return new ChaffError("fileTruncated", name);
  if (/compression method|split zip/i.test(words)) return new ChaffError("fileOtherArchive", name);
  return new ChaffError(/NotReadable|NotFoundError/.test(words) ? "fileUnreadable" : "fileDamaged", name);
}
