// No API tells whether Thunderbird's own junk filter is on, but it leaves a trace: it flags a message
// as junk within moments of its coming in, before or after that message is announced as new mail.

import { DAY_MS } from "../../engine/time";
import { BUILT_IN_FILTER_MS } from "../../engine/trails/windows";
import type { Store } from "../../store/store";
import type { Message } from "../../thunderbird/messages/message";
import { loadFolderMap } from "../folder-map";
import { broadcastChange } from "../runtime/changes";
import { unattended } from "../runtime/tasks";

const EVIDENCE_DAYS = 7;

/** When each message was flagged, or announced without a flag, oldest first. */
const flaggedAt = new Map<number, number>();
const announcedAt = new Map<number, number>();

/** For a junk flag that Chaff did not set. */
export function noteFlagged(message: Message): void {
  if (message.isNew) note([message], flaggedAt, announcedAt);
}

/** The event's headers are from before the filter ran. A flag from the server would be on them already. */
export function noteAnnounced(messages: readonly Message[]): void {
  const unflagged = messages.filter(({ junk }) => !junk);
  note(unflagged, announcedAt, flaggedAt);
}

function note(messages: readonly Message[], own: Map<number, number>, other: Map<number, number>): void {
  const now = Date.now();
  for (const times of [own, other]) {
    for (const [fingerprint, time] of times) {
      if (time > now - BUILT_IN_FILTER_MS) break;
      times.delete(fingerprint);
    }
  }
  for (const { fingerprint } of messages) if (!own.has(fingerprint)) own.set(fingerprint, now);
  const judged = messages.find(({ fingerprint }) => other.has(fingerprint));
  if (judged) void unattended((store) => record(store, judged.folderId));
}

/** The accounts in which the filter has lately been seen at work. */
export async function ownFilterAccounts(store: Store): Promise<string[]> {
  const seen = Object.entries((await store.database.getMeta("ownFilterSeen")) ?? {});
  return seen.filter(([, time]) => time > Date.now() - EVIDENCE_DAYS * DAY_MS).map(([id]) => id);
}

export async function forgetOwnFilter({ database }: Store): Promise<void> {
  await database.atomically(() => database.meta.delete("ownFilterSeen"));
  broadcastChange();
}

async function record(store: Store, folderId: string): Promise<void> {
  const { database } = store;
  const folders = await loadFolderMap(store);
  if (!folders.isEnabled(folderId)) return;
  const { accountId } = folders.get(folderId);
  await database.atomically(async () =>
    database.putMeta("ownFilterSeen", {
      ...(await database.getMeta("ownFilterSeen")),
      [accountId]: Date.now(),
    }),
  );
  broadcastChange();
}
