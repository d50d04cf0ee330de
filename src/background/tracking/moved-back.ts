// Tells mail that someone has put back from mail that is new. What is put back stays.

import { type MessageRef, refOf } from "../../engine/mail/message-ref";
import type { Analysis } from "../../engine/tokens/analysis";
import type { HistoryRow } from "../../store/history/history-entry";
import type { Arrival } from "../../store/mail-state/rows";
import type { Store } from "../../store/store";
import type { Message } from "../../thunderbird/messages/message";
import type { FolderMap } from "../folder-map";

export interface Return {
  message: Message;
  row: HistoryRow | undefined;
  /** Where it last was, if that was a junk folder. */
  inJunk: MessageRef | undefined;
  atStartUp: boolean;
}

export interface Candidate {
  arrival: Arrival;
  message: Message;
  analysis: Analysis | null;
}

/**
 * For each arrival, where it has come back from, or null if it is new. A second delivery of one message is
 * new: the server stamps it anew, which gives it another identity.
 */
export async function findReturns(
  store: Store,
  folders: FolderMap,
  folderId: string,
  candidates: readonly Candidate[],
): Promise<(Return | null)[]> {
  const messages = candidates.map(({ message }) => message);
  const [sameContent, sameHeaders, junkIdOf] = await Promise.all([
    store.history.byIdentity(candidates.map(({ analysis }) => analysis?.identity ?? "none")),
    store.history.byFingerprint(messages.map(({ fingerprint }) => fingerprint)),
    junkFoldersHolding(store, folders.junkIdsBeside(folderId), messages),
  ]);
  const isOfThisAccount = ({ place, originFolderId }: HistoryRow): boolean =>
    [place.folderId, originFolderId].some((id) => folders.shareAccount(id, folderId));

  return candidates.map(({ arrival, message, analysis }, index) => {
    if (arrival.byFilter || arrival.historyId !== null) return null;
    const namesakes = sameHeaders[index]?.filter(isOfThisAccount) ?? [];
    const rows = analysis
      ? [
          ...namesakes.filter(({ identity }) => identity === ""),
          ...(sameContent[index]?.filter(isOfThisAccount) ?? []),
        ]
      : namesakes;
    if (rows.length === 0 && namesakes.length > 0) return null;

    const row = rows.findLast(({ place }) => place.folderId === folderId) ?? rows.at(-1);
    const junkId = junkIdOf.get(message.fingerprint);
    const seenInJunk = junkId === undefined ? undefined : { ...refOf(message), folderId: junkId };
    const inJunk = row && folders.isJunk(row.place.folderId) ? row.place : seenInJunk;
    const wasAway = inJunk || (row && (row.discarded || row.place.folderId !== folderId));
    const isRetitled = row && row.place.fingerprint !== message.fingerprint;
    // Of two copies that come into two folders at once, neither has come back.
    const isReturn = (arrival.metElsewhere && wasAway) || arrival.cameBack || isRetitled;
    return isReturn ? { message, row, inJunk, atStartUp: arrival.atStartUp === true } : null;
  });
}

/** By fingerprint, a junk folder in which the message is or was. */
export async function junkFoldersHolding(
  store: Store,
  junkIds: readonly string[],
  messages: readonly Message[],
): Promise<Map<number, string>> {
  const holders = new Map<number, string>();
  for (const junkId of junkIds) {
    const there = await store.folders.copies(junkId, messages);
    for (const each of [...there.keys(), ...(await store.folders.departed(junkId, messages))])
      holders.set(each, junkId);
  }
  return holders;
}
