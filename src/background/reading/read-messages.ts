// From messages to analyses, many at a time and in bounded memory.

import { ChaffError, type Failure, failureOf } from "../../engine/chaff-error";
import type { AnalyseOptions, Analysis } from "../../engine/tokens/analysis";
import type { Store } from "../../store/store";
import type { Message } from "../../thunderbird/messages/message";
import { readRaw } from "../../thunderbird/messages/read-raw";
import { pause } from "../runtime/keep-awake";
import { waitForNewMail } from "../runtime/new-mail-first";
import { analyseInWorker, retireAnalyser, startAnalyser } from "./analyser";
import { JobReads } from "./job-reads";
import { ReadWindow } from "./read-window";

/** A message in a folder, or the bytes of one from a file. */
export type Readable =
  { message: Pick<Message, "id" | "folderId" | "size" | "headersOnly"> } | { raw: Uint8Array };
export type Read<Item> = Item &
  ({ analysis: Analysis; failure: null } | { analysis: null; failure: Failure });

export type MessageRead = Read<{ message: Message }>;

interface Pace<Item> {
  batchSize: number;
  /** How many messages will come, if that is known. */
  expected?: number;
  isUrgent?: boolean;
  /** Ends the reading without waiting for what is under way. */
  signal?: AbortSignal;
  /** Told of each as soon as it is read, in any order. */
  onRead?(read: Read<Item>): void;
}

/** Thunderbird answers reads only between pages, so small ones keep the worker fed during a listing. */
export const PAGE_SIZE_WHILE_READING = 64;

/** How far reading may run ahead of its consumer. A message counts as 1, plus 1 for each `BYTES_PER_UNIT`. */
const AHEAD_UNITS = 256;
/** Once it is that far ahead, it waits for this much room. */
const UNITS_AT_A_TIME = 16;
const BYTES_PER_UNIT = 64 * 1024;
/** Slow reading gives smaller batches, so that progress shows and little is lost in a crash. */
const BATCH_MS = 1500;
/** Reading has stalled when no message has come through for so long. */
const STALL_MS = 500;
/** In a reading longer than this, memory counts for more than the time that a new worker takes to start. */
const LONG_READING = 4000;
const READS_PER_WORKER = 600;

export function analyseOptions({ settings, sources }: Store, named = false): AnalyseOptions {
  return {
    ignoredWords: settings.ignoredWords,
    named,
    qsfKeys: sources.some(({ keys }) => keys === "qsfKeys"),
  };
}

export async function readOne(store: Store, message: Message): Promise<Analysis> {
  const [read] = await readAll(store, [message]);
  if (!read?.analysis) throw new ChaffError(read?.failure.code ?? "messageMissing", read?.failure.detail);
  return read.analysis;
}

/** `named` also gives the tokens' texts. */
export async function readAll(
  store: Store,
  messages: readonly Message[],
  named = false,
): Promise<MessageRead[]> {
  return readUrgently(messages, analyseOptions(store, named));
}

/** As `readAll`, but while some stall, as on a hostile PDF, the others are handed over without them. */
export async function* readWithoutStalling(
  store: Store,
  messages: readonly Message[],
): AsyncGenerator<MessageRead[]> {
  const ready: MessageRead[] = [];
  const all = readUrgently(messages, analyseOptions(store), (read) => ready.push(read));
  for (let before = 0; !(await Promise.race([all, pause(STALL_MS)])); before = ready.length) {
    if (before > 0 && before === ready.length) yield ready.splice(0);
  }
  yield ready;
}

async function readUrgently(
  messages: readonly Message[],
  options: AnalyseOptions,
  onRead?: (read: MessageRead) => void,
): Promise<MessageRead[]> {
  const items = messages.map((message) => ({ message }));
  const pace = { batchSize: items.length, isUrgent: true, onRead };
  return (await Array.fromAsync(readInBatches(items, options, pace))).flat();
}

/** Of those that could be read. */
export function analysesOf(reads: readonly { analysis: Analysis | null }[]): Analysis[] {
  return reads.flatMap(({ analysis }) => analysis ?? []);
}

/** One for each read. That of a failure is no message's. */
export function identitiesOf(reads: readonly { analysis: Analysis | null }[]): string[] {
  return reads.map(({ analysis }) => analysis?.identity ?? "none");
}

/**
 * Keeps the order. A message that cannot be read gives a failure, and the rest go on. Reading for a job stands
 * still while new mail is dealt with.
 */
export async function* readInBatches<Item extends Readable>(
  items: AsyncIterable<Item> | Iterable<Item>,
  options: AnalyseOptions,
  { batchSize, expected = 0, isUrgent = false, signal, onRead }: Pace<Item>,
): AsyncGenerator<Read<Item>[]> {
  startAnalyser();
  const ahead: { read: Promise<Read<Item>>; units: number }[] = [];
  const window = new ReadWindow();
  const jobReads = new JobReads(signal);
  let leftForWorker = expected > LONG_READING ? READS_PER_WORKER : LONG_READING;
  let units = 0;
  let batchStartedAt = Date.now();
  let batch: Read<Item>[] = [];

  const bytesOf = (item: Readable): Promise<Uint8Array | string> => {
    if ("raw" in item) return Promise.resolve(item.raw);
    return window.run(async () => {
      if (isUrgent) return readRaw(item.message);
      if (!signal?.aborted) await waitForNewMail();
      return jobReads.run(item.message.folderId, () => readRaw(item.message));
    });
  };
  async function* takeDownTo(limit: number): AsyncGenerator<Read<Item>[]> {
    while (units > limit) {
      const next = ahead.shift() as (typeof ahead)[number];
      units -= next.units;
      const read = await next.read;
      if (read.failure && signal?.aborted) continue;
      if (batch.push(read) < batchSize && Date.now() - batchStartedAt < BATCH_MS) continue;
      yield batch;
      batch = [];
      batchStartedAt = Date.now();
    }
  }

  for await (const item of items) {
    if (!isUrgent && "raw" in item) await waitForNewMail();
    if (--leftForWorker === 0) {
      retireAnalyser();
      leftForWorker = READS_PER_WORKER;
    }
    const cost = 1 + Math.floor(("raw" in item ? item.raw.length : item.message.size) / BYTES_PER_UNIT);
    // The bytes are let go, or a batch of large messages from a file would hold them all.
    const kept = "raw" in item ? { ...item, raw: NO_BYTES } : item;
    const read = bytesOf(item)
      .then((raw) => analyseInWorker(raw, options))
      .then(
        (analysis): Read<Item> => ({ ...kept, analysis, failure: null }),
        (error: unknown): Read<Item> => ({
          ...kept,
          analysis: null,
          failure: failureOf(error, "messageUnreadable"),
        }),
      );
    if (onRead) void read.then(onRead);
    ahead.push({ read, units: cost });
    units += cost;
    if (units > AHEAD_UNITS) yield* takeDownTo(AHEAD_UNITS - UNITS_AT_A_TIME);
  }
  yield* takeDownTo(0);
  if (batch.length > 0) yield batch;
}

const NO_BYTES = new Uint8Array(0);
