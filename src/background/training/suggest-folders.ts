import type { Store } from "../../store/store";
import { totalIfIndexed } from "../../thunderbird/folders/folders";
import type { Calls, Folder } from "../api";
import { forgetFolders, loadFolderMap } from "../folder-map";

export async function suggestFolders(store: Store): Promise<ReturnType<Calls["suggestFolders"]>> {
  forgetFolders();
  const folders = await loadFolderMap(store);
  const counted = (isWanted: (folder: Folder) => boolean): Promise<(Folder & { messages: number })[]> =>
    Promise.all(
      folders.all
        .filter(isWanted)
        .map(async (each) => ({ ...each, messages: (await totalIfIndexed(each.id)) ?? 0 })),
    );
  return {
    junk: await counted(({ id }) => folders.isJunk(id) && !folders.isIn(id, "trash")),
    good: await counted(
      ({ id, use }) => folders.isFilterable(id) && (use === "inbox" || folders.isIn(id, "archives")),
    ),
  };
}
