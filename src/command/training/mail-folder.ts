// The mail that -T and -B are given: a mail file, a Maildir, or a plain folder of mail files.
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { MAX_MESSAGE_BYTES } from "../../engine/analyse";
import { ChaffError } from "../../engine/chaff-error";
import { isGzip } from "../../formats/encodings/gunzip";
import { readMailFile } from "../../formats/mail-files/read-mail-file";
import { causeOf, warn } from "../errors";
import { openFile, readStart, unreadableError } from "../files";

export interface FolderMessage {
  raw: Uint8Array;
  /** The share of the folder that has been read, from 0 to 1. */
  done: number;
}

/** A Maildir keeps a deleted message, with the flag T, until it is expunged. */
const TRASHED = /:2,[A-Za-z]*T/;

export async function* readMailFolder(path: string): AsyncGenerator<FolderMessage> {
  const listing = list(path);
  if (!listing) {
    yield* readFile(path);
    return;
  }
  const { files, isMaildir } = listing;
  for (const [index, file] of files.entries()) {
    try {
      const start = isMaildir ? readStart(file, MAX_MESSAGE_BYTES) : null;
      // Dovecot can keep each message gzipped.
      if (start?.length && !isGzip(start)) yield { raw: start, done: (index + 1) / files.length };
      else
        for await (const { raw, done } of readFile(file)) yield { raw, done: (index + done) / files.length };
    } catch (error) {
      // A mail program may move a message while the folder is read, and keeps files of its own there.
      const isStray = error instanceof ChaffError && error.code === "fileNotMail";
      if (!isStray && existsSync(file)) throw error;
      warn(`${await causeOf(error)} It was left out.`);
    }
  }
}

async function* readFile(path: string): AsyncGenerator<FolderMessage> {
  const file = await openFile(path);
  if (file.size === 0) return;
  const onSkipped = async (failure: ChaffError) => warn(`${await causeOf(failure)} It was left out.`);
  for await (const { raw, bytesRead } of readMailFile(file, {
    maxMessageBytes: MAX_MESSAGE_BYTES,
    onSkipped,
  }))
    yield { raw, done: bytesRead / file.size };
}

/** Null for a file. Maildir names start with the time of delivery, so the oldest mail comes first. */
function list(path: string): { files: string[]; isMaildir: boolean } | null {
  try {
    if (path === "-" || !statSync(path).isDirectory()) return null;
    const parts = ["cur", "new"].map((part) => join(path, part)).filter((part) => existsSync(part));
    const { compare } = new Intl.Collator("en", { numeric: true });
    const files = (parts.length > 0 ? parts : [path])
      .flatMap((folder) =>
        readdirSync(folder, { withFileTypes: true })
          .filter((entry) => !entry.isDirectory() && !entry.name.startsWith(".") && !TRASHED.test(entry.name))
          .map(({ name }) => ({ folder, name })),
      )
      .sort((a, b) => compare(a.name, b.name))
      .map(({ folder, name }) => join(folder, name));
    return { files, isMaildir: parts.length > 0 };
  } catch (error) {
    throw unreadableError(path, error);
  }
}
