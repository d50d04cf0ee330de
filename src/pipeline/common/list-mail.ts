import type { Message } from "../../engine/mail/message-ref";
import type { MailReader, MessageFilter } from "../mail-host";
import type { Core } from "../pipeline";
import { NewestFirst } from "./newest-first";

/** A folder's mail, to be taken from the newest back without listing the rest. */
export async function newestMailIn(
  { mail, clock }: Core,
  folderId: string,
  filter: MessageFilter = {},
): Promise<NewestFirst<Message>> {
  const { total, unread } = await mail.folderCounts(folderId);
  const list = async (from: number, until: number, limit: number): Promise<Message[]> => {
    const messages: Message[] = [];
    for await (const page of mail.pagesIn(folderId, PAGE_SIZE, {
      ...filter,
      ...messagesDatedWithin(from, until),
    }))
      if (messages.push(...page) >= limit) break;
    return messages;
  };
  return new NewestFirst(list, filter.read ? total - unread : total, clock.now());
}

/** Thunderbird does nothing else while it fills a page, so new mail gets through only between small ones. */
export const PAGE_SIZE = 100;

/** From the one time and before the other. Either may be infinite. */
export function messagesDatedWithin(from: number, until: number): MessageFilter {
  return {
    ...(Number.isFinite(from) && { fromDate: new Date(from) }),
    ...(Number.isFinite(until) && { toDate: new Date(until - 1) }),
  };
}

export async function flattened<Item>(pages: AsyncIterable<Item[]>): Promise<Item[]> {
  const all: Item[][] = [];
  for await (const page of pages) all.push(page);
  return all.flat();
}

/** In the order of arrival. */
export function messagesIn(
  host: MailReader,
  folderId: string,
  filter: MessageFilter = {},
): Promise<Message[]> {
  return flattened(host.pagesIn(folderId, undefined, filter));
}

/** Stops listing once it has `limit` messages. */
export async function firstMessagesIn(
  host: MailReader,
  folderId: string,
  filter: MessageFilter,
  limit: number,
): Promise<Message[]> {
  for await (const page of host.pagesIn(folderId, limit, filter)) return page;
  return [];
}
