// Lessons from earlier versions name no sender, or take a carrier for one. Their mail is read again, once.

import { LABELS } from "../../engine/decision/verdict";
import { TOKENISER_VERSION } from "../../engine/tokens/token-hash";
import { FIRST_RUN_LIMITS } from "../../engine/training/choice";
import { loadFolderMap } from "../common/folder-map";
import { newestMailIn } from "../common/list-mail";
import { analyseOptions, analysesOf, readInBatches } from "../common/read-messages";
import type { Pipeline } from "../pipeline";

const AT_A_TIME = 200;
/** The tokeniser since which senders are read as they are today. */
const FIRST_WITH_WRITERS = 4;

export async function noteSendersOfOldLessons(pipeline: Pipeline): Promise<void> {
  const { records, notify } = pipeline;
  const [noted = 0, versions] = await Promise.all([
    records.getMeta("sendersNoted"),
    records.getMeta("versions"),
  ]);
  if (Math.max(Number(noted), versions?.tokeniser ?? TOKENISER_VERSION) >= FIRST_WITH_WRITERS) return;
  const folders = await loadFolderMap(pipeline);
  for (const label of LABELS) {
    const ids = folders.all
      .map(({ id }) => id)
      .filter((id) => (label === "junk" ? folders.isJunk(id) : folders.isForKeeping(id)));
    for (const id of ids) {
      // One folder that cannot be listed must not keep the others out of the record.
      const listed = await newestMailIn(pipeline, id)
        .then((mail) => mail.take(FIRST_RUN_LIMITS[label] / ids.length, -Infinity))
        .catch(() => []);
      if (listed.length === 0) continue;
      const items = listed.map((message) => ({ message }));
      for await (const batch of readInBatches(pipeline, items, analyseOptions(records), {
        batchSize: AT_A_TIME,
      }))
        await records.filter.noteSenders(analysesOf(batch));
    }
  }
  await records.putMeta("sendersNoted", TOKENISER_VERSION);
  notify.changed("database");
}
