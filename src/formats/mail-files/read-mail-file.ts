import { ChaffError } from "../../engine/chaff-error";
import type { Chunk } from "../bytes";
import { joinChunks, readChunks } from "../file-chunks";
import { isGzip } from "../gunzip";
import { type ArchivedFile, filesOfTar, filesOfZip, UnpackingLimit } from "./archives";
import { peek } from "./head";
import { type FileMessage, readMailbox } from "./mailbox";
import { isTar, isZip, refuseUnreadable } from "./signatures";

interface Options {
  maxMessageBytes: number;
  /** Told of each file in an archive that gave no mail. Without it, the first is thrown after the last message. */
  onSkipped?: (failure: ChaffError) => void;
}

/** What mail programs and file managers keep beside the mail, and a Maildir's unfinished deliveries. */
const BOOKKEEPING =
  /(?:^|\/)(?:__MACOSX\/.*|tmp\/\d+\.[^/]+\.[^/]{4,}|\._[^/]*|\.DS_Store|\.(?:uidvalidity|mbsyncstate|mh_sequences)|dovecot[.-][^/]*|courier[^/]*|maildir(?:folder|size)|subscriptions|table_of_contents|thumbs\.db|desktop\.ini|msgFilterRules\.dat|popstate\.dat|[^/]*\.(?:msf|plist|emlxpart))$/i;

/** The messages of an mbox, .eml or .emlx file, or of a zip or tar of these. Each may be gzipped. */
export async function* readMailFile(file: Blob, options: Options): AsyncGenerator<FileMessage> {
  const name = file instanceof File ? file.name : "";
  const source = readChunks(file, name);
  try {
    const opened = await peek(source);
    const limit = new UnpackingLimit(file, name);
    if (isTar(opened.head)) yield* readArchive(filesOfTar(opened.chunks, name, limit), name, limit, options);
    else if (isZip(opened.head)) {
      refuseUnreadable(opened.head, name);
      const wasGzipped = isGzip(new Uint8Array(await file.slice(0, 2).arrayBuffer()));
      if (wasGzipped) throw new ChaffError("fileOtherArchive", name);
      yield* readArchive(filesOfZip(file, name, limit), name, limit, options);
    } else yield* readMailbox(opened, name, options.maxMessageBytes);
  } finally {
    await source.return(undefined);
  }
}

async function* readArchive(
  files: AsyncIterable<ArchivedFile>,
  archiveName: string,
  limit: UnpackingLimit,
  { maxMessageBytes, onSkipped }: Options,
): AsyncGenerator<FileMessage> {
  let firstSkipped: ChaffError | undefined;
  let holdsMail = false;
  for await (const { path, chunks } of files) {
    if (BOOKKEEPING.test(path.slice(-300).replaceAll("\\", "/"))) continue;
    try {
      for await (const message of readArchived(chunks, `${archiveName}/${path}`, limit, maxMessageBytes)) {
        holdsMail = true;
        yield message;
      }
    } catch (error) {
      const isOfThisFile = error instanceof ChaffError && error.detail !== archiveName;
      if (!isOfThisFile) throw error;
      // An empty folder is an empty file, which loses nothing.
      if (error.code === "fileEmpty") continue;
      firstSkipped ??= error;
      onSkipped?.(error);
    } finally {
      await chunks.return(undefined);
    }
  }
  if (firstSkipped && !onSkipped) throw firstSkipped;
  if (!firstSkipped && !holdsMail) throw new ChaffError("fileNotMail", archiveName);
}

async function* readArchived(
  chunks: AsyncGenerator<Chunk>,
  name: string,
  limit: UnpackingLimit,
  maxMessageBytes: number,
): AsyncGenerator<FileMessage> {
  const stored = await peek(chunks);
  const opened = isGzip(stored.head) ? await peek(gunzipped(stored.chunks, name, limit)) : stored;
  refuseUnreadable(opened.head, name);
  if (isZip(opened.head) || isTar(opened.head)) throw new ChaffError("fileOtherArchive", name);
  yield* readMailbox(opened, name, maxMessageBytes);
}

/** Dovecot can gzip each message of a Maildir. */
async function* gunzipped(
  chunks: AsyncIterable<Chunk>,
  name: string,
  limit: UnpackingLimit,
): AsyncGenerator<Chunk> {
  const packed = await joinChunks(chunks);
  for await (const { bytes } of readChunks(new Blob([packed.bytes]), name)) {
    limit.add(bytes.length, 0);
    yield { bytes, bytesRead: packed.bytesRead };
  }
}
