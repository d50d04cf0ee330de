// Works off the arrivals. One leaves the queue only when it is dealt with, so a crash loses none.

import browser from "webextension-polyfill";
import type { Store } from "../../store/store";
import { loadFolderMap } from "../folder-map";
import { broadcastChange } from "../runtime/changes";
import { aheadOfJobs } from "../runtime/new-mail-first";
import { getSession, setSession } from "../runtime/session";
import { reportingErrors, runInOrder, withStore } from "../runtime/tasks";
import { scheduleUpkeep } from "../runtime/upkeep";
import { filterBatch } from "./batch";
import { dismissGoneFolders } from "./configured-folders";

export const RETRY_ALARM = "retry";

/** Small enough that the user's own click never waits long for its turn. */
const BATCH_SIZE = 100;
/** For each folder, so that a message that stalls holds up only its batch, and a server only its folders. */
const MOST_WORKERS = 3;
const AFTER_FAILURE_MS = 60_000;

interface Lane {
  workers: number;
  /** The ids of the arrivals that a worker has. */
  taken: Set<number>;
  /** Counts the calls, so that the last worker to stop can tell that it was called again. */
  calls: number;
}

const lanes = new Map<string, Lane>();

export function filterArrivals(): Promise<void> {
  return reportingErrors(
    withStore(async (store) => {
      await Promise.all((await loadFolderMap(store)).watched.map(({ id }) => workOff(store, id)));
      const next = await store.arrivals.nextRetryAt();
      const isIdle = [...lanes.values()].every(({ workers }) => workers === 0);
      if (next !== undefined && !store.settings.paused && (isIdle || next > Date.now())) await retryAt(next);
    }),
  );
}

async function workOff(store: Store, folderId: string): Promise<void> {
  const lane = lanes.get(folderId) ?? { workers: 0, taken: new Set(), calls: 0 };
  lanes.set(folderId, lane);
  lane.calls++;
  if (lane.workers >= MOST_WORKERS) return;
  lane.workers++;
  try {
    while (await filterNext(store, folderId, lane));
  } finally {
    lane.workers--;
  }
}

export async function retryAt(time: number): Promise<void> {
  const when = Math.max(time, Date.now() + 1000);
  const set = await browser.alarms.get(RETRY_ALARM);
  if (!set || set.scheduledTime > when || set.scheduledTime < Date.now())
    await browser.alarms.create(RETRY_ALARM, { when });
}

/** For when something has changed that a failed message may have waited for. */
export async function retryNow(): Promise<void> {
  await reportingErrors(runInOrder((store) => store.arrivals.retryAllNow()));
  await filterArrivals();
}

export async function dismissProblems(store: Store): Promise<void> {
  await setSession("lastFailure", null);
  await dismissGoneFolders(store);
  await store.database.atomically(async () => {
    await store.arrivals.dropFailed();
    await store.history.put(
      (await store.history.inView("problems")).map((row) => ({ ...row, problem: null })),
    );
  });
  broadcastChange("history");
}

/** Returns whether there may be more to do. */
async function filterNext(store: Store, folderId: string, lane: Lane): Promise<boolean> {
  if (store.settings.paused) return false;
  const { taken, calls } = lane;
  const due = await store.arrivals.due(folderId, Date.now(), BATCH_SIZE, taken);
  const batch = due.filter(({ id }) => !taken.has(id));
  if (batch.length === 0) return due.length > 0 || lane.calls !== calls;
  for (const { id } of batch) taken.add(id);
  try {
    await aheadOfJobs(() => filterBatch(store, batch));
  } catch (error) {
    await retryAt(Date.now() + AFTER_FAILURE_MS);
    throw error;
  } finally {
    for (const { id } of batch) taken.delete(id);
  }
  await clearStoreTrouble();
  scheduleUpkeep();
  return true;
}

/** The database has just worked. */
async function clearStoreTrouble(): Promise<void> {
  const code = (await getSession("lastFailure"))?.code;
  if (code !== "storeFailed" && code !== "storeFull") return;
  await setSession("lastFailure", null);
  broadcastChange();
}
