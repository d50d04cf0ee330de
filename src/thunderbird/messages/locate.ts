// Finds messages again, whose ids lapse with each move and each restart.
import type { Message, MessageRef } from "../../engine/mail/message-ref";
import { isOverdue, type MessageFilter, NO_FOLDER } from "../../pipeline/mail-host";
import { listAccounts } from "../folders/folders";
import { getMessage, messagesIn } from "./queries";

/** Each search goes through the folder's whole index. */
const FEW_SEARCHES = 5;

export async function locate(refs: readonly MessageRef[]): Promise<(Message | null)[]> {
  const found = await Promise.all(refs.map(byId));
  const taken = new Set(found.map((message) => message?.id));
  const lapsed = [...refs.entries()].filter(
    ([index, { folderId }]) => !found[index] && folderId !== NO_FOLDER,
  );
  for (const [folderId, wanted] of Map.groupBy(lapsed, ([, ref]) => ref.folderId)) {
    const searches = searchesFor(wanted.map(([, ref]) => ref));
    const listings = await Promise.all(
      searches.map((filter) => messagesIn(folderId, filter).catch(noFolder)),
    );
    const namesakes = Map.groupBy(listings.flat(), ({ headerMessageId }) => headerMessageId);
    for (const [index, ref] of wanted) {
      const message = likest(
        ref,
        namesakes.get(ref.headerMessageId)?.filter(({ id }) => !taken.has(id)) ?? [],
      );
      found[index] = message;
      taken.add(message?.id);
    }
  }
  return found;
}

export async function locateAnywhere(refs: readonly MessageRef[]): Promise<(Message | null)[]> {
  const found = await locate(refs);
  const lost = [...refs.entries()].filter(([index, ref]) => !found[index] && ref.headerMessageId !== "");
  if (lost.length === 0) return found;
  // Folders are named, since a search of all never ends if a saved search covers a missing index.
  const folderIds = (await listAccounts()).flatMap(({ folders }) => folders.map(({ id }) => id));
  for (const [index, ref] of lost.slice(0, FEW_SEARCHES)) {
    found[index] = likest(ref, await messagesIn(folderIds, { headerMessageId: ref.headerMessageId }));
  }
  return found;
}

export async function byId(ref: MessageRef): Promise<Message | null> {
  const message = await getMessage(ref.id);
  return message?.folderId === ref.folderId && isSame(ref, message) ? message : null;
}

/** Opening encrypted mail rewrites its subject in the index, and so changes its fingerprint. */
function isSame(one: MessageRef, other: MessageRef): boolean {
  if (one.fingerprint === other.fingerprint) return true;
  return one.headerMessageId === other.headerMessageId && one.time === other.time && one.size === other.size;
}

/** For many messages, a few spans of dates that leave out the longest gaps between them. */
function searchesFor(refs: readonly MessageRef[]): MessageFilter[] {
  if (refs.length <= FEW_SEARCHES) return refs.map(({ headerMessageId }) => ({ headerMessageId }));
  if (refs.some(({ time }) => time === undefined)) return [{}];
  const times = [...new Set(refs.map(({ time = 0 }) => time))].sort((a, b) => a - b);
  const gapBefore = (index: number): number => (times[index] ?? 0) - (times[index - 1] ?? -Infinity);
  const starts = [...times.keys()]
    .sort((a, b) => gapBefore(b) - gapBefore(a))
    .slice(0, FEW_SEARCHES)
    .sort((a, b) => a - b);
  return starts.map((start, index) => ({
    fromDate: new Date(times[start] ?? 0),
    toDate: new Date(times[(starts[index + 1] ?? times.length) - 1] ?? 0),
  }));
}

/** Of messages with equal headers, the nearest in size, and of those the last to arrive. */
function likest(ref: MessageRef, namesakes: readonly Message[]): Message | null {
  const exact = namesakes.filter(({ fingerprint }) => fingerprint === ref.fingerprint);
  const twins = exact.length > 0 ? exact : namesakes.filter((message) => isSame(ref, message));
  const distance = ({ size }: Message): number => Math.abs(size - ref.size);
  return twins.toReversed().sort((a, b) => distance(a) - distance(b))[0] ?? null;
}

function noFolder(error: unknown): Message[] {
  if (isOverdue(error)) throw error;
  return [];
}
