import type { Account, AccountSettings, Settings } from "../../../background/api";

/** An account that the settings do not mention. */
const UNTOUCHED: AccountSettings = {
  enabled: true,
  watchedFolderIds: null,
  junkFolderId: null,
  unsureFolderId: null,
};

/** The name on the server by which other mail programs know a junk folder, in every language. */
export const JUNK_FOLDER_NAME = "Junk";

export function settingsOf(settings: Settings, { id }: Account): AccountSettings {
  return settings.accounts[id] ?? UNTOUCHED;
}

export function withAccountChange(
  settings: Settings,
  account: Account,
  change: Partial<AccountSettings>,
): Partial<Settings> {
  return {
    accounts: { ...settings.accounts, [account.id]: { ...settingsOf(settings, account), ...change } },
  };
}

export function watchedIdsOf(settings: Settings, account: Account): string[] {
  const inboxes = account.folders.filter(({ use }) => use === "inbox");
  return settingsOf(settings, account).watchedFolderIds ?? inboxes.map(({ id }) => id);
}

export function isFiltered(settings: Settings, account: Account): boolean {
  return settingsOf(settings, account).enabled && watchedIdsOf(settings, account).length > 0;
}

/** The kinds of mail that the settings would move, but have no folder for in this account. */
export function lackingFolders(
  settings: Settings,
  account: Account,
  all: readonly Account[],
): ("junk" | "unsure")[] {
  if (!isFiltered(settings, account)) return [];
  const { junkFolderId, unsureFolderId } = settingsOf(settings, account);
  const exists = (id: string | null) => all.some(({ folders }) => folders.some((each) => each.id === id));
  const has = {
    junk: junkFolderId === null ? account.folders.some(({ use }) => use === "junk") : exists(junkFolderId),
    unsure: exists(unsureFolderId),
  };
  return (["junk", "unsure"] as const).filter((kind) => settings[`${kind}Actions`].move && !has[kind]);
}
