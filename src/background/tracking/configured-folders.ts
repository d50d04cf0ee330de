// The folders that settings and buckets name: they follow a rename or a move, and are a problem once gone.
import { foldersOf, withFolderIds } from "../../engine/buckets/bucket";
import type { Failure } from "../../engine/chaff-error";
import type { MessageRef } from "../../engine/mail/message-ref";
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
  await store.database.atomically(() => store.database.putMeta("dismissedFolders", gone));
}

/** The folders inside it follow too. Call in turn. */
export async function updateRenamedFolder(store: Store, oldId: string, renamedId: string): Promise<void> {
  // Deleting a folder moves it to the trash.
  if ((await loadFolderMap(store)).isIn(renamedId, "trash")) return;
  const newId = <Id extends string | null>(id: Id): Id | string =>
    id === oldId || id?.startsWith(`${oldId}/`) ? renamedId + id.slice(oldId.length) : id;
  await store.configuring(() =>
    store.configure(async () => {
      await renameInConfiguration(store, newId);
      await renameInRecords(store, newId);
    }),
  );
  broadcastChange("settings", "buckets", "history");
}

type Renaming = <Id extends string | null>(id: Id) => Id | string;

async function renameInConfiguration({ database, settings, buckets }: Store, newId: Renaming): Promise<void> {
  const accounts = Object.fromEntries(
    Object.entries(settings.accounts).map(([id, account]) => [
      id,
      {
        ...account,
        watchedFolderIds: account.watchedFolderIds?.map(newId) ?? null,
        junkFolderId: newId(account.junkFolderId),
        unsureFolderId: newId(account.unsureFolderId),
      },
    ]),
  );
  if (JSON.stringify(accounts) !== JSON.stringify(settings.accounts))
    await database.putMeta("settings", { ...settings, accounts });
  await database.putMeta(
    "buckets",
    buckets.map((bucket) => withFolderIds(bucket, newId)),
  );
}

async function renameInRecords(store: Store, newId: Renaming): Promise<void> {
  const { database } = store;
  const moved = <Holder extends { message: MessageRef }>(holder: Holder): Holder => ({
    ...holder,
    message: { ...holder.message, folderId: newId(holder.message.folderId) },
  });
  await store.folders.rename(newId);
  await database.arrivals.bulkPut((await database.arrivals.toArray()).map(moved));
  await database.putMeta("deferred", (await store.deferrals.all()).map(moved));
  await database.history
    .filter(({ place, originFolderId }) => [place.folderId, originFolderId].some((id) => newId(id) !== id))
    .modify((row) => {
      row.place.folderId = newId(row.place.folderId);
      row.originFolderId = newId(row.originFolderId);
    });
  const last = await database.getMeta("lastAction");
  if (!last) return;
  const mail = last.mail.map(moved).map(({ message, change }) => ({
    message,
    change: change.moveTo ? { ...change, moveTo: newId(change.moveTo) } : change,
  }));
  await database.putMeta("lastAction", { ...last, mail });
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
