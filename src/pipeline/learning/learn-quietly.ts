// What Chaff learns without being asked. It takes no turn, and its reading stands still for new mail.

import { loadFolderMap } from "../common/folder-map";
import { isBusy } from "../common/job";
import { endOfFlood, soon } from "../common/tasks";
import { keepInBounds } from "../common/upkeep";
import { settleSoon } from "../filtering/settle";
import type { Pipeline } from "../pipeline";
import type { Records } from "../records";
import { closeQuestionsSoon } from "../review/answered-elsewhere";
import { fetchDaily } from "./fetch-daily";
import { noteSendersOfOldLessons } from "./old-lessons";
import { noteSentMail } from "./sent-mail";
import { learnFromPlaces, settledMail } from "./settled-mail";

const SETTLE_MS = 3000;

export function learnQuietly(pipeline: Pipeline, { isStartUp = false } = {}): Promise<void> {
  return whenFree(pipeline, async () => {
    await fetchDaily(pipeline, isStartUp, await isAsking(pipeline.records));
    await noteSendersOfOldLessons(pipeline);
    await noteReplies(pipeline);
    await learnFromMail(pipeline);
  });
}

/** Takes the id of any folder whose counts have changed. A junk folder may just have been fetched after weeks. */
export const learnQuietlySoon = soon<string>(SETTLE_MS, learnFromChanged, endOfFlood);

function learnFromChanged(pipeline: Pipeline, folderIds: readonly string[]): Promise<void> {
  return whenFree(pipeline, async () => {
    const folders = await loadFolderMap(pipeline);
    if (folders.sentIds.some((id) => folderIds.includes(id))) await noteReplies(pipeline);
    if (!learns(pipeline.records)) return;
    for (const id of new Set(folderIds.filter((each) => folders.isJunk(each))))
      if ((await settledMail(pipeline, id)).some(({ fate }) => fate)) return learnFromMail(pipeline);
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
  const mayGoOn = async (): Promise<boolean> => learns(pipeline.records) && isFree(pipeline);
  if (!learns(pipeline.records) || (await learnFromPlaces(pipeline, mayGoOn)) === 0) return;
  pipeline.notify.changed("database");
  settleSoon(pipeline);
  await keepInBounds(pipeline);
}
