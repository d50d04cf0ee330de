// The folders that settings and buckets name: they follow a rename or a move, and are a problem once gone.

import { foldersOf } from "../../engine/buckets/bucket";
import type { Failure } from "../../engine/chaff-error";
import { loadFolderMap } from "../common/folder-map";
import { pathOf } from "../mail-host";
import type { InTurn, Pipeline } from "../pipeline";

export async function goneFolders(pipeline: Pipeline): Promise<Failure[]> {
  const gone = await goneIds(pipeline);
  const dismissed = gone.length > 0 ? await pipeline.records.getMeta("dismissedFolders") : [];
  return gone
    .filter((id) => !dismissed?.includes(id))
    .map((id) => ({ code: "folderMissing", detail: pathOf(id) }));
}

export async function dismissGoneFolders(pipeline: Pipeline): Promise<void> {
  const gone = await goneIds(pipeline);
  await pipeline.records.putMeta("dismissedFolders", gone);
}

/** The folders inside it follow too. */
export async function updateRenamedFolder(pipeline: InTurn, oldId: string, renamedId: string): Promise<void> {
  const { records, notify } = pipeline;
  // Deleting a folder moves it to the trash.
  if ((await loadFolderMap(pipeline)).isIn(renamedId, "trash")) return;
  const newId = (id: string): string =>
    id === oldId || id.startsWith(`${oldId}/`) ? renamedId + id.slice(oldId.length) : id;
  await records.configuring(() => records.configure(() => records.renameFolders(newId)));
  notify.changed("settings", "buckets", "history");
}

/** An account that is gone or switched off needs no folders. */
async function goneIds(pipeline: Pipeline): Promise<string[]> {
  const { mail, records } = pipeline;
  const chosen = Object.entries(records.settings.accounts).filter(([, { enabled }]) => enabled);
  if (chosen.length + records.buckets.length === 0) return [];
  const folders = await loadFolderMap(pipeline);
  const named = chosen
    .filter(([id]) => folders.accounts.some((account) => account.id === id))
    .flatMap(([, account]) => [
      ...(account.watchedFolderIds ?? []),
      account.junkFolderId,
      account.unsureFolderId,
    ]);
  const ids = new Set([...named, ...records.buckets.flatMap(foldersOf)]);
  const all = [...ids].filter((id) => id !== null);
  const gone = await Promise.all(all.map((id) => !folders.find(id) || mail.isGreyedOut(id)));
  return all.filter((_, index) => gone[index]);
}
