// Keeps the record of where messages are in step with Thunderbird.
import { refOf } from "../../engine/message-ref";
import type { HistoryRow } from "../../store/history-entry";
import type { Store } from "../../store/store";
import type { Move } from "../../thunderbird/events";
import type { Message } from "../../thunderbird/message";
import { ownDestination } from "../../thunderbird/own-actions";
import { announce } from "../changes";
import { loadFolderMap } from "../folder-map";

export async function followMoves(store: Store, moves: readonly Move[]): Promise<void> {
  const folders = await loadFolderMap(store);
  // Chaff has noted its own moves already.
  await noteDepartures(
    store,
    moves.filter(({ byChaff }) => !byChaff).map(({ from }) => from),
  );
  await followCopies(
    store,
    moves.map(({ to }) => to),
  );
  await editRows(store, moves, (row, { from, to }) =>
    [from.folderId, to.folderId].includes(row.place.folderId)
      ? { ...row, place: refOf(to), problem: null, discarded: folders.isIn(to.folderId, "trash") }
      : null,
  );
}

/** Mail that someone puts in a watched folder is no new mail. */
export async function followCopies(store: Store, copies: readonly Message[]): Promise<void> {
  for (const [folderId, messages] of Map.groupBy(copies, (message) => message.folderId)) {
    await store.arrivals.add(folderId, messages, []);
  }
}

export async function followDeletions(store: Store, messages: readonly Message[]): Promise<void> {
  // A move on an IMAP server also shows as a deletion.
  const own = await Promise.all(messages.map(ownDestination));
  await noteDepartures(
    store,
    messages.filter(({ folderId }, index) => (own[index] ?? folderId) === folderId),
  );
  await editRows(
    store,
    messages.map((from) => ({ from })),
    (row, { from }) =>
      row.place.folderId === from.folderId ? { ...row, problem: null, discarded: true } : null,
  );
}

async function noteDepartures(store: Store, departed: readonly Message[]): Promise<void> {
  for (const [folderId, group] of Map.groupBy(departed, (message) => message.folderId)) {
    await store.arrivals.remove(folderId, group);
  }
}

async function editRows<Event extends { from: Message }>(
  store: Store,
  events: readonly Event[],
  edit: (row: HistoryRow, event: Event) => HistoryRow | null,
): Promise<void> {
  const known = await store.history.byFingerprint(events.map(({ from }) => from.fingerprint));
  const rows = events.flatMap((event, index) => {
    const candidates = known[index] ?? [];
    // Where several rows have these headers, the id tells them apart while it lasts.
    const same = candidates.filter(({ place }) => place.id === event.from.id);
    return (same.length > 0 ? same : candidates).flatMap((row) => edit(row, event) ?? []);
  });
  if (rows.length === 0) return;
  await store.database.atomically(() => store.history.put(rows));
  announce("history");
}
