// Takes note of known messages that turn up in another folder with no event that says how they got there.
import { type MessageRef, refOf } from "../../engine/mail/message-ref";
import type { HistoryRow } from "../../store/history/history-entry";
import type { Store } from "../../store/store";
import type { Message } from "../../thunderbird/messages/message";
import { forgetOwnActions } from "../../thunderbird/messages/own-actions";
import { placed } from "../actions/history-rows";
import type { FolderMap } from "../folder-map";
import { broadcastChange } from "../runtime/changes";
import type { Return } from "./moved-back";
import { takeBackUndone } from "./undone-moves";

/** Mail that is back in a watched folder. Call in turn. */
export async function noteReturns(store: Store, returns: readonly Return[]): Promise<void> {
  if (returns.length === 0) return;
  const messages = returns.map(({ message }) => message);
  await forgetOwnActions(messages);
  await store.deferrals.dropMarks(messages);
  await placeRows(
    store,
    returns.flatMap(({ row, message }) => (row ? { row, message } : [])),
  );
  const undone = await takeBackUndone(store, messages);
  await store.deferrals.drop(messages);
  await store.suspectedMoves.drop(messages);
  await suspect(
    store,
    returns.flatMap(({ message, inJunk, atStartUp }) =>
      inJunk && !undone.has(message) ? { message, from: inJunk, atStartUp } : [],
    ),
  );
}

/** Only mail that has a row in the history can have been moved there: the rest is the server's doing. Call in turn. */
export async function noteAppearedInJunk(
  store: Store,
  folders: FolderMap,
  messages: readonly Message[],
  atStartUp: boolean,
): Promise<void> {
  const known = await store.history.byFingerprint(messages.map(({ fingerprint }) => fingerprint));
  const rowed = messages.flatMap((message, index) => {
    const row = known[index]?.findLast(({ place }) => folders.shareAccount(place.folderId, message.folderId));
    return row ? { row, message } : [];
  });
  const crossed = rowed.filter(({ row }) => !folders.isJunk(row.place.folderId));
  await placeRows(
    store,
    rowed.filter(({ row }) => row.discarded && folders.isJunk(row.place.folderId)),
  );
  await forgetOwnActions(crossed.map(({ message }) => message));
  await store.deferrals.dropMarks(crossed.map(({ message }) => message));
  const undone = await takeBackUndone(store, messages);
  for (const { message } of crossed.filter((each) => undone.has(each.message))) {
    const [rows = []] = await store.history.byFingerprint([message.fingerprint]);
    await placeRows(
      store,
      rows.slice(-1).map((row) => ({ row, message })),
    );
  }
  await suspect(
    store,
    crossed.flatMap(({ row, message }) =>
      undone.has(message) ? [] : { message, from: row.place, atStartUp },
    ),
  );
}

export async function placeRows(
  store: Store,
  found: readonly { row: HistoryRow; message: Message }[],
): Promise<void> {
  if (found.length === 0) return;
  const rows = found.map(({ row, message }) => placed(row, message, false));
  await store.database.atomically(() => store.history.put(rows));
  broadcastChange("history");
}

function suspect(
  store: Store,
  found: readonly { message: Message; from: MessageRef; atStartUp: boolean }[],
): Promise<void> {
  const time = Date.now();
  return store.suspectedMoves.add(
    found.map((each) => ({ ...each, message: refOf(each.message), time, probed: false })),
  );
}
