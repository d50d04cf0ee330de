// Keeps the people that the user has written to on the allow-list.

import { type ListEntry, toPattern } from "../../engine/senders/list-entry";
import { loadFolderMap } from "../common/folder-map";
import { messagesIn } from "../common/list-mail";
import type { Pipeline } from "../pipeline";
import type { Records } from "../records";
import { withoutAutomatic } from "./sent-mail";

/** Dates have whole seconds, and copies can be filed out of order, so mail this recent is read again. */
const RECENT_MS = 60_000;

/** Allows the people in the Sent folders, reading only what was sent since the last time. */
export async function allowRecipients(pipeline: Pipeline): Promise<void> {
  const { mail, records, clock, notify } = pipeline;
  if (!records.settings.allowRecipients) return;
  const folders = await loadFolderMap(pipeline);
  const readUpTo = (await records.getMeta("sentReadUpTo")) ?? {};
  const now = clock.now();
  const entries: ListEntry[] = [];
  for (const id of folders.sentIds) {
    const from = readUpTo[id];
    const sent = await messagesIn(mail, id, from ? { fromDate: new Date(from + 1) } : {});
    for (const { time } of sent) readUpTo[id] = Math.max(readUpTo[id] ?? 0, Math.min(time, now - RECENT_MS));
    for (const { recipients } of await withoutAutomatic(pipeline, sent)) {
      for (const recipient of recipients) {
        const pattern = toPattern(/<([^<>]*)>$/.exec(recipient)?.[1] ?? recipient);
        if (!pattern || pattern.startsWith("@") || folders.ownAddresses.has(pattern)) continue;
        entries.push({ list: "allow", pattern, origin: "recipient", time: now });
      }
    }
  }
  await records.atomically(async () => {
    // The listing takes a while, in which the setting may have been switched off.
    if (!(await records.storedSettings()).allowRecipients) return;
    await records.lists.add(entries);
    await records.putMeta("sentReadUpTo", readUpTo);
  });
  notify.changed("lists");
}

/** Call inside a transaction. */
export async function forgetRecipients(records: Records): Promise<void> {
  const entries = (await records.lists.all()).filter(({ origin }) => origin === "recipient");
  await records.lists.forget(entries);
  await records.deleteMeta("sentReadUpTo");
}
