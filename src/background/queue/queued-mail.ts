import type { HistoryRow } from "../../engine/history/history-row";
import { isLikeRescued } from "../../store/history/history";
import type { Store } from "../../store/store";
import { locate, locateAnywhere } from "../../thunderbird/messages/locate";
import type { Message } from "../../thunderbird/messages/message";
import { actionOf, recordAction } from "../actions/last-action";
import type { Outcome } from "../api";
import { broadcastChange } from "../runtime/changes";
import { dismissMaybeNotJunk, maybeNotJunk } from "../server-junk/maybe-not-junk";
import { teach } from "../teaching/teach";
import { dismissMisfiled, findMisfiled } from "../training/misfiled";
import { namesIn } from "./keys";

/** Null stands for a message that is gone, which then waits no longer. */
export async function queuedMessages(store: Store, keys: readonly string[]): Promise<(Message | null)[]> {
  const [maybe, misfiled] = [new Set(namesIn("maybeNotJunk", keys)), namesIn("misfiled", keys)];
  const listed =
    maybe.size > 0 ? (await maybeNotJunk(store)).filter(({ identity }) => maybe.has(identity)) : [];
  const inJunk = await locate(listed.map(({ message }) => message));
  await dismissMaybeNotJunk(
    store,
    listed.filter((_, index) => !inJunk[index]).map(({ identity }) => identity),
  );
  const rows = await store.history.existing(namesIn("history", keys).map(Number).filter(Number.isInteger));
  return [
    ...inJunk,
    ...(misfiled.length > 0 ? await findMisfiled(store, misfiled) : []),
    ...(await messagesOfRows(store, rows, locateAnywhere)),
  ];
}

/** Call in turn. Unsure mail cannot be dismissed: its tag would stay. */
export async function dismissQueued(store: Store, keys: readonly string[]): Promise<void> {
  const [maybe, misfiled] = [namesIn("maybeNotJunk", keys), namesIn("misfiled", keys)];
  const among = <Entry extends { identity: string }>(names: string[], all: Entry[] = []): Entry[] =>
    all.filter(({ identity }) => names.includes(identity));
  const dismissed = {
    maybeNotJunk: among(maybe, await store.database.getMeta("maybeNotJunk")),
    misfiled: among(misfiled, await store.database.getMeta("misfiled")),
  };
  const offered = (await store.history.byIdentity(maybe)).flat().filter(isLikeRescued);
  await dismissMaybeNotJunk(store, maybe);
  await dismissMisfiled(store, misfiled);
  const history = offered.map((before) => ({ id: before.id, before }));
  await recordAction(store, actionOf("dismiss", maybe.length + misfiled.length, { dismissed, history }));
  broadcastChange();
}

/** Call in turn. The queue stays as it is. */
export async function clearHistory(store: Store): Promise<void> {
  // Without its row, a message that has had its answer would be asked about again.
  const open = new Set((await maybeNotJunk(store)).map(({ identity }) => identity));
  const listed = (await store.database.getMeta("maybeNotJunk")) ?? [];
  await dismissMaybeNotJunk(
    store,
    listed.flatMap(({ identity }) => (open.has(identity) ? [] : identity)),
  );
  await store.history.clear();
  broadcastChange("history", "lists");
}

/** Call in turn. */
export async function clearReadJunk(store: Store): Promise<Outcome> {
  const messages = await messagesOfRows(store, await store.history.inView("readJunk"), locate);
  return teach(
    store,
    messages.flatMap((message) => (message ? { message, label: "junk" } : [])),
  );
}

async function messagesOfRows(
  store: Store,
  rows: readonly HistoryRow[],
  find: typeof locate,
): Promise<(Message | null)[]> {
  const found = await find(rows.map(({ place }) => place));
  const gone = rows.filter((_, index) => !found[index]).map(({ id }) => id);
  if (gone.length === 0) return found;
  await store.history.edit(gone, () => ({ discarded: true }));
  broadcastChange("history");
  return found;
}
