import { loadFolderMap } from "../../pipeline/common/folder-map";
import type { Folder } from "../../pipeline/mail-host";
import { ensureFolder, forgetFolders, totalIfIndexed } from "../../thunderbird/folders/folders";
import type { Calls } from "../api";
import type { AddOn } from "../runtime/add-on";

export async function suggestFolders(pipeline: AddOn): Promise<ReturnType<Calls["suggestFolders"]>> {
  forgetFolders();
  const folders = await loadFolderMap(pipeline);
  const counted = (isWanted: (folder: Folder) => boolean): Promise<(Folder & { messages: number })[]> =>
    Promise.all(
      folders.all
        .filter(isWanted)
        .map(async (each) => ({ ...each, messages: (await totalIfIndexed(each.id)) ?? 0 })),
    );
  return {
    junk: await counted(({ id }) => folders.isJunk(id) && !folders.isIn(id, "trash")),
    good: await counted(
      ({ id }) => folders.isFilterable(id) && (folders.getsNewMail(id) || folders.isIn(id, "archives")),
    ),
  };
}

export async function createFolder(pipeline: AddOn, accountId: string, name: string): Promise<Folder> {
  const id = await ensureFolder(accountId, name);
  forgetFolders();
  return (await loadFolderMap(pipeline)).get(id);
}
