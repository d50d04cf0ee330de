// Works off the arrivals. One leaves them only when it is dealt with, so a crash loses none.

import { loadFolderMap } from "../common/folder-map";
import { aheadOfJobs, unattended, unattendedInTurn } from "../common/tasks";
import { scheduleUpkeep } from "../common/upkeep";
import type { Clock, Pipeline } from "../pipeline";
import type { Arrival } from "../rows";
import { filterBatch } from "./batch";
import { dismissGoneFolders } from "./configured-folders";

/** Small enough that the user's own click never waits long for its turn. */
const BATCH_SIZE = 100;
/** For each folder, so that a message that stalls holds up only its batch, and a server only its folders. */
const MOST_BATCHES = 3;
const AFTER_FAILURE_MS = 60_000;

export function filterArrivals(pipeline: Pipeline): Promise<void> {
  const { records, clock } = pipeline;
  return unattended(pipeline, async () => {
    await Promise.all((await loadFolderMap(pipeline)).watched.map(({ id }) => workOff(pipeline, id)));
    const next = await records.arrivals.nextRetryAt();
    if (next === undefined || records.settings.paused) return;
    if (pipeline.batchesUnderWay.size === 0 || next > clock.now()) await retryAt(clock, next);
  });
}

/** What it leaves is taken up as one of the batches under way ends. */
async function workOff(pipeline: Pipeline, folderId: string): Promise<void> {
  const { records, clock, notify } = pipeline;
  while (!records.settings.paused) {
    if (underWayIn(pipeline, folderId).length >= MOST_BATCHES) return;
    const due = await records.arrivals.due(folderId, clock.now(), MOST_BATCHES * BATCH_SIZE);
    // Another call may have begun a batch meanwhile.
    const others = underWayIn(pipeline, folderId);
    const taken = new Set(others.flat().map(({ id }) => id));
    const batch = due.filter(({ id }) => !taken.has(id)).slice(0, BATCH_SIZE);
    if (batch.length === 0 || others.length >= MOST_BATCHES) return;
    pipeline.batchesUnderWay.add(batch);
    try {
      await retryingLater(
        clock,
        aheadOfJobs(pipeline, () => filterBatch(pipeline, batch)),
      );
    } finally {
      pipeline.batchesUnderWay.delete(batch);
    }
    await notify.filtered();
    scheduleUpkeep(pipeline);
  }
}

function underWayIn(pipeline: Pipeline, folderId: string): (readonly Arrival[])[] {
  return [...pipeline.batchesUnderWay].filter(([first]) => first?.message.folderId === folderId);
}

/** If the work fails, all folders are checked and their arrivals worked off a while later. */
export function retryingLater(clock: Clock, work: Promise<void>): Promise<void> {
  return work.catch(async (error: unknown) => {
    await retryAt(clock, clock.now() + AFTER_FAILURE_MS);
    throw error;
  });
}

async function retryAt(clock: Clock, time: number): Promise<void> {
  const when = Math.max(time, clock.now() + 1000);
  const set = await clock.alarmTime("retry");
  if (set === undefined || set > when || set < clock.now()) await clock.setAlarm("retry", when);
}

/** For when something has changed that a failed message may have waited for. */
export async function retryNow(pipeline: Pipeline): Promise<void> {
  await unattendedInTurn(pipeline, (turn) => turn.records.arrivals.retryAllNow());
  await filterArrivals(pipeline);
}

export async function dismissProblems(pipeline: Pipeline): Promise<void> {
  const { records, notify } = pipeline;
  await dismissGoneFolders(pipeline);
  await records.atomically(async () => {
    await records.arrivals.dropFailed();
    const ids = await records.history.ids({ show: "problems", search: "" });
    await records.history.edit(ids, () => ({ problem: null }));
  });
  notify.changed("history");
}
