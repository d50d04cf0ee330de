// Keeps the record of where messages are in step with Thunderbird.
import type { Store } from "../../store/store";
import type { Move } from "../../thunderbird/events";
import type { Message } from "../../thunderbird/messages/message";
import { ownDestination } from "../../thunderbird/messages/own-actions";
import { editRows } from "../actions/edit-rows";
import { placed } from "../actions/history-rows";
import type { FolderMap } from "../folder-map";

export async function recordMoves(store: Store, folders: FolderMap, moves: readonly Move[]): Promise<void> {
  // Chaff has noted its own moves already.
  const left = moves.filter(({ byChaff }) => !byChaff).map(({ from }) => from);
  for (const [folderId, group] of Map.groupBy(left, (message) => message.folderId)) {
    // To have left a junk folder counts only where nobody saw where to.
    await store.folders.remove(folderId, group, !folders.isJunk(folderId));
  }
  // An IMAP server gives back the subject that opening encrypted mail had rewritten.
  for (const { from, to } of moves.filter((move) => move.from.fingerprint !== move.to.fingerprint)) {
    await store.folders.remove(
      from.folderId,
      [{ ...to, folderId: from.folderId }],
      !folders.isJunk(from.folderId),
    );
  }
  await store.arrivals.drop(left);
  await store.suspectedMoves.drop(left);
  await editRows(store, moves, (row, { from, to }) =>
    [from.folderId, to.folderId].includes(row.place.folderId)
      ? placed(row, to, folders.isIn(to.folderId, "trash"))
      : null,
  );
}

/** Mail that someone puts in a watched folder is no new mail. */
export async function recordFiledByFilter(
  store: Store,
  messages: readonly Message[],
  byChaff: boolean,
): Promise<void> {
  for (const [folderId, group] of Map.groupBy(messages, (message) => message.folderId)) {
    // The new-mail event or a search may have been quicker.
    const seen = await store.folders.copies(folderId, group);
    await store.folders.add(
      folderId,
      group.filter(({ fingerprint }) => !seen.has(fingerprint)),
    );
  }
  if (!byChaff) await store.arrivals.drop(messages);
}

/** Thunderbird reports as deleted what another program has moved or deleted. Returns whether any was such. */
export async function recordDeletions(store: Store, messages: readonly Message[]): Promise<boolean> {
  // Chaff's own move on an IMAP server also shows as a deletion.
  const own = await Promise.all(messages.map(ownDestination));
  const vanished = messages.filter(({ folderId }, index) => (own[index] ?? folderId) === folderId);
  for (const [folderId, group] of Map.groupBy(vanished, (message) => message.folderId)) {
    await store.folders.remove(folderId, group, true);
    await store.folders.noteVanished(folderId, group);
  }
  await editRows(
    store,
    messages.map((from) => ({ from })),
    (row, { from }) =>
      row.place.folderId === from.folderId
        ? { ...row, problem: null, discarded: true, vanishedAt: Date.now() }
        : null,
  );
  return vanished.length > 0;
}

/** Chaff asked for these to be moved, and Thunderbird copied them. They stay, so that there is no further copy. */
export async function recordFailedMoves(store: Store, copies: readonly Move[]): Promise<void> {
  await recordFiledByFilter(
    store,
    copies.map(({ from }) => from),
    false,
  );
  await editRows(store, copies, (row, { from, to }) =>
    [from.folderId, to.folderId].includes(row.place.folderId)
      ? {
          ...placed(row, from, false),
          deeds: row.deeds.filter((deed) => deed !== "moved"),
          movedTo: null,
          problem: { code: "moveCopied", detail: "" },
        }
      : null,
  );
}
