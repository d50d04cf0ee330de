// What Chaff learns without being asked. It takes no turn, and its reading stands still for new mail.

import { junkLessonId } from "../../engine/lessons/lesson";
import type { Analysis } from "../../engine/tokens/analysis";
import { QUIET_BATCH } from "../../engine/training/quiet";
import { Mutex } from "../../store/mutex";
import type { Store } from "../../store/store";
import { readableWordsOf } from "../../store/training/words";
import { loadFolderMap } from "../folder-map";
import { currentJob } from "../jobs/job";
import { closeQuestionsSoon } from "../queue/answered-elsewhere";
import { analyseOptions, analysesOf, readInBatches } from "../reading/read-messages";
import { broadcastChange } from "../runtime/changes";
import { endOfFlood } from "../runtime/flood";
import { soon } from "../runtime/tasks";
import { keepInBounds } from "../runtime/upkeep";
import { settleSoon } from "../settling/settle";
import { blockedAmong } from "../training/blocked-mail";
import { noteSentMail } from "../training/sent-mail";
import { fetchDaily } from "./fetch-daily";
import { noteSendersOfOldLessons } from "./old-lessons";
import { noteExamined, settledMail } from "./settled-mail";

/** The rest waits for the next pass. */
const MOST_READ = 500;
const SETTLE_MS = 3000;

export const QUIET_ALARM = "quiet";
export const QUIET_EVERY_MINUTES = 6 * 60;

const passes = new Mutex();

export function learnQuietly(store: Store, { isStartUp = false } = {}): Promise<void> {
  return whenFree(store, async () => {
    await fetchDaily(store, isStartUp, await isAsking(store));
    await noteSendersOfOldLessons(store);
    await noteReplies(store);
    await learnFromPlaces(store);
  });
}

/** Takes the id of any folder whose counts have changed. A junk folder may just have been fetched after weeks. */
export const learnQuietlySoon = soon<string>(SETTLE_MS, learnFromChanged, endOfFlood);

function learnFromChanged(store: Store, folderIds: readonly string[]): Promise<void> {
  return whenFree(store, async () => {
    const folders = await loadFolderMap(store);
    if (folders.sentIds.some((id) => folderIds.includes(id))) await noteReplies(store);
    if (!learns(store)) return;
    for (const id of new Set(folderIds.filter((each) => folders.isJunk(each))))
      if ((await settledMail(store, id)).some(({ fate }) => fate)) return learnFromPlaces(store);
  });
}

function whenFree(store: Store, pass: () => Promise<void>): Promise<void> {
  return passes.run(async () => {
    if (await isFree(store)) await pass();
  });
}

async function isFree(store: Store): Promise<boolean> {
  if (store.settings.paused || (await currentJob())?.state === "running") return false;
  return store.ready || isAsking(store);
}

async function isAsking({ history }: Store): Promise<boolean> {
  return (await history.count("waiting")) > 0;
}

/** Until the user has trained it, Chaff could not doubt a label. */
function learns({ ready, settings }: Store): boolean {
  return ready && settings.learnQuietly;
}

async function noteReplies(store: Store): Promise<void> {
  await noteSentMail(store);
  closeQuestionsSoon();
}

async function learnFromPlaces(store: Store): Promise<void> {
  if (!learns(store)) return;
  const settled = await settledMail(store);
  await store.database.atomically(() =>
    noteExamined(
      store,
      settled.filter(({ fate }) => !fate),
    ),
  );
  const due = settled.filter(({ fate }) => fate).slice(-MOST_READ);
  if (due.length === 0) return;
  let learned = 0;
  const options = analyseOptions(store, store.settings.keepWords);
  for await (const batch of readInBatches(due, options, { batchSize: QUIET_BATCH })) {
    if (!learns(store) || !(await isFree(store))) break;
    const read = batch.flatMap((each) => (each.analysis && each.fate ? { ...each, fate: each.fate } : []));
    const blocked = await blockedAmong(store, analysesOf(read.filter(({ fate }) => fate !== "kept")));
    const labelled = read.filter(({ analysis }) => !blocked.has(analysis.identity));
    learned += await store.filter.learnQuietly(labelled, () => noteExamined(store, read));
    if (options.named) await keepWordsOf(store, analysesOf(read));
  }
  if (learned === 0) return;
  broadcastChange("database");
  settleSoon();
  await keepInBounds(store);
}

async function keepWordsOf(store: Store, analyses: readonly Analysis[]): Promise<void> {
  const lessons = await store.lessons.find(analyses.map(junkLessonId));
  await store.words.add(analyses.filter((_, index) => lessons[index]?.weight).flatMap(readableWordsOf));
}
