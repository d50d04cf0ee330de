// Gmail's All Mail has the role of an archive, but mail gets there without anyone's having seen it.
import { type Folder, folderCounts } from "../../thunderbird/folders/folders";
import { firstMessagesIn } from "../../thunderbird/messages/queries";
import type { FolderMap } from "../folder-map";

/** Those that have unread mail, and give themselves away by holding the inbox's or the sent mail too. */
export async function allMailAmong(folders: FolderMap, chosen: readonly Folder[]): Promise<string[]> {
  const ids: string[] = [];
  for (const { id, use } of chosen) {
    if (use !== "archives" || !folders.isOnServer(id) || (await folderCounts(id)).unread === 0) continue;
    for (const other of folders.all) {
      if (!folders.shareAccount(other.id, id) || (other.use !== "inbox" && other.use !== "sent")) continue;
      if (await holdsFirstOf(id, other.id)) ids.push(id);
    }
  }
  return ids;
}

async function holdsFirstOf(folderId: string, otherId: string): Promise<boolean> {
  const [first] = await firstMessagesIn(otherId, {}, 1);
  if (!first?.headerMessageId) return false;
  return (await firstMessagesIn(folderId, { headerMessageId: first.headerMessageId }, 1)).length > 0;
}
