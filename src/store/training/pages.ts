// The models' tables and the record of senders on disk. The tables are a cache: the lessons alone can rebuild them.

import type { ModelName } from "../../engine/lessons/lesson";
import { learn, MODEL_NAMES, type Models, modelsFrom, unlearn } from "../../engine/lessons/models";
import { Model } from "../../engine/model/model";
import { SenderBook } from "../../engine/senders/sender-book";
import type { Database } from "../database";
import type { SavedModels } from "../meta";

const PAGE_BYTES = 256 * 1024;

/** The saved pages brought up to date, and the sequence number that the pages themselves reach. */
export async function loadModels(database: Database): Promise<{ models: Models; savedSequence: number }> {
  const saved = await database.getMeta("savedModels");
  const [junk, buckets] = await Promise.all(
    MODEL_NAMES.map((name) => saved && readPages(database, name, saved)),
  );
  const whole = saved && junk && buckets;
  const models = whole ? { junk, buckets } : modelsFrom([]);
  const savedSequence = whole ? saved.sequence : 0;
  for (const lesson of await database.lessons.where("sequence").above(savedSequence).toArray()) {
    learn(models, lesson);
  }
  if (whole) for (const lesson of await database.retractions.toArray()) unlearn(models, lesson);
  return { models, savedSequence };
}

/** Call inside a transaction, so that the pages and their mark change together. */
export async function writePages(database: Database, models: Models, sequence: number): Promise<void> {
  await database.pages.clear();
  await database.retractions.clear();
  const describe = async (name: ModelName): Promise<SavedModels["models"][ModelName]> => {
    const { buffer, cells, totals } = models[name].snapshot();
    for (let start = 0; start < buffer.byteLength; start += PAGE_BYTES) {
      await database.pages.put(buffer.slice(start, start + PAGE_BYTES), [name, start / PAGE_BYTES]);
    }
    return { cells, totals, bytes: buffer.byteLength };
  };
  const described = { junk: await describe("junk"), buckets: await describe("buckets") };
  await database.putMeta("savedModels", { sequence, models: described });
}

async function readPages(
  database: Database,
  name: ModelName,
  saved: SavedModels,
): Promise<Model | undefined> {
  const { cells, totals, bytes } = saved.models[name];
  const pages = await database.pages
    .where(":id")
    .between([name, 0], [name, Number.POSITIVE_INFINITY])
    .toArray();
  if (pages.reduce((sum, page) => sum + page.byteLength, 0) !== bytes) return undefined;
  const table = new Uint8Array(bytes);
  for (const [index, page] of pages.entries()) table.set(new Uint8Array(page), index * PAGE_BYTES);
  return new Model({ cells, totals, buffer: table.buffer });
}

export async function loadSenders({ senders }: Database): Promise<SenderBook> {
  const texts = new Map((await senders.toArray()).map(({ page, text }) => [page, text]));
  return new SenderBook((page) => texts.get(page));
}

/** Call inside a transaction. */
export function writeSenders({ senders }: Database, book: SenderBook): Promise<unknown> {
  return senders.bulkPut(book.unsavedPages.map((page) => ({ page, text: book.pageText(page) })));
}
