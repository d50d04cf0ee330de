// The mail that -T and -B are given: a mail file, a Maildir, or a plain folder of mail files.
import { existsSync } from "node:fs";
import { MAX_MESSAGE_BYTES } from "../../engine/analyse";
import { ChaffError } from "../../engine/chaff-error";
import { readMailFile } from "../../formats/mail-files/read-mail-file";
import { startsAsText } from "../../formats/mail-files/signatures";
import { DiskFile } from "../disk-file";
import { causeOf, warn } from "../errors";
import { openFile, readStart } from "../files";
import { filesIn, isMaildir } from "./maildir";

export interface FolderMessage {
  raw: Uint8Array;
  /** The share of the folder that has been read, from 0 to 1. */
  done: number;
}

const NEXT_MESSAGE = /^\s*(?:From |$)/;

export async function* readMailFolder(path: string): AsyncGenerator<FolderMessage> {
  const files = filesIn(path)?.filter(({ flags }) => !flags.includes("T"));
  if (!files) return yield* readFile(path);
  const inMaildir = isMaildir(path);
  for (const [index, file] of files.entries()) {
    for await (const { raw, done } of readListed(file.path, inMaildir))
      yield { raw, done: (index + done) / files.length };
  }
}

/** At least `limit` bytes of a Maildir's message. One that cannot be read is named, and the rest go on. */
export async function readMessageFile(path: string, limit?: number): Promise<Uint8Array | null> {
  try {
    for await (const { raw } of readListed(path, true, limit)) return raw;
  } catch (error) {
    await leftOut(error);
  }
  return null;
}

/** One of a folder's files, which may be gone by now. */
async function* readListed(
  path: string,
  inMaildir: boolean,
  limit = MAX_MESSAGE_BYTES,
): AsyncGenerator<FolderMessage> {
  try {
    const start = inMaildir ? readStart(path, limit) : null;
    // Dovecot can keep each message packed.
    if (start?.length && startsAsText(start)) yield { raw: start, done: 1 };
    else yield* readFile(path);
  } catch (error) {
    // A mail program may move a message while the folder is read, and keeps files of its own there.
    const isStray = error instanceof ChaffError && error.code === "fileNotMail";
    if (!isStray && existsSync(path)) throw error;
    await leftOut(error);
  }
}

/** Mail that is delivered meanwhile is left for the next time, and so is a message that was half there. */
async function* readFile(path: string): AsyncGenerator<FolderMessage> {
  const file = openFile(path);
  const onDisk = file instanceof DiskFile ? file : undefined;
  try {
    if (file.size === 0) return;
    let last: FolderMessage | undefined;
    const options = { maxMessageBytes: MAX_MESSAGE_BYTES, onSkipped: leftOut };
    for await (const { raw, bytesRead } of readMailFile(file, options)) {
      if (last) yield last;
      last = { raw, done: bytesRead / file.size };
    }
    if (last && NEXT_MESSAGE.test(onDisk?.appended(16) ?? "")) yield last;
  } finally {
    onDisk?.close();
  }
}

export async function leftOut(error: unknown): Promise<void> {
  warn(`${await causeOf(error)} It was left out.`);
}
