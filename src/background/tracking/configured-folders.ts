// The folders that settings and buckets name: they follow a rename or a move, and are a problem once gone.

import { foldersOf } from "../../engine/buckets/bucket";
import type { Failure } from "../../engine/chaff-error";
import { renameFolders } from "../../store/rename-folders";
import type { Store } from "../../store/store";
import { isGreyedOut, pathOf } from "../../thunderbird/folders/folders";
import { loadFolderMap } from "../folder-map";
import { broadcastChange } from "../runtime/changes";

export async function goneFolders(store: Store): Promise<Failure[]> {
  const gone = await goneIds(store);
  const dismissed = gone.length > 0 ? await store.database.getMeta("dismissedFolders") : [];
  return gone
    .filter((id) => !dismissed?.includes(id))
    .map((id) => ({ code: "folderMissing", detail: pathOf(id) }));
}

export async function dismissGoneFolders(store: Store): Promise<void> {
  const gone = await goneIds(store);
  await store.database.putMeta("dismissedFolders", gone);
}

/** The folders inside it follow too. Call in turn. */
export async function updateRenamedFolder(store: Store, oldId: string, renamedId: string): Promise<void> {
  // Deleting a folder moves it to the trash.
  if ((await loadFolderMap(store)).isIn(renamedId, "trash")) return;
  const newId = (id: string): string =>
    id === oldId || id.startsWith(`${oldId}/`) ? renamedId + id.slice(oldId.length) : id;
  await store.configuring(() => store.configure(() => renameFolders(store, newId)));
  broadcastChange("settings", "buckets", "history");
}

/** An account that is gone or switched off needs no folders. */
async function goneIds(store: Store): Promise<string[]> {
  const chosen = Object.entries(store.settings.accounts).filter(([, { enabled }]) => enabled);
  if (chosen.length + store.buckets.length === 0) return [];
  const folders = await loadFolderMap(store);
  const named = chosen
    .filter(([id]) => folders.accounts.some((account) => account.id === id))
    .flatMap(([, account]) => [
      ...(account.watchedFolderIds ?? []),
      account.junkFolderId,
      account.unsureFolderId,
    ]);
  const ids = new Set([...named, ...store.buckets.flatMap(foldersOf)]);
  const all = [...ids].filter((id) => id !== null);
  const gone = await Promise.all(all.map((id) => !folders.find(id) || isGreyedOut(id)));
  return all.filter((_, index) => gone[index]);
}
