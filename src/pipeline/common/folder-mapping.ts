// Account and folder ids are a profile's own. A backup says what they stood for, and a restore looks that up.

import { type Bucket, foldersOf, withFolderIds } from "../../engine/buckets/bucket";
import type { AccountSettings } from "../../engine/data/settings";
import type { Places, UserData } from "../../engine/data/user-data";
import type { Account } from "../mail-host";
import type { FolderMap } from "./folder-map";

export function placesOf({ settings, buckets }: UserData, map: FolderMap): Places {
  const chosen = Object.values(settings.accounts).flatMap((account) => [
    ...(account.watchedFolderIds ?? []),
    account.junkFolderId,
    account.unsureFolderId,
  ]);
  const ids = new Set([...chosen, ...buckets.flatMap(foldersOf)]);
  const named = new Set([
    ...Object.keys(settings.accounts),
    ...buckets.flatMap(({ elsewhere = {}, accountIds = [] }) => [...Object.keys(elsewhere), ...accountIds]),
  ]);
  const folders = map.all
    .filter(({ id }) => ids.has(id))
    .map(({ id, accountId, path }) => ({ id, accountId, path }));
  const accounts = map.accounts
    .filter(({ id }) => named.has(id) || folders.some(({ accountId }) => accountId === id))
    .map(({ id, name, type, addresses }) => ({ id, name, type, addresses }));
  return { accounts, folders };
}

/** The data with this profile's ids. What has no sure counterpart is left out and named in `missing`. */
export function inThisProfile<Data extends Pick<UserData, "settings" | "buckets">>(
  data: Data,
  places: Places,
  map: FolderMap,
): { data: Data; missing: string[] } {
  const missing = new Set<string>();
  const accountFor = (id: string): Account | undefined => {
    const wanted = places.accounts.find((account) => account.id === id);
    const found = wanted && counterpart(wanted, map.accounts);
    if (wanted && !found) missing.add(wanted.name);
    return found;
  };
  const folderFor = (id: string | null): string | null => {
    if (id === null) return null;
    const wanted = places.folders.find((folder) => folder.id === id);
    const found = wanted && accountFor(wanted.accountId)?.folders.find(({ path }) => path === wanted.path);
    const accountName = places.accounts.find((account) => account.id === wanted?.accountId)?.name;
    if (!found) missing.add(wanted ? `${accountName}${wanted.path}` : id);
    return found?.id ?? null;
  };

  const accounts: Record<string, AccountSettings> = {};
  for (const [id, { enabled, watchedFolderIds, junkFolderId, unsureFolderId }] of Object.entries(
    data.settings.accounts,
  )) {
    const account = accountFor(id);
    if (!account) continue;
    accounts[account.id] = {
      enabled,
      watchedFolderIds: watchedFolderIds?.flatMap((folderId) => folderFor(folderId) ?? []) ?? null,
      junkFolderId: folderFor(junkFolderId),
      unsureFolderId: folderFor(unsureFolderId),
    };
  }
  const buckets = data.buckets.map((bucket) =>
    withAccountIds(withFolderIds(bucket, folderFor), (id) => accountFor(id)?.id),
  );
  return { data: { ...data, buckets, settings: { ...data.settings, accounts } }, missing: [...missing] };
}

function withAccountIds(bucket: Bucket, newId: (id: string) => string | undefined): Bucket {
  const { elsewhere, accountIds } = bucket;
  const folders = Object.entries(elsewhere ?? {}).map(([id, folderId]) => [newId(id), folderId]);
  return {
    ...bucket,
    ...(elsewhere && { elsewhere: Object.fromEntries(folders.filter(([id]) => id !== undefined)) }),
    ...(accountIds && { accountIds: accountIds.flatMap((id) => newId(id) ?? []) }),
  };
}

/** Of the same type, with an address in common or, where there are none, the same name. Never one of several. */
function counterpart(wanted: Places["accounts"][number], accounts: readonly Account[]): Account | undefined {
  const alike = accounts.filter(({ type, name, addresses }) => {
    if (type !== wanted.type) return false;
    if (wanted.addresses.length > 0) return addresses.some((address) => wanted.addresses.includes(address));
    // There is one Local Folders, whatever its name in the user's language.
    return type === "local" || name === wanted.name;
  });
  const candidates = alike.length > 1 ? alike.filter(({ name }) => name === wanted.name) : alike;
  return candidates.length === 1 ? candidates[0] : undefined;
}
