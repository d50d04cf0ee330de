// The accounts in which Thunderbird's own junk filter has been seen at work.

import { DAY_MS } from "../../engine/time";
import { loadFolderMap } from "../../pipeline/common/folder-map";
import type { AddOn } from "../runtime/add-on";
import { broadcastChange } from "../runtime/changes";

const EVIDENCE_DAYS = 7;

/** The accounts in which the filter has lately been seen at work. */
export async function ownFilterAccounts({ records }: AddOn): Promise<string[]> {
  const seen = Object.entries((await records.getMeta("ownFilterSeen")) ?? {});
  return seen.filter(([, time]) => time > Date.now() - EVIDENCE_DAYS * DAY_MS).map(([id]) => id);
}

export async function forgetOwnFilter({ records }: AddOn): Promise<void> {
  const { database } = records;
  await database.atomically(() => database.meta.delete("ownFilterSeen"));
  broadcastChange();
}

export async function noteOwnFilter(pipeline: AddOn, folderId: string): Promise<void> {
  const { database } = pipeline.records;
  const folders = await loadFolderMap(pipeline);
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
