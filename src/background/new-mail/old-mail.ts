// The offer to preview the unread mail that a folder held before Chaff first saw it.
import type { Store } from "../../store/store";
import type { OldMail } from "../api";
import { loadFolderMap } from "../folder-map";
import { broadcastChange } from "../runtime/changes";

export async function oldMail(store: Store): Promise<OldMail[]> {
  const offers = (await store.folders.all()).filter(({ oldUnread }) => oldUnread);
  if (offers.length === 0 || !store.ready) return [];
  const folders = await loadFolderMap(store);
  return offers.flatMap(({ folderId, oldUnread = 0 }) => {
    const folder = folders.find(folderId);
    const account = folders.accounts.find(({ id }) => id === folder?.accountId);
    return folder && account ? { folderId, name: `${account.name} / ${folder.name}`, unread: oldUnread } : [];
  });
}

export async function dismissOldMail(store: Store, folderId: string): Promise<void> {
  await store.folders.update(folderId, { oldUnread: undefined });
  broadcastChange();
}
