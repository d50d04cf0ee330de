import { movedPatterns } from "../../engine/senders/list-editing";
import type { ListEntry } from "../../engine/senders/list-entry";
import { readAddressFile, readAddressList, writeAddressList } from "../../formats/address-lists/address-list";
import type { Store } from "../../store/store";
import type { Calls } from "../api";
import { broadcastChange } from "../runtime/changes";
import { unattendedInOrder } from "../runtime/tasks";
import { settleAfterListing } from "../settling/settle";
import { datedFile } from "./backup";

export async function addToList(
  store: Store,
  { list, input }: Parameters<Calls["addToList"]>[0],
): Promise<ReturnType<Calls["addToList"]>> {
  const typed = typeof input === "string";
  const { patterns, notUnderstood } = typed
    ? readAddressList(input, list)
    : await readAddressFile(input, list);
  const [origin, time] = [typed ? "manual" : "import", Date.now()] as const;
  const changes = await store.lists.add(
    patterns.map((pattern): ListEntry => ({ list, pattern, origin, time })),
  );
  broadcastChange("lists");
  const moved = movedPatterns(changes).length;
  const added = changes.filter(({ before }) => !before).length;
  if (added + moved > 0) void unattendedInOrder(() => settleAfterListing(store, Infinity));
  return { added, present: patterns.length - added - moved, ...(moved > 0 && { moved }), notUnderstood };
}

export async function removeFromList(
  store: Store,
  { list, patterns }: Parameters<Calls["removeFromList"]>[0],
): Promise<void> {
  await store.lists.edit(patterns.map((pattern) => ({ list, pattern, entry: null })));
  broadcastChange("lists");
}

export async function exportList(store: Store, { list }: Parameters<Calls["exportList"]>[0]): Promise<File> {
  const entries = (await store.lists.all()).filter((entry) => entry.list === list);
  return datedFile(`${list}-list`, "csv", writeAddressList(entries));
}
