import { readChunks } from "../encodings/file-chunks";
import { peek } from "./head";
import { type FileMessage, readMailbox } from "./mailbox";
import type { ReadOptions } from "./read-archive";
import { isTar, isZip } from "./signatures";

/** The messages of an mbox, .eml or .emlx file, or of a zip or tar of these. All but a zip may be gzipped. */
export async function* readMailFile(file: Blob, options: ReadOptions): AsyncGenerator<FileMessage> {
  const name = file instanceof File ? file.name : "";
  const source = readChunks(file, name);
  try {
    const opened = await peek(source);
    if (isTar(opened.head) || isZip(opened.head)) {
      // Loaded on demand: the libraries are large, and the background script starts anew for each new mail.
      const { readArchive } = await import("./read-archive");
      yield* readArchive(file, opened, name, options);
    } else yield* readMailbox(opened, name, options.maxMessageBytes);
  } finally {
    await source.return(undefined);
  }
}
