// Lessons from earlier versions name no sender. Their mail is read again, once, to fill the record.

import { LABELS } from "../../engine/decision/verdict";
import { TOKENISER_VERSION } from "../../engine/tokens/token-hash";
import { FIRST_RUN_LIMITS } from "../../engine/training/choice";
import type { Store } from "../../store/store";
import { loadFolderMap } from "../folder-map";
import { analyseOptions, analysesOf, readInBatches } from "../reading/read-messages";
import { broadcastChange } from "../runtime/changes";
import { newestMailIn } from "../training/newest-mail";

const AT_A_TIME = 200;
/** The tokeniser that came with the record of senders. */
const FIRST_WITH_SENDERS = 3;

export async function noteSendersOfOldLessons(store: Store): Promise<void> {
  const { database } = store;
  const [isDone, versions] = await Promise.all([
    database.getMeta("sendersNoted"),
    database.getMeta("versions"),
  ]);
  if (isDone || (versions?.tokeniser ?? TOKENISER_VERSION) >= FIRST_WITH_SENDERS) return;
  const folders = await loadFolderMap(store);
  for (const label of LABELS) {
    const ids = folders.all
      .map(({ id }) => id)
      .filter((id) => (label === "junk" ? folders.isJunk(id) : folders.isForKeeping(id)));
    for (const id of ids) {
      // One folder that cannot be listed must not keep the others out of the record.
      const listed = await newestMailIn(id)
        .then((mail) => mail.take(FIRST_RUN_LIMITS[label] / ids.length, -Infinity))
        .catch(() => []);
      if (listed.length === 0) continue;
      const items = listed.map((message) => ({ message }));
      for await (const batch of readInBatches(items, analyseOptions(store), { batchSize: AT_A_TIME }))
        await store.filter.noteSenders(analysesOf(batch));
    }
  }
  await database.putMeta("sendersNoted", true);
  broadcastChange("database");
}
