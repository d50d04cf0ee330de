// Thunderbird fetches a server's junk folder only when it is shown, and many people never look there.

import { DAY_MS } from "../../engine/time";
import type { Store } from "../../store/store";
import { isInFront } from "../../thunderbird/folders/open-folders";
import { loadFolderMap } from "../folder-map";
import { fetchFolders, onServers } from "../training/fetch-folders";

/** A reply from the phone ends a question, and shows only in the Sent folder. */
const WHILE_ASKING_MS = DAY_MS / 6;

/** That takes a tab for a few seconds, so it waits for a start-up, or for the user to be in another program. */
export async function fetchDaily(store: Store, isStartUp: boolean, isAsking: boolean): Promise<void> {
  const { database, settings } = store;
  const last = Math.max(
    (await database.getMeta("fetchedAt")) ?? 0,
    (await database.getMeta("trainedAt")) ?? 0,
  );
  const isDue = Math.abs(Date.now() - last) > (isAsking ? WHILE_ASKING_MS : DAY_MS);
  if (!settings.learnQuietly || !isDue || (!isStartUp && (await isInFront()))) return;
  await database.putMeta("fetchedAt", Date.now());
  const folders = await loadFolderMap(store);
  const wanted = folders.tracked.map(({ id }) => id).filter((id) => folders.isJunk(id));
  // A folder that cannot be counted or shown now is tried again tomorrow.
  await fetchFolders(onServers(folders, [...wanted, ...folders.sentIds])).catch(() => undefined);
}
