import { ChaffError } from "../../engine/chaff-error";
import type { Bytes, Chunk } from "../encodings/bytes";
import { joinChunks } from "../encodings/file-chunks";
import { byteText } from "../encodings/text";
import { EMLX_LENGTH, emlxMessages } from "./emlx";
import { asMailBytes, HEAD_BYTES, type Opened, peek, skipping } from "./head";
import { JoinedSplitter } from "./joined-messages";
import { HEADER_START, MboxSplitter, SEPARATOR } from "./mbox";
import { refuseUnreadable } from "./signatures";

export interface FileMessage {
  /** Cut off at `maxMessageBytes`. */
  raw: Uint8Array;
  /** How many of the file's own bytes have been read so far. */
  bytesRead: number;
}

/** A byte-order mark and blank lines, then an mbox's first separator or an .emlx's length if there is one. */
const OPENING = new RegExp(
  String.raw`^(?:\xef\xbb\xbf)?\s*(?:(?:(From (?![ \t]*:)[^\n]*\n(?:>From [^\n]*\n)?)|${EMLX_LENGTH})(?=${HEADER_START}))?`,
);
const MAIL_HEADER =
  /^(?:from|to|subject|date|received|return-path|message-id|mime-version|content-type)[ \t]*:/gim;

/** Thunderbird flags a deleted message, and keeps it in the file until the folder is compacted. */
const DELETED_FLAGS = [
  { header: /^X-Mozilla-Status: *([0-9a-f]{4})\b/im, flag: 0x0008 },
  { header: /^X-Mozilla-Status2: *([0-9a-f]{8})\b/im, flag: 0x0020_0000 },
];

/** The messages of one unpacked file: an mbox, an .emlx, or one or more plain messages. */
export async function* readMailbox(
  file: Opened,
  name: string,
  maxMessageBytes: number,
): AsyncGenerator<FileMessage> {
  if (file.head.length === 0) throw new ChaffError("fileEmpty", name);
  refuseUnreadable(file.head, name);
  const mail = await peek(asMailBytes(file));
  const [opening = "", separator, emlxLength] =
    OPENING.exec(byteText(mail.head.subarray(0, HEAD_BYTES))) ?? [];
  if (!startsWithHeaders(mail.head.subarray(opening.length))) throw new ChaffError("fileNotMail", name);
  if (emlxLength) yield* readEmlx(mail.chunks, name, maxMessageBytes);
  else if (separator && SEPARATOR.test(separator))
    yield* readMbox(skipping(opening.length, mail), maxMessageBytes);
  else yield* split(skipping(opening.length, mail), new JoinedSplitter(maxMessageBytes));
}

/** An export tool may have put a line of its own first. Then one header alone is not enough to go by. */
function startsWithHeaders(bytes: Bytes): boolean {
  const text = headerText(bytes, HEAD_BYTES);
  const known = text.match(MAIL_HEADER)?.length ?? 0;
  if (new RegExp(`^${HEADER_START}`).test(text)) return known >= 1;
  return known >= 2 && new RegExp(String.raw`^(?:[^\n\0]*\n){1,3}${HEADER_START}`).test(text);
}

async function* readEmlx(
  chunks: AsyncIterable<Chunk>,
  name: string,
  maxMessageBytes: number,
): AsyncGenerator<FileMessage> {
  const { bytes, bytesRead } = await joinChunks(chunks);
  for (const raw of emlxMessages(bytes, name)) yield { raw: raw.subarray(0, maxMessageBytes), bytesRead };
}

async function* readMbox(chunks: AsyncIterable<Chunk>, maxMessageBytes: number): AsyncGenerator<FileMessage> {
  let first: FileMessage | undefined;
  let count = 0;
  for await (const message of split(chunks, new MboxSplitter(maxMessageBytes))) {
    first ??= message;
    if (++count === 2 && !isDeleted(first.raw)) yield first;
    if (count >= 2 && !isDeleted(message.raw)) yield message;
  }
  if (!first || count > 1 || isDeleted(first.raw)) return;
  // With no second separator this is a saved message, and others may have been joined to it.
  yield* split(
    [{ bytes: first.raw.slice(), bytesRead: first.bytesRead }],
    new JoinedSplitter(maxMessageBytes),
  );
}

async function* split(
  chunks: AsyncIterable<Chunk> | Chunk[],
  splitter: MboxSplitter | JoinedSplitter,
): AsyncGenerator<FileMessage> {
  let bytesRead = 0;
  for await (const chunk of chunks) {
    bytesRead = chunk.bytesRead;
    for (const raw of splitter.push(chunk.bytes)) yield { raw, bytesRead };
  }
  for (const raw of splitter.finish()) yield { raw, bytesRead };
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
