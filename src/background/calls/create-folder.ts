import type { Store } from "../../store/store";
import { ensureFolder } from "../../thunderbird/folders/create-folder";
import type { Folder } from "../../thunderbird/folders/folders";
import { forgetFolders, loadFolderMap } from "../folder-map";

export async function createFolder(store: Store, accountId: string, name: string): Promise<Folder> {
  const id = await ensureFolder(accountId, name);
  forgetFolders();
  return (await loadFolderMap(store)).get(id);
}
