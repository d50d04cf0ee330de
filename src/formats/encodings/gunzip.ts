import { ChaffError } from "../../engine/chaff-error";
import { type Bytes, type Chunk, readSlice } from "./bytes";

/** Small, as gzip can grow its input a thousandfold and the stream holds all of that at once. */
const GZIP_CHUNK_BYTES = 1 << 16;

export function isGzip(bytes: Bytes): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** A gzip file that was appended to has several members, and Thunderbird's stream reads only one. */
export async function* gunzip(file: Blob, name: string): AsyncGenerator<Chunk> {
  for (let at = 0; at < file.size; ) at = yield* gunzipMember(file, name, at);
}

/** Returns where the next member starts. */
async function* gunzipMember(file: Blob, name: string, start: number): AsyncGenerator<Chunk, number> {
  const stream = new DecompressionStream("gzip");
  const reader = stream.readable.getReader();
  const writer = stream.writable.getWriter();
  let bytesRead = start;
  /** Where the piece being written starts, if that could be the start of another member. */
  let nextMember: number | null = null;
  let allWritten = false;

  // Written by hand, since a pipe runs ahead without bound and hides where the failure lay.
  async function feed(): Promise<void> {
    while (bytesRead < file.size) {
      const piece = upToNextHeader(await readSlice(file, name, bytesRead, GZIP_CHUNK_BYTES));
      nextMember = bytesRead > start && isGzip(piece) ? bytesRead : null;
      bytesRead += piece.length;
      await writer.write(piece);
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
    return file.size;
  } catch (error) {
    const [endedEarly, resumeAt] = [allWritten, nextMember];
    const cause = await feeding;
    if (cause instanceof ChaffError) throw cause;
    if (isZlibDataError(error)) throw new ChaffError("fileDamaged", name);
    if (endedEarly) throw new ChaffError("fileTruncated", name);
    if (resumeAt === null) throw new ChaffError("fileDamaged", name);
    return resumeAt;
  } finally {
    reader.cancel().catch(() => {});
  }
}

/** Stops before whatever looks like the header of another member, even one that the slice cuts in two. */
function upToNextHeader(bytes: Bytes): Bytes {
  for (let at = bytes.indexOf(0x1f, 1); at > 0; at = bytes.indexOf(0x1f, at + 1)) {
    if ((bytes[at + 1] ?? 0x8b) === 0x8b && (bytes[at + 2] ?? 8) === 8) return bytes.subarray(0, at);
  }
  return bytes;
}

/** Node takes the last write before it has looked at it, but names the fault. */
function isZlibDataError(error: unknown): boolean {
  return (
    error instanceof Error &&
    (("code" in error && error.code === "Z_DATA_ERROR") || isZlibDataError(error.cause))
  );
}
