// No API tells whether Thunderbird's own junk filter is on, but it leaves a trace: it flags a message
// as junk after the message has come in, and just before that message is announced as new mail.
import { DAY_MS } from "../../engine/lesson";
import type { Store } from "../../store/store";
import type { Message } from "../../thunderbird/message";
import { announce } from "../changes";
import { loadFolderMap } from "../folder-map";
import { unattended, withStore } from "../tasks";

const ANNOUNCED_WITHIN_MS = 5000;
const EVIDENCE_DAYS = 7;

/** When each new message was flagged as junk by someone other than Chaff. */
const flaggedAt = new Map<number, number>();

export function noteFlagged({ fingerprint, isNew }: Message): void {
  const now = Date.now();
  for (const [key, time] of flaggedAt) if (time < now - ANNOUNCED_WITHIN_MS) flaggedAt.delete(key);
  if (isNew) flaggedAt.set(fingerprint, now);
}

/** The event's headers are from before the filter ran. A flag from the server would be on them already. */
export function noteAnnounced(messages: readonly Message[]): void {
  const recently = Date.now() - ANNOUNCED_WITHIN_MS;
  const judged = messages.find(
    ({ junk, fingerprint }) => !junk && (flaggedAt.get(fingerprint) ?? 0) > recently,
  );
  if (judged) void unattended(withStore((store) => record(store, judged.folderId)));
}

/** The accounts in which the filter has lately been seen at work. */
export async function ownFilterAccounts(store: Store): Promise<string[]> {
  const seen = Object.entries((await store.database.getMeta("ownFilterSeen")) ?? {});
  return seen.filter(([, time]) => time > Date.now() - EVIDENCE_DAYS * DAY_MS).map(([id]) => id);
}

export async function forgetOwnFilter({ database }: Store): Promise<void> {
  await database.atomically(() => database.meta.delete("ownFilterSeen"));
  announce();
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
  announce();
}
