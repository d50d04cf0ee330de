// The offer to preview the unread mail that a folder held before Chaff first saw it.

import { loadFolderMap } from "../common/folder-map";
import type { Pipeline } from "../pipeline";
import type { OldMail } from "../results";

export async function oldMail(pipeline: Pipeline): Promise<OldMail[]> {
  const offers = (await pipeline.records.folders.all()).filter(({ oldUnread }) => oldUnread);
  if (offers.length === 0 || !pipeline.records.filter.ready) return [];
  const folders = await loadFolderMap(pipeline);
  return offers.flatMap(({ folderId, oldUnread = 0 }) => {
    const folder = folders.find(folderId);
    const account = folders.accounts.find(({ id }) => id === folder?.accountId);
    return folder && account ? { folderId, name: `${account.name} / ${folder.name}`, unread: oldUnread } : [];
  });
}

export async function dismissOldMail({ records, notify }: Pipeline, folderId: string): Promise<void> {
  await records.folders.update(folderId, { oldUnread: undefined });
  notify.changed();
}
