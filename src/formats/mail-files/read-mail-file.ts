import { ChaffError } from "../../engine/chaff-error";
import { type Bytes, type Chunk, joinBytes } from "../bytes";
import { readChunks } from "../file-chunks";
import { byteText, utf16Of } from "../text";
import { HEADER_START, MboxSplitter } from "./mbox";

export interface FileMessage {
  /** Cut off at `maxMessageBytes`. */
  raw: Uint8Array;
  /** How many of the file's own bytes have been read so far. */
  bytesRead: number;
}

/** Enough to tell what a file is, even where long signature headers come first. */
const HEAD_BYTES = 1 << 16;
/** A byte-order mark and blank lines, then an mbox's first separator if there is one. */
const OPENING = new RegExp(
  String.raw`^(?:\xef\xbb\xbf)?\s*(From (?![ \t]*:)[^\n]*\n(?:>From [^\n]*\n)?)?(?=${HEADER_START})`,
);
const MAIL_HEADER =
  /^(?:from|to|subject|date|received|return-path|message-id|mime-version|content-type)[ \t]*:/im;

/** Thunderbird flags a deleted message, and keeps it in the file until the folder is compacted. */
const DELETED_FLAGS = [
  { header: /^X-Mozilla-Status: *([0-9a-f]{4})\b/im, flag: 0x0008 },
  { header: /^X-Mozilla-Status2: *([0-9a-f]{8})\b/im, flag: 0x0020_0000 },
];

/** The messages of an mbox or .eml file, gzipped or not, in flat memory. */
export async function* readMailFile(
  file: Blob,
  { maxMessageBytes }: { maxMessageBytes: number },
): AsyncGenerator<FileMessage> {
  const name = file instanceof File ? file.name : "";
  const chunks = asMailBytes(withLongHead(readChunks(file, name)));
  try {
    const first = await chunks.next();
    if (first.done) throw new ChaffError("fileEmpty", name);
    const opening = OPENING.exec(byteText(first.value.bytes.subarray(0, HEAD_BYTES)));
    const bytes = first.value.bytes.subarray(opening?.[0].length);
    if (!opening || !MAIL_HEADER.test(headerText(bytes, HEAD_BYTES)))
      throw new ChaffError("fileNotMail", name);
    const content = startingWith({ bytes, bytesRead: first.value.bytesRead }, chunks);
    if (opening[1] === undefined)
      yield { raw: await firstBytes(content, maxMessageBytes), bytesRead: file.size };
    else yield* readMbox(content, maxMessageBytes, file.size);
  } finally {
    await chunks.return(undefined);
  }
}

async function* readMbox(
  chunks: AsyncIterable<Chunk>,
  maxMessageBytes: number,
  fileSize: number,
): AsyncGenerator<FileMessage> {
  const splitter = new MboxSplitter(maxMessageBytes);
  for await (const { bytes, bytesRead } of chunks) {
    for (const raw of splitter.push(bytes)) if (!isDeleted(raw)) yield { raw, bytesRead };
  }
  for (const raw of splitter.finish()) if (!isDeleted(raw)) yield { raw, bytesRead: fileSize };
}

async function firstBytes(chunks: AsyncIterable<Chunk>, limit: number): Promise<Bytes> {
  const parts: Bytes[] = [];
  let room = limit;
  for await (const { bytes } of chunks) {
    parts.push(bytes.subarray(0, room));
    room -= bytes.length;
    if (room <= 0) break;
  }
  return joinBytes(parts);
}

function isDeleted(raw: Uint8Array): boolean {
  const headers = headerText(raw, 4096);
  return DELETED_FLAGS.some(
    ({ header, flag }) => Number.parseInt(header.exec(headers)?.[1] ?? "0", 16) & flag,
  );
}

function headerText(raw: Uint8Array, limit: number): string {
  return byteText(raw.subarray(0, limit)).split(/\n\r?\n/, 1)[0] ?? "";
}

async function* startingWith(first: Chunk, rest: AsyncIterable<Chunk>): AsyncGenerator<Chunk> {
  yield first;
  yield* rest;
}

/** Joins the first chunks until they hold `HEAD_BYTES`, or the whole file. */
async function* withLongHead(chunks: AsyncGenerator<Chunk>): AsyncGenerator<Chunk> {
  let head: Chunk | null = { bytes: new Uint8Array(), bytesRead: 0 };
  for await (const chunk of chunks) {
    const joined: Chunk = head ? { ...chunk, bytes: joinBytes([head.bytes, chunk.bytes]) } : chunk;
    head = head && joined.bytes.length < HEAD_BYTES ? joined : null;
    if (!head) yield joined;
  }
  if (head?.bytes.length) yield head;
}

async function* asMailBytes(chunks: AsyncGenerator<Chunk>): AsyncGenerator<Chunk, undefined> {
  let convert: ((bytes: Bytes) => Bytes) | undefined;
  for await (const { bytes, bytesRead } of chunks) {
    convert ??= converterFor(bytes);
    yield { bytes: convert(bytes), bytesRead };
  }
}

/** Undoes what Windows tools (UTF-16) and old Macs (lines that end in CR) do to a mail file. */
function converterFor(head: Bytes): (bytes: Bytes) => Bytes {
  const utf16 = utf16Of(head);
  if (utf16) {
    const decoder = new TextDecoder(utf16);
    return (bytes) => new TextEncoder().encode(decoder.decode(bytes, { stream: true }));
  }
  const endsLinesInCr = /^[^\r\n]*\r[^\r\n]/.test(byteText(head.subarray(0, 1024)));
  return endsLinesInCr ? (bytes) => bytes.map((byte) => (byte === 13 ? 10 : byte)) : (bytes) => bytes;
}
