import { ChaffError } from "../../engine/chaff-error";
import type { Message } from "../../engine/mail/message-ref";
import { isOverdue, type MessageFilter } from "../../pipeline/mail-host";
import { withTimeLimit } from "../time-limit";
import { toMessage } from "./message";

type MessageList = messenger.messages.MessageList;

/** Thunderbird rests 25 ms after each page, so large pages list a folder much faster. */
const PAGE_SIZE = 1000;

async function* pagesOf(first: MessageList): AsyncGenerator<Message[]> {
  let page = first;
  try {
    for (;;) {
      yield page.messages.map(toMessage);
      if (!page.id) return;
      page = await withTimeLimit(messenger.messages.continueList(page.id));
    }
  } finally {
    if (page.id) void release(page.id).catch(() => undefined);
  }
}

/** Thunderbird frees a list only once its last page has been read. Aborting just brings that page nearer. */
async function release(listId: string): Promise<void> {
  await messenger.messages.abortList(listId);
  while ((await messenger.messages.continueList(listId)).id);
}

export async function allOf(first: MessageList): Promise<Message[]> {
  return (await Array.fromAsync(pagesOf(first))).flat();
}

/** The first pages of a list, until they hold `limit` messages. */
export async function startOf(first: MessageList, limit: number): Promise<Message[]> {
  const messages: Message[] = [];
  for await (const page of pagesOf(first)) if (messages.push(...page) >= limit) break;
  return messages;
}

export async function* pagesIn(
  folderId: string,
  pageSize = PAGE_SIZE,
  filter: MessageFilter = {},
): AsyncGenerator<Message[]> {
  yield* pagesOf(await query({ folderId, ...filter }, pageSize));
}

/** In the order of arrival. */
export async function messagesIn(
  folderId: string | string[],
  filter: MessageFilter = {},
): Promise<Message[]> {
  return allOf(await query({ folderId, ...filter }));
}

export function getMessage(id: number): Promise<Message | null> {
  return withTimeLimit(messenger.messages.get(id)).then(toMessage, (error: unknown) => {
    if (isOverdue(error)) throw error;
    return null;
  });
}

export async function showMessage({ id }: Message): Promise<void> {
  await withTimeLimit(messenger.messageDisplay.open({ messageId: id, location: "tab" }));
}

async function query(
  filter: MessageFilter & { folderId: string | string[] },
  pageSize = PAGE_SIZE,
): Promise<MessageList> {
  try {
    const search = messenger.messages.query({
      ...filter,
      // The type package does not know that several folders may be named.
      folderId: filter.folderId as string,
      messagesPerPage: pageSize,
      autoPaginationTimeout: 0,
    });
    return (await withTimeLimit(search)) as MessageList;
  } catch (error) {
    throw isOverdue(error) ? error : new ChaffError("folderMissing", String(filter.folderId));
  }
}
