// Mail to learn from, out of folders and files, as one evenly mixed stream that can be gone through again.

import { type Failure, failureOf } from "../../engine/chaff-error";
import { MAX_MESSAGE_BYTES } from "../../engine/mail/canonical";
import { type Message, type MessageRef, refOf } from "../../engine/mail/message-ref";
import { readMailFile } from "../../formats/mail-files/read-mail-file";
import { report } from "../common/failures";
import type { MailReader } from "../mail-host";

/** What is kept in memory of each message of a folder that may be huge. */
export type ListedMessage = MessageRef & Pick<Message, "headersOnly" | "time" | "sender" | "subject">;

/** `done` is the share of the whole stream that ends with this example. */
export type Example = ({ message: ListedMessage } | { raw: Uint8Array }) & {
  category: number;
  done: number;
  time: number;
};

/** The examples of one category from one kind of place. Their `done` is of this source alone. */
export interface MailSource {
  /** Roughly how much work it is. */
  bytes: number;
  examples(): AsyncIterator<Example> | Iterator<Example>;
}

/** Reading any message costs about as much as reading this many more bytes of it. */
const BYTES_PER_MESSAGE = 8192;
const HEADER_BYTES = 32 * 1024;

/** Takes from whichever source is furthest behind, so that each is spread over the whole stream. */
export async function* mixed(sources: readonly MailSource[], signal: AbortSignal): AsyncGenerator<Example> {
  const total = sources.reduce((sum, { bytes }) => sum + bytes, 0) || 1;
  const open = new Set(sources.map(({ bytes, examples }) => ({ bytes, iterator: examples(), done: 0 })));
  let bytesDone = 0;
  try {
    while (open.size > 0 && !signal.aborted) {
      const source = [...open].reduce((behind, each) => (each.done < behind.done ? each : behind));
      const next = await source.iterator.next();
      if (next.done) {
        open.delete(source);
        continue;
      }
      bytesDone += (next.value.done - source.done) * source.bytes;
      source.done = next.value.done;
      yield { ...next.value, done: Math.min(1, bytesDone / total) };
    }
  } finally {
    for (const { iterator } of open) await iterator.return?.();
  }
}

export async function listFolders(
  host: MailReader,
  folderIds: readonly string[],
  isLeftOut: (message: Message) => boolean,
): Promise<{ listed: ListedMessage[]; skipped: number }> {
  const listed: ListedMessage[] = [];
  let skipped = 0;
  for (const folderId of new Set(folderIds)) {
    for await (const page of host.pagesIn(folderId)) {
      for (const message of page) {
        const { headersOnly, time, sender, subject } = message;
        if (isLeftOut(message)) skipped++;
        else listed.push({ ...refOf(message), headersOnly, time, sender, subject });
      }
    }
  }
  return { listed, skipped };
}

export function folderSource(messages: readonly ListedMessage[], category: number): MailSource {
  // A shuffle that is the same every time, whatever the order of the folders and within them.
  const listed = messages.toSorted((a, b) => a.fingerprint - b.fingerprint);
  return {
    bytes: listed.length * BYTES_PER_MESSAGE,
    *examples() {
      for (const [index, message] of listed.entries()) {
        yield { message, category, time: message.time, done: (index + 1) / listed.length };
      }
    },
  };
}

/** Read while the listing goes on. `count` is roughly how many messages it will give. */
export function sourceAsListed(
  messages: AsyncIterable<ListedMessage>,
  count: number,
  category: number,
): MailSource {
  return {
    bytes: count * BYTES_PER_MESSAGE,
    async *examples() {
      let given = 0;
      for await (const message of messages) {
        yield { message, category, time: message.time, done: Math.min(1, ++given / count) };
      }
    },
  };
}

/** A file that is no mail is reported, and the rest go on. */
export function fileSource(files: readonly File[], category: number, failures: Failure[]): MailSource {
  const bytes = files.reduce((sum, { size }) => sum + size, 0);
  const options = {
    maxMessageBytes: MAX_MESSAGE_BYTES,
    onSkipped: (failure: Failure) => report(failures, failure),
  };
  return {
    bytes,
    async *examples() {
      let bytesBefore = 0;
      for (const file of files) {
        try {
          for await (const { raw, bytesRead } of readMailFile(file, options)) {
            yield {
              raw,
              category,
              time: dateOf(raw) || file.lastModified,
              done: (bytesBefore + bytesRead) / bytes,
            };
          }
        } catch (error) {
          report(failures, failureOf(error, "fileUnreadable"));
        }
        bytesBefore += file.size;
      }
    },
  };
}

function dateOf(raw: Uint8Array): number {
  return Date.parse(
    /^Date:(.*)/im.exec(new TextDecoder("latin1").decode(raw.subarray(0, HEADER_BYTES)))?.[1] ?? "",
  );
}
