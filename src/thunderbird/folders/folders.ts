import { ChaffError, failureOf } from "../../engine/chaff-error";
import { type Account, type Folder, type FolderCounts, isOverdue, pathOf } from "../../pipeline/mail-host";
import { withTimeLimit } from "../time-limit";

type Use = NonNullable<Folder["use"]>;

/** Where a folder has several uses, the first of these names it. */
const USES: readonly Use[] = ["inbox", "trash", "junk", "sent", "drafts", "templates", "outbox", "archives"];
const FILTERABLE_USES: readonly Folder["use"][] = [null, "inbox", "archives"];
const NOT_MAIL: readonly string[] = ["nntp", "rss"];

let known: Promise<Account[]> | undefined;

export function forgetFolders(): void {
  known = undefined;
}

/** As they were listed since the last `forgetFolders`. */
export function knownAccounts(): Promise<Account[]> {
  known ??= listAccounts().catch((error: unknown) => {
    forgetFolders();
    throw error;
  });
  return known;
}

export async function listAccounts(): Promise<Account[]> {
  const accounts = await withTimeLimit(messenger.accounts.list(true));
  return accounts
    .filter(({ type }) => !NOT_MAIL.includes(type))
    .map(({ id, name, type, identities, rootFolder }) => ({
      id,
      name,
      type,
      addresses: identities.flatMap(({ email }) => (email ? [email.toLowerCase()] : [])),
      folders: rootFolder ? foldersUnder(rootFolder, id, 0, true) : [],
    }));
}

export async function folderCounts(folderId: string): Promise<FolderCounts> {
  const { totalMessageCount = 0, unreadMessageCount = 0 } = await withTimeLimit(
    messenger.folders.getFolderInfo(folderId),
  ).catch(async (error: unknown) => {
    if (isOverdue(error)) throw error;
    // A local folder whose index is missing or stale has no counts until it is opened.
    const exists = (await listAccounts()).some(({ folders }) => folders.some(({ id }) => id === folderId));
    throw new ChaffError(exists ? "folderUnindexed" : "folderMissing", pathOf(folderId));
  });
  // Thunderbird says -1 for a folder that it has not opened yet.
  return { total: Math.max(0, totalMessageCount), unread: Math.max(0, unreadMessageCount) };
}

/** Null for a folder whose index Thunderbird has to rebuild first. */
export function totalIfIndexed(folderId: string): Promise<number | null> {
  return folderCounts(folderId).then(
    ({ total }) => total,
    (error: unknown) => {
      if (failureOf(error).code !== "folderUnindexed") throw error;
      return null;
    },
  );
}

/** Where mail cannot be deleted, Thunderbird makes a move a copy without a word. */
export async function allowsMovingOut(folderId: string): Promise<boolean> {
  return (await withTimeLimit(messenger.folders.getFolderCapabilities(folderId))).canDeleteMessages !== false;
}

/** An IMAP folder that is gone from the server stays in the list, greyed out, for as long as it is subscribed to. */
export async function isGreyedOut(folderId: string): Promise<boolean> {
  const can = await withTimeLimit(messenger.folders.getFolderCapabilities(folderId)).catch(() => null);
  // A read-only folder allows neither.
  return can?.canAddMessages === false && can.canDeleteMessages === true;
}

function foldersUnder(
  parent: messenger.folders.MailFolder,
  accountId: string,
  depth: number,
  inFilterable: boolean,
): Folder[] {
  return (parent.subFolders ?? []).flatMap((folder) => {
    if (folder.isVirtual || folder.id === undefined) return [];
    const use = USES.find((each) => folder.specialUse?.includes(each)) ?? null;
    const filterable = inFilterable && FILTERABLE_USES.includes(use);
    const { id, path, name = path } = folder;
    return [
      { id, accountId, name, path, depth, use, filterable },
      ...foldersUnder(folder, accountId, depth + 1, filterable),
    ];
  });
}

/** Returns the id of the account's top-level folder of that name, which is made unless it is there. */
export async function ensureFolder(accountId: string, name: string): Promise<string> {
  // The function is there only while the optional permission is held.
  if (!messenger.folders.create) throw new ChaffError("permissionMissing", "accountsFolders");
  const root = (await withTimeLimit(messenger.accounts.get(accountId, true)))?.rootFolder;
  if (!root?.id) throw new ChaffError("folderNotCreated", name);
  const spellings = (folder: messenger.folders.MailFolder): (string | undefined)[] =>
    [folder.name, folder.path.slice(1)].map((text) => text?.toLowerCase());
  const existing = root.subFolders?.find((each) => spellings(each).includes(name.toLowerCase()));
  if (existing?.id && !existing.isVirtual) return existing.id;

  try {
    // Thunderbird never answers when the server refuses the name or cannot be reached.
    return (await withTimeLimit(messenger.folders.create(root.id, name))).id as string;
  } catch (error) {
    throw new ChaffError("folderNotCreated", isOverdue(error) ? name : failureOf(error).detail);
  }
}
