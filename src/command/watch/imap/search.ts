// A server searches only by whole days, and in its own time zone. So it narrows the choice, and `matches` decides.
import type { SearchObject } from "imapflow";
import type { Message } from "../../../engine/mail/message-ref";
import { DAY_MS } from "../../../engine/time";
import type { MessageFilter } from "../../../pipeline/mail-host";
import { JUNK_FLAGS } from "./message";
import { idsMatching, type Opened } from "./server";

export async function candidatesIn(opened: Opened, filter: MessageFilter): Promise<number[]> {
  const { read, junk, tags, headerMessageId, fromDate } = filter;
  const query: SearchObject = {
    ...(read !== undefined && { seen: read }),
    ...(headerMessageId && { header: { "message-id": headerMessageId } }),
    ...(fromDate && fromDate.getTime() > DAY_MS && { since: new Date(fromDate.getTime() - DAY_MS) }),
  };
  const wanted = junk ? JUNK_FLAGS : tags && Object.keys(tags.tags);
  if (!wanted) return idsMatching(opened, query);
  // Some servers refuse to search for a keyword that they do not know.
  const known = [...opened.mailbox.flags].filter((flag) =>
    wanted.some((each) => each.toLowerCase() === flag.toLowerCase()),
  );
  const ids = new Set<number>();
  for (const keyword of known) for (const id of await idsMatching(opened, { ...query, keyword })) ids.add(id);
  return [...ids].sort((a, b) => a - b);
}

export function matches(message: Message, filter: MessageFilter): boolean {
  const { read = message.read, headerMessageId = message.headerMessageId, fromDate, toDate } = filter;
  return (
    read === message.read &&
    headerMessageId === message.headerMessageId &&
    (!filter.new || message.isNew) &&
    (!filter.junk || message.junk) &&
    (!filter.tags || message.tags.some((tag) => filter.tags?.tags[tag])) &&
    message.time >= (fromDate?.getTime() ?? -Infinity) &&
    message.time <= (toDate?.getTime() ?? Infinity)
  );
}
