// The record of senders on disk, a row for each page of the book.
import { SenderBook } from "../../engine/senders/sender-book";
import type { Database } from "../database";

export async function loadSenders({ senders }: Database): Promise<SenderBook> {
  const texts = new Map((await senders.toArray()).map(({ page, text }) => [page, text]));
  return new SenderBook((page) => texts.get(page));
}

/** Call inside a transaction. */
export function writeSenders({ senders }: Database, book: SenderBook): Promise<unknown> {
  return senders.bulkPut(book.unsavedPages.map((page) => ({ page, text: book.pageText(page) })));
}
