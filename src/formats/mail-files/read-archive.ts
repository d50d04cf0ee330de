import { ChaffError } from "../../engine/chaff-error";
import { type Chunk, readSlice } from "../encodings/bytes";
import { joinChunks, readChunks } from "../encodings/file-chunks";
import { isGzip } from "../encodings/gunzip";
import { type ArchivedFile, filesOfTar, filesOfZip, UnpackingLimit } from "./archives";
import { type Opened, peek } from "./head";
import { type FileMessage, readMailbox } from "./mailbox";
import { isTar, isZip, refuseUnreadable } from "./signatures";

export interface ReadOptions {
  maxMessageBytes: number;
  /** Told of each file in an archive that gave no mail. Without it, the first is thrown after the last message. */
  onSkipped?: (failure: ChaffError) => void;
}

/** What mail programs and file managers keep beside the mail, and a Maildir's unfinished deliveries. */
const BOOKKEEPING =
  /(?:^|\/)(?:__MACOSX\/.*|tmp\/\d+\.[^/]+\.[^/]{4,}|\._[^/]*|\.DS_Store|\.(?:uidvalidity|mbsyncstate|mh_sequences)|dovecot[.-][^/]*|courier[^/]*|maildir(?:folder|size)|subscriptions|table_of_contents|thumbs\.db|desktop\.ini|msgFilterRules\.dat|popstate\.dat|[^/]*\.(?:msf|plist|emlxpart))$/i;

/** The messages of a zip or a tar. `opened` is the file's content, without gzip. */
export async function* readArchive(
  file: Blob,
  opened: Opened,
  name: string,
  options: ReadOptions,
): AsyncGenerator<FileMessage> {
  const limit = new UnpackingLimit(file, name);
  if (isTar(opened.head))
    return yield* readFiles(filesOfTar(opened.chunks, name, limit), name, limit, options);
  refuseUnreadable(opened.head, name);
  if (isGzip(await readSlice(file, name, 0, 2))) throw new ChaffError("fileOtherArchive", name);
  yield* readFiles(filesOfZip(file, name, limit), name, limit, options);
}

async function* readFiles(
  files: AsyncIterable<ArchivedFile>,
  archiveName: string,
  limit: UnpackingLimit,
  { maxMessageBytes, onSkipped }: ReadOptions,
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
