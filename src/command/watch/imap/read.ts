// Fetches and analyses mail, a few megabytes at a time.
import { analyse, MAX_MESSAGE_BYTES } from "../../../engine/analyse";
import { ChaffError, failureOf } from "../../../engine/chaff-error";
import { groupBy } from "../../../engine/group-by";
import type { AnalyseOptions } from "../../../engine/tokens/analysis";
import type { Pace, Read, Readable } from "../../../pipeline/mail-host";
import { readDocument } from "../../documents/read-document";

/** By id. A message that is not among them is gone. */
export type FetchSources = (
  folderId: string,
  ids: number[],
) => Promise<Map<number, Uint8Array | "unreadable">>;

const MOST_BYTES = 4 * 2 ** 20;
const MOST_MESSAGES = 100;

export async function* readAll<Item extends Readable>(
  fetchSources: FetchSources,
  items: AsyncIterable<Item> | Iterable<Item>,
  options: AnalyseOptions,
  pace: Pace<Item>,
): AsyncGenerator<Read<Item>[]> {
  const reads: Read<Item>[] = [];
  for await (const portion of portionsOf(items)) {
    if (pace.signal?.aborted) return;
    if (!pace.isUrgent) await pace.giveWay?.();
    const sources = new Map<number, Uint8Array | "unreadable">();
    const messages = portion.flatMap((item: Readable) => ("message" in item ? item.message : []));
    for (const [folderId, group] of groupBy(messages, (message) => message.folderId)) {
      const ids = group.map(({ id }) => id);
      for (const [id, source] of await fetchSources(folderId, ids)) sources.set(id, source);
    }
    const analysed = portion.map(async (item) => {
      const readable: Readable = item;
      const read = await readOne(
        item,
        "raw" in readable ? readable.raw : sources.get(readable.message.id),
        options,
      );
      pace.onRead?.(read);
      return read;
    });
    reads.push(...(await Promise.all(analysed)));
    while (reads.length >= pace.batchSize) yield reads.splice(0, pace.batchSize);
  }
  if (reads.length > 0) yield reads;
}

async function readOne<Item>(
  item: Item,
  source: Uint8Array | "unreadable" | undefined,
  options: AnalyseOptions,
): Promise<Read<Item>> {
  try {
    if (!source || source === "unreadable")
      throw new ChaffError(source ? "messageUnreadable" : "messageMissing");
    return { ...item, analysis: await analyse(source, options, readDocument), failure: null };
  } catch (error) {
    return { ...item, analysis: null, failure: failureOf(error, "messageUnreadable") };
  }
}

async function* portionsOf<Item extends Readable>(
  items: AsyncIterable<Item> | Iterable<Item>,
): AsyncGenerator<Item[]> {
  const portion: Item[] = [];
  let bytes = 0;
  for await (const item of items) {
    const readable: Readable = item;
    bytes += "raw" in readable ? readable.raw.length : Math.min(readable.message.size, MAX_MESSAGE_BYTES);
    if (portion.push(item) < MOST_MESSAGES && bytes < MOST_BYTES) continue;
    yield portion.splice(0);
    bytes = 0;
  }
  if (portion.length > 0) yield portion;
}
