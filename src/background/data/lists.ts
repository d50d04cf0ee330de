import { hasEffect, type ListChange, movedPatterns } from "../../engine/senders/list-editing";
import type { ListEntry } from "../../engine/senders/list-entry";
import { readAddressFile, readAddressList, writeAddressList } from "../../formats/address-lists/address-list";
import type { Store } from "../../store/store";
import { actionOf, recordAction } from "../actions/last-action";
import type { Calls } from "../api";
import { broadcastChange } from "../runtime/changes";
import { runInOrder } from "../runtime/tasks";
import { settleAfterListing } from "../settling/settle";
import { datedFile } from "./backup";

/** Each status reads the last action, which must therefore stay small. */
const MOST_UNDONE = 1000;

export async function addToList(
  store: Store,
  { list, input }: Parameters<Calls["addToList"]>[0],
): Promise<ReturnType<Calls["addToList"]>> {
  const typed = typeof input === "string";
  const { patterns, notUnderstood } = typed
    ? readAddressList(input, list)
    : await readAddressFile(input, list);
  const [origin, time] = [typed ? "manual" : "import", Date.now()] as const;
  const entries = patterns.map((pattern): ListEntry => ({ list, pattern, origin, time }));
  const changes = await undoably(store, time, () => store.lists.add(entries));
  const moved = movedPatterns(changes).length;
  const added = changes.filter(({ before }) => !before).length;
  const settled = added + moved > 0 ? await runInOrder(() => settleAfterListing(store, time)) : {};
  return {
    added,
    present: patterns.length - added - moved,
    ...(moved > 0 && { moved }),
    ...settled,
    notUnderstood,
  };
}

export async function removeFromList(
  store: Store,
  { list, patterns }: Parameters<Calls["removeFromList"]>[0],
): Promise<void> {
  const edits = patterns.map((pattern) => ({ list, pattern, entry: null }));
  await undoably(store, Date.now(), () => store.lists.edit(edits));
}

async function undoably(
  store: Store,
  time: number,
  edit: () => Promise<ListChange[]>,
): Promise<ListChange[]> {
  const changes = await store.database.atomically(async () => {
    const lists = await edit();
    const count = new Set(lists.map(({ pattern }) => pattern)).size;
    if (count <= MOST_UNDONE) await recordAction(store, actionOf("list", count, { time, lists }));
    else if (lists.some(hasEffect)) await store.database.meta.delete("lastAction");
    return lists;
  });
  broadcastChange("lists");
  return changes;
}

export async function exportList(store: Store, { list }: Parameters<Calls["exportList"]>[0]): Promise<File> {
  const entries = (await store.lists.all()).filter((entry) => entry.list === list);
  return datedFile(`${list}-list`, "csv", writeAddressList(entries));
}
