import { type Bytes, type Chunk, joinBytes } from "../encodings/bytes";
import { byteText, utf16Of } from "../encodings/text";

/** Enough to tell what a file is, even where long signature headers come first. */
export const HEAD_BYTES = 1 << 16;

export interface Opened {
  /** At least `HEAD_BYTES`, or the whole file. */
  head: Bytes;
  /** The whole content, the head included. */
  chunks: AsyncIterable<Chunk>;
}

/** Looks at the start of a stream without using it up. The caller closes `source`. */
export async function peek(source: AsyncIterator<Chunk>): Promise<Opened> {
  const parts: Bytes[] = [];
  let [length, bytesRead] = [0, 0];
  while (length < HEAD_BYTES) {
    const next = await source.next();
    if (next.done) break;
    parts.push(next.value.bytes);
    length += next.value.bytes.length;
    bytesRead = next.value.bytesRead;
  }
  const head = joinBytes(parts);
  async function* chunks(): AsyncGenerator<Chunk> {
    yield { bytes: head, bytesRead };
    for (let next = await source.next(); !next.done; next = await source.next()) yield next.value;
  }
  return { head, chunks: chunks() };
}

/** Undoes what Windows tools (UTF-16) and old Macs (lines that end in CR) do to a mail file. */
export async function* asMailBytes({ head, chunks }: Opened): AsyncGenerator<Chunk> {
  const convert = converterFor(head);
  for await (const { bytes, bytesRead } of chunks) yield { bytes: convert(bytes), bytesRead };
}

/** Without the first `length` bytes, which lie within the head. */
export async function* skipping(length: number, { chunks }: Opened): AsyncGenerator<Chunk> {
  let start = length;
  for await (const { bytes, bytesRead } of chunks) {
    yield { bytes: bytes.subarray(start), bytesRead };
    start = 0;
  }
}

function converterFor(head: Bytes): (bytes: Bytes) => Bytes {
  const utf16 = utf16Of(head);
  if (utf16) {
    const decoder = new TextDecoder(utf16);
    return (bytes) => new TextEncoder().encode(decoder.decode(bytes, { stream: true }));
  }
  const endsLinesInCr = /^[^\r\n]*\r[^\r\n]/.test(byteText(head.subarray(0, 1024)));
  return endsLinesInCr ? (bytes) => bytes.map((byte) => (byte === 13 ? 10 : byte)) : (bytes) => bytes;
}
