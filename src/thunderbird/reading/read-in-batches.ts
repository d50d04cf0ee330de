// From messages to analyses, many at a time and in bounded memory.

import { ChaffError, failureOf } from "../../engine/chaff-error";
import type { AnalyseOptions } from "../../engine/tokens/analysis";
import type { Pace, Read, Readable } from "../../pipeline/mail-host";
import { listAccounts } from "../folders/folders";
import { readRaw } from "../messages/read-raw";
import { analyseInWorker, retireAnalyser, startAnalyser } from "./analyser";
import { ReadWindow } from "./read-window";

/** How far reading may run ahead of its consumer. A message counts as 1, plus 1 for each `BYTES_PER_UNIT`. */
const AHEAD_UNITS = 256;
/** Once it is that far ahead, it waits for this much room. */
const UNITS_AT_A_TIME = 16;
const BYTES_PER_UNIT = 64 * 1024;
/** Slow reading gives smaller batches, so that progress shows and little is lost in a crash. */
const BATCH_MS = 1500;
/** In a reading longer than this, memory counts for more than the time that a new worker takes to start. */
const LONG_READING = 4000;
const READS_PER_WORKER = 600;
const NO_BYTES = new Uint8Array(0);

/** Thunderbird gives a read up after 20 s. One that fails much sooner says nothing of the server. */
const SILENCE_MS = 15_000;

export async function* readAndAnalyse<Item extends Readable>(
  items: AsyncIterable<Item> | Iterable<Item>,
  options: AnalyseOptions,
  { batchSize, expected = 0, isUrgent = false, signal, onRead, giveWay }: Pace<Item>,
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
      if (!signal?.aborted) await giveWay?.();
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
    if (!isUrgent && "raw" in item) await giveWay?.();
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

/** The reads of long work, which must not wait for each message of a server that has gone. */
class JobReads {
  /** By account, when a read last succeeded. */
  private readonly answeredAt = new Map<string, number>();
  private readonly lost = new Map<string, Promise<ChaffError>>();
  private readonly underWay = new Set<(error: unknown) => void>();

  constructor(private readonly signal?: AbortSignal) {
    signal?.addEventListener("abort", () => {
      for (const reject of this.underWay) reject(signal.reason);
    });
  }

  /** Fails at once after a cancel, and for an account whose server has fallen silent. */
  async run(folderId: string, read: () => Promise<string>): Promise<string> {
    const accountId = folderId.slice(0, folderId.indexOf(":"));
    this.signal?.throwIfAborted();
    if (this.lost.has(accountId)) throw await this.lost.get(accountId);
    const start = Date.now();
    try {
      const raw = await new Promise<string>((resolve, reject) => {
        this.underWay.add(reject);
        read()
          .then(resolve, reject)
          .finally(() => this.underWay.delete(reject));
      });
      this.answeredAt.set(accountId, Date.now());
      return raw;
    } catch (error) {
      const silentSince = Math.max(start, this.answeredAt.get(accountId) ?? 0);
      if (failureOf(error).code !== "messageUnreadable" || Date.now() - silentSince < SILENCE_MS) throw error;
      if (!this.lost.has(accountId)) this.lost.set(accountId, lossOf(accountId));
      throw await this.lost.get(accountId);
    }
  }
}

async function lossOf(accountId: string): Promise<ChaffError> {
  return new ChaffError("serverLost", (await listAccounts()).find(({ id }) => id === accountId)?.name);
}
