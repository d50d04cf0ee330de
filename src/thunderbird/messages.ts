import { ChaffError } from "../engine/chaff-error";
import type { MessageRef } from "../engine/message-ref";
import { type Message, NO_FOLDER, toMessage } from "./message";

type MessageList = messenger.messages.MessageList;

export interface MessageFilter {
  new?: true;
  read?: false;
  headerMessageId?: string;
  fromDate?: Date;
}

/** Thunderbird rests 25 ms after each page, so large pages list a folder much faster. */
const PAGE_SIZE = 1000;
/** Each search goes through the folder's whole index, so for more than this one listing is cheaper. */
const FEW_SEARCHES = 5;

async function* pagesOf(first: MessageList): AsyncGenerator<Message[]> {
  let page = first;
  try {
    for (;;) {
      yield page.messages.map(toMessage);
      if (!page.id) return;
      page = await messenger.messages.continueList(page.id);
    }
  } finally {
    if (page.id) await messenger.messages.abortList(page.id).catch(() => undefined);
  }
}

export async function allOf(first: MessageList): Promise<Message[]> {
  return (await Array.fromAsync(pagesOf(first))).flat();
}

export async function* pagesIn(folderId: string, pageSize = PAGE_SIZE): AsyncGenerator<Message[]> {
  yield* pagesOf(await query({ folderId }, pageSize));
}

/** In the order of arrival. */
export async function messagesIn(folderId: string, filter: MessageFilter = {}): Promise<Message[]> {
  return allOf(await query({ folderId, ...filter }));
}

/** Stops listing once it has `limit` messages. */
export async function firstMessagesIn(
  folderId: string,
  filter: MessageFilter,
  limit: number,
): Promise<Message[]> {
  for await (const page of pagesOf(await query({ folderId, ...filter }, limit))) return page;
  return [];
}

export function getMessage(id: number): Promise<Message | null> {
  return messenger.messages.get(id).then(toMessage, () => null);
}

/** Each message as it is now, or null if it has left its folder. */
export async function locate(refs: readonly MessageRef[]): Promise<(Message | null)[]> {
  const found = await Promise.all(
    refs.map(async (ref) => {
      const message = await getMessage(ref.id);
      return message?.fingerprint === ref.fingerprint && message.folderId === ref.folderId ? message : null;
    }),
  );
  const taken = new Set(found.map((message) => message?.id));
  const lapsed = [...refs.entries()].filter(
    ([index, { folderId }]) => !found[index] && folderId !== NO_FOLDER,
  );
  for (const [folderId, wanted] of Map.groupBy(lapsed, ([, ref]) => ref.folderId)) {
    const filters =
      wanted.length > FEW_SEARCHES ? [{}] : wanted.map(([, { headerMessageId }]) => ({ headerMessageId }));
    const listings = await Promise.all(filters.map((filter) => messagesIn(folderId, filter).catch(() => [])));
    const candidates = Map.groupBy(listings.flat(), ({ fingerprint }) => fingerprint);
    for (const [index, ref] of wanted) {
      const message = likest(ref, candidates.get(ref.fingerprint)?.filter(({ id }) => !taken.has(id)) ?? []);
      found[index] = message;
      taken.add(message?.id);
    }
  }
  return found;
}

/** As `locate`, but searches all folders for a few that are not where they were. That is slow. */
export async function locateAnywhere(refs: readonly MessageRef[]): Promise<(Message | null)[]> {
  const found = await locate(refs);
  const lost = [...refs.entries()].filter(([index, ref]) => !found[index] && ref.headerMessageId !== "");
  for (const [index, ref] of lost.slice(0, FEW_SEARCHES)) {
    const namesakes = await allOf(await query({ headerMessageId: ref.headerMessageId }));
    found[index] = likest(
      ref,
      namesakes.filter(({ fingerprint }) => fingerprint === ref.fingerprint),
    );
  }
  return found;
}

/** The message's bytes, one to a character: this is twice as fast as asking for a File. */
export async function readRaw({ id, headersOnly }: Pick<Message, "id" | "headersOnly">): Promise<string> {
  if (headersOnly) throw new ChaffError("headersOnly");
  try {
    return (await messenger.messages.getRaw(id, { data_format: "BinaryString" })) as string;
  } catch {
    throw new ChaffError((await getMessage(id)) ? "messageUnreadable" : "messageMissing");
  }
}

export async function showMessage({ id }: Message): Promise<void> {
  await messenger.messageDisplay.open({ messageId: id, location: "tab" });
}

async function query(
  filter: MessageFilter & { folderId?: string },
  pageSize = PAGE_SIZE,
): Promise<MessageList> {
  try {
    return (await messenger.messages.query({
      ...filter,
      messagesPerPage: pageSize,
      autoPaginationTimeout: 0,
    })) as MessageList;
  } catch {
    throw new ChaffError("folderMissing", filter.folderId);
  }
}

/** Of messages with equal headers, the nearest in size, and of those the last to arrive. */
function likest({ size }: MessageRef, twins: readonly Message[]): Message | null {
  return twins.toReversed().sort((a, b) => Math.abs(a.size - size) - Math.abs(b.size - size))[0] ?? null;
}
