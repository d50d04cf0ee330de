// What Chaff learns without being asked. It takes no turn, and its reading stands still for new mail.

import { LABELS } from "../../engine/decision/verdict";
import { DAY_MS } from "../../engine/time";
import { TOKENISER_VERSION } from "../../engine/tokens/token-hash";
import { FIRST_RUN_LIMITS } from "../../engine/training/choice";
import { loadFolderMap } from "../common/folder-map";
import { isBusy } from "../common/job";
import { newestMailIn } from "../common/list-mail";
import { analysesOf, readInBatches } from "../common/read-messages";
import { endOfFlood, soon } from "../common/tasks";
import { keepInBounds } from "../common/upkeep";
import { analyseOptions } from "../filtering/decision-context";
import { rateAgainSoon } from "../filtering/follow-up";
import type { Pipeline } from "../pipeline";
import type { Records } from "../records";
import { closeQuestionsSoon } from "../review/answered-elsewhere";
import { learnFromPlaces, placedMail } from "./fates";
import { noteSentMail } from "./sent-mail";

const GATHER_MS = 3000;

/** A reply from the phone ends a question, and shows only in the Sent folder. */
const WHILE_ASKING_MS = DAY_MS / 6;

const AT_A_TIME = 200;
/** The tokeniser since which senders are read as they are today. */
const FIRST_WITH_WRITERS = 4;

export function learnQuietly(pipeline: Pipeline, { isStartUp = false } = {}): Promise<void> {
  return whenFree(pipeline, async () => {
    await fetchDaily(pipeline, isStartUp, await isAsking(pipeline.records));
    await noteSendersOfOldLessons(pipeline);
    await noteReplies(pipeline);
    await learnFromMail(pipeline);
  });
}

/** Takes the id of any folder whose counts have changed. A junk folder may just have been fetched after weeks. */
export const learnQuietlySoon = soon<string>(GATHER_MS, learnFromChanged, endOfFlood);

function learnFromChanged(pipeline: Pipeline, folderIds: readonly string[]): Promise<void> {
  return whenFree(pipeline, async () => {
    const folders = await loadFolderMap(pipeline);
    if (folders.sentIds.some((id) => folderIds.includes(id))) await noteReplies(pipeline);
    if (!learns(pipeline.records)) return;
    for (const id of new Set(folderIds.filter((each) => folders.isJunk(each))))
      if ((await placedMail(pipeline, id)).some(({ fate }) => fate)) return learnFromMail(pipeline);
  });
}

function whenFree(pipeline: Pipeline, pass: () => Promise<void>): Promise<void> {
  return pipeline.locks.run("quiet learning", async () => {
    if (await isFree(pipeline)) await pass();
  });
}

async function isFree(pipeline: Pipeline): Promise<boolean> {
  const { records } = pipeline;
  if (records.settings.paused || isBusy(pipeline)) return false;
  return records.filter.ready || isAsking(records);
}

async function isAsking({ history }: Records): Promise<boolean> {
  return (await history.count("waiting")) > 0;
}

/** Until the user has trained it, Chaff could not doubt a label. */
function learns({ filter, settings }: Records): boolean {
  return filter.ready && settings.learnQuietly;
}

async function noteReplies(pipeline: Pipeline): Promise<void> {
  await noteSentMail(pipeline);
  closeQuestionsSoon(pipeline);
}

async function learnFromMail(pipeline: Pipeline): Promise<void> {
  const { records, notify } = pipeline;
  const mayGoOn = async (): Promise<boolean> => learns(records) && isFree(pipeline);
  if (!learns(records) || (await learnFromPlaces(pipeline, { mayGoOn })) === 0) return;
  notify.changed("database");
  rateAgainSoon(pipeline);
  await keepInBounds(pipeline);
}

/**
 * Thunderbird fetches a server's junk folder only when it is shown, and many people never look there.
 * That takes a tab for a few seconds, so it waits for a start-up, or for the user to be in another program.
 */
async function fetchDaily(pipeline: Pipeline, isStartUp: boolean, isAsking: boolean): Promise<void> {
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

/** Lessons from earlier versions name no sender, or take a carrier for one. Their mail is read again, once. */
async function noteSendersOfOldLessons(pipeline: Pipeline): Promise<void> {
  const { records, notify } = pipeline;
  const [noted = 0, versions] = await Promise.all([
    records.getMeta("sendersNoted"),
    records.getMeta("versions"),
  ]);
  if (Math.max(noted, versions?.tokeniser ?? TOKENISER_VERSION) >= FIRST_WITH_WRITERS) return;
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
