// Thunderbird fetches a server's junk folder only when it is shown, and many people never look there.
import { DAY_MS } from "../../engine/time";
import { loadFolderMap } from "../common/folder-map";
import type { Pipeline } from "../pipeline";

/** A reply from the phone ends a question, and shows only in the Sent folder. */
const WHILE_ASKING_MS = DAY_MS / 6;

/** That takes a tab for a few seconds, so it waits for a start-up, or for the user to be in another program. */
export async function fetchDaily(pipeline: Pipeline, isStartUp: boolean, isAsking: boolean): Promise<void> {
  const { mail, records, clock } = pipeline;
  const { settings } = records;
  const last = Math.max((await records.getMeta("fetchedAt")) ?? 0, (await records.getMeta("trainedAt")) ?? 0);
  const isDue = Math.abs(clock.now() - last) > (isAsking ? WHILE_ASKING_MS : DAY_MS);
  if (!settings.learnQuietly || !isDue || (!isStartUp && (await mail.isInFront()))) return;
  await records.putMeta("fetchedAt", clock.now());
  const folders = await loadFolderMap(pipeline);
  const wanted = folders.tracked.map(({ id }) => id).filter((id) => folders.isJunk(id));
  // A folder that cannot be counted or shown now is tried again tomorrow.
  await mail.fetchFolders([...wanted, ...folders.sentIds]).catch(() => undefined);
}
