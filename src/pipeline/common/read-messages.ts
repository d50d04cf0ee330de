// The ways in which the pipeline has its host read mail.

import { ChaffError } from "../../engine/chaff-error";
import type { Word } from "../../engine/data/user-data";
import type { Message } from "../../engine/mail/message-ref";
import type { AnalyseOptions, Analysis } from "../../engine/tokens/analysis";
import type { TokenKind } from "../../engine/tokens/token-kinds";
import { analyseOptions } from "../filtering/decision-context";
import type { Pace, Read, Readable } from "../mail-host";
import type { Core, Pipeline } from "../pipeline";
import { flattened } from "./list-mail";
import { waitForNewMail } from "./tasks";

export type MessageRead = Read<{ message: Message }>;

/** Thunderbird answers reads only between pages, so small ones keep the worker fed during a listing. */
export const PAGE_SIZE_WHILE_READING = 64;

/** Reading has stalled when no message has come through for so long. */
const STALL_MS = 500;

export async function readOne(pipeline: Core, message: Message): Promise<Analysis> {
  const [read] = await readAll(pipeline, [message]);
  if (!read?.analysis) throw new ChaffError(read?.failure.code ?? "messageMissing", read?.failure.detail);
  return read.analysis;
}

/** `named` also gives the tokens' texts. */
export async function readAll(
  pipeline: Core,
  messages: readonly Message[],
  named = false,
): Promise<MessageRead[]> {
  return readUrgently(pipeline, messages, analyseOptions(pipeline.records, named));
}

/** As `readAll`, but while some stall, as on a hostile PDF, the others are handed over without them. */
export async function* readWithoutStalling(
  pipeline: Pipeline,
  messages: readonly Message[],
): AsyncGenerator<MessageRead[]> {
  const ready: MessageRead[] = [];
  const all = readUrgently(pipeline, messages, analyseOptions(pipeline.records), (read) => ready.push(read));
  for (let before = 0; !(await Promise.race([all, pipeline.clock.sleep(STALL_MS)])); before = ready.length) {
    if (before > 0 && before === ready.length) yield ready.splice(0);
  }
  yield ready;
}

async function readUrgently(
  pipeline: Core,
  messages: readonly Message[],
  options: AnalyseOptions,
  onRead?: (read: MessageRead) => void,
): Promise<MessageRead[]> {
  const items = messages.map((message) => ({ message }));
  const pace = { batchSize: items.length, isUrgent: true, onRead };
  return flattened(readInBatches(pipeline, items, options, pace));
}

/** Of those that could be read. */
export function analysesOf(reads: readonly { analysis: Analysis | null }[]): Analysis[] {
  return reads.flatMap(({ analysis }) => analysis ?? []);
}

/** One for each read. That of a failure is no message's. */
export function identitiesOf(reads: readonly { analysis: Analysis | null }[]): string[] {
  return reads.map(({ analysis }) => analysis?.identity ?? "none");
}

const READABLE_KINDS: readonly TokenKind[] = ["word", "subject", "link"];

/** Single words only: pairs would let whole sentences be put together again. */
export function readableWordsOf({ tokens, named = [] }: Analysis): Word[] {
  return named.flatMap((name, index) =>
    READABLE_KINDS.includes(name.kind) && !name.text.includes(" ")
      ? { ...name, token: tokens[index] as number }
      : [],
  );
}

/** Reading for a job stands still while new mail is dealt with. */
export function readInBatches<Item extends Readable>(
  pipeline: Core,
  items: AsyncIterable<Item> | Iterable<Item>,
  options: AnalyseOptions,
  pace: Pace<Item>,
): AsyncIterable<Read<Item>[]> {
  return pipeline.mail.read(items, options, { ...pace, giveWay: () => waitForNewMail(pipeline) });
}
