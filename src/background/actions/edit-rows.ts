import type { MessageRef } from "../../engine/mail/message-ref";
import type { HistoryRow } from "../../store/history/history-entry";
import type { Store } from "../../store/store";
import type { Message } from "../../thunderbird/messages/message";
import { broadcastChange } from "../runtime/changes";
import { placed } from "./history-rows";

/** Not left to the move's event, which never comes if another program takes the message away first. */
export function recordOwnMoves(
  store: Store,
  moves: readonly { from: Message; to: MessageRef }[],
): Promise<void> {
  return editRows(store, moves, (row, { from, to }) =>
    row.place.folderId === from.folderId ? placed(row, to, false) : null,
  );
}

export async function editRows<Event extends { from: Message }>(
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
  broadcastChange("history");
}
