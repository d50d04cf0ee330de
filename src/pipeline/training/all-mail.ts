// Gmail's All Mail has the role of an archive, but mail gets there without anyone's having seen it.

import type { FolderMap } from "../common/folder-map";
import { firstMessagesIn } from "../common/list-mail";
import type { Folder, MailHost } from "../mail-host";

/** Those that have unread mail, and give themselves away by holding the inbox's or the sent mail too. */
export async function allMailAmong(
  host: MailHost,
  folders: FolderMap,
  chosen: readonly Folder[],
): Promise<string[]> {
  const ids: string[] = [];
  for (const { id, use } of chosen) {
    if (use !== "archives" || !folders.isOnServer(id) || (await host.folderCounts(id)).unread === 0) continue;
    for (const other of folders.all) {
      if (!folders.shareAccount(other.id, id) || (other.use !== "inbox" && other.use !== "sent")) continue;
      if (await holdsFirstOf(host, id, other.id)) ids.push(id);
    }
  }
  return ids;
}

async function holdsFirstOf(host: MailHost, folderId: string, otherId: string): Promise<boolean> {
  const [first] = await firstMessagesIn(host, otherId, {}, 1);
  if (!first?.headerMessageId) return false;
  return (await firstMessagesIn(host, folderId, { headerMessageId: first.headerMessageId }, 1)).length > 0;
}
