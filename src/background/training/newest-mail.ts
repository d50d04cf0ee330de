import { folderCounts } from "../../thunderbird/folders/folders";
import type { Message } from "../../thunderbird/messages/message";
import { type MessageFilter, messagesDatedWithin, pagesIn } from "../../thunderbird/messages/queries";
import { NewestFirst } from "./newest-first";
import { PAGE_SIZE } from "./training-filter";

/** A folder's mail, to be taken from the newest back without listing the rest. */
export async function newestMailIn(
  folderId: string,
  filter: MessageFilter = {},
): Promise<NewestFirst<Message>> {
  const { total, unread } = await folderCounts(folderId);
  const list = async (from: number, until: number, limit: number): Promise<Message[]> => {
    const messages: Message[] = [];
    for await (const page of pagesIn(folderId, PAGE_SIZE, { ...filter, ...messagesDatedWithin(from, until) }))
      if (messages.push(...page) >= limit) break;
    return messages;
  };
  return new NewestFirst(list, filter.read ? total - unread : total, Date.now());
}
