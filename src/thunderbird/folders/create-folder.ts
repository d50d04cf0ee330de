import { ChaffError, failureOf } from "../../engine/chaff-error";
import { isOverdue } from "../../pipeline/mail-host";
import { withTimeLimit } from "../time-limit";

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
