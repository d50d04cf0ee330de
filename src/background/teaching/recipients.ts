// Keeps the people that the user has written to on the allow-list.
import { type ListEntry, toPattern } from "../../engine/senders/list-entry";
import type { Store } from "../../store/store";
import { messagesIn } from "../../thunderbird/messages/queries";
import { loadFolderMap } from "../folder-map";
import { broadcastChange } from "../runtime/changes";
import { withoutAutomatic } from "../training/sent-mail";

/** Dates have whole seconds, and copies can be filed out of order, so mail this recent is read again. */
const RECENT_MS = 60_000;

/** Allows the people in the Sent folders, reading only what was sent since the last time. */
export async function allowRecipients(store: Store): Promise<void> {
  if (!store.settings.allowRecipients) return;
  const folders = await loadFolderMap(store);
  const readUpTo = (await store.database.getMeta("sentReadUpTo")) ?? {};
  const now = Date.now();
  const entries: ListEntry[] = [];
  for (const id of folders.sentIds) {
    const from = readUpTo[id];
    const sent = await messagesIn(id, from ? { fromDate: new Date(from + 1) } : {});
    for (const { time } of sent) readUpTo[id] = Math.max(readUpTo[id] ?? 0, Math.min(time, now - RECENT_MS));
    for (const { recipients } of await withoutAutomatic(store, sent)) {
      for (const recipient of recipients) {
        const pattern = toPattern(/<([^<>]*)>$/.exec(recipient)?.[1] ?? recipient);
        if (!pattern || pattern.startsWith("@") || folders.ownAddresses.has(pattern)) continue;
        entries.push({ list: "allow", pattern, origin: "recipient", time: now });
      }
    }
  }
  await store.database.atomically(async () => {
    // The listing takes a while, in which the setting may have been switched off.
    if (!(await store.database.settings()).allowRecipients) return;
    await store.lists.add(entries);
    await store.database.putMeta("sentReadUpTo", readUpTo);
  });
  broadcastChange("lists");
}

/** Call inside a transaction. */
export async function forgetRecipients(store: Store): Promise<void> {
  const entries = (await store.lists.all()).filter(({ origin }) => origin === "recipient");
  await store.lists.forget(entries);
  await store.database.meta.delete("sentReadUpTo");
}
