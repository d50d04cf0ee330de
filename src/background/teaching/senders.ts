// The ways in which senders get on and off the lists, other than Junk and Not junk.

import type { Failure } from "../../engine/chaff-error";
import { domainPattern, type ListEntry, type ListName, toPattern } from "../../engine/senders/list-entry";
import { soleSender } from "../../engine/senders/sender-lists";
import type { ListEdit } from "../../store/lists";
import type { Store } from "../../store/store";
import type { Message } from "../../thunderbird/messages/message";
import { messagesIn } from "../../thunderbird/messages/queries";
import type { Outcome } from "../api";
import { loadFolderMap } from "../folder-map";
import { readAll } from "../reading/read-messages";
import { broadcastChange } from "../runtime/changes";
import { report } from "../runtime/failures";
import { steppingAside } from "../runtime/tasks";
import { settleAfterListing } from "../settling/settle";

/** A null list takes the senders off both. */
export async function listSenders(
  store: Store,
  messages: readonly Message[],
  chosen: ListName | null,
  scope: "address" | "domain",
): Promise<Outcome> {
  const failures: Failure[] = [];
  const patterns = new Set<string>();
  for (const { message, analysis, failure } of await steppingAside(readAll(store, messages))) {
    const sender = analysis && toPattern(soleSender(analysis.facts) ?? "");
    if (sender) patterns.add(scope === "domain" ? domainPattern(sender) : sender);
    else report(failures, failure ?? { code: "invalidAddress", detail: message.sender });
  }
  if (patterns.size === 0) return { done: 0, failures };

  const time = Date.now();
  const edits = [...patterns].flatMap((pattern) =>
    (["allow", "deny"] as const).map(
      (list): ListEdit => ({
        list,
        pattern,
        entry: list === chosen ? { list, pattern, origin: "manual", time } : null,
      }),
    ),
  );
  await editListsUndoably(store, patterns.size, time, edits);
  return { done: patterns.size, failures, ...(await settleAfterListing(store, time)) };
}

/** `count` is how many senders the edits are about. The last edit names the action. */
export async function editListsUndoably(
  store: Store,
  count: number,
  time: number,
  edits: readonly ListEdit[],
): Promise<void> {
  await store.database.atomically(async () => {
    const lists = await store.lists.edit(edits);
    const nothingElse = { lessons: [], history: [], tallies: [], mail: [] };
    await store.database.putMeta("lastAction", {
      action: "list",
      count,
      time,
      lists,
      ...nothingElse,
    });
  });
  broadcastChange("lists");
}

/** Dates have whole seconds, and copies can be filed out of order, so mail this recent is read again. */
const RECENT_MS = 60_000;

/** Allows the people in the Sent folders, reading only what was sent since the last time. */
export async function allowRecipients(store: Store): Promise<void> {
  if (!store.settings.allowRecipients) return;
  const folders = await loadFolderMap(store);
  const readUpTo = (await store.database.getMeta("sentReadUpTo")) ?? {};
  const now = Date.now();
  const entries: ListEntry[] = [];
  for (const { id } of folders.all.filter(({ id }) => folders.isIn(id, "sent") && folders.isEnabled(id))) {
    const from = readUpTo[id];
    for (const { recipients, time } of await messagesIn(id, from ? { fromDate: new Date(from + 1) } : {})) {
      readUpTo[id] = Math.max(readUpTo[id] ?? 0, Math.min(time, now - RECENT_MS));
      for (const recipient of recipients) {
        const pattern = toPattern(/<([^<>]*)>$/.exec(recipient)?.[1] ?? recipient);
        if (!pattern || pattern.startsWith("@") || folders.ownAddresses.has(pattern)) continue;
        entries.push({ list: "allow", pattern, origin: "recipient", time: now });
      }
    }
  }
  await store.database.atomically(async () => {
    // The listing takes a while, in which the setting may have been switched off.
    if (!store.settings.allowRecipients) return;
    await store.lists.add(entries);
    await store.database.putMeta("sentReadUpTo", readUpTo);
  });
  broadcastChange("lists");
}

/** Call inside a transaction. */
export async function forgetRecipients(store: Store): Promise<void> {
  const entries = (await store.lists.all()).filter(({ origin }) => origin === "recipient");
  await store.lists.edit(entries.map((entry) => ({ ...entry, entry: null })));
  await store.database.meta.delete("sentReadUpTo");
}
