// Works off the arrivals. One leaves the queue only when it is dealt with, so a crash loses none.
import browser from "webextension-polyfill";
import type { Store } from "../../store/store";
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
/** So that a message or a server that stalls holds up only its own batch. */
const MOST_WORKERS = 3;
const AFTER_FAILURE_MS = 60_000;

/** The ids of the arrivals that a worker has. */
const taken = new Set<number>();
let workers = 0;
/** Counts the calls, so that the last worker to stop can tell that it was called again. */
let calls = 0;

export function filterArrivals(): Promise<void> {
  calls++;
  if (workers >= MOST_WORKERS) return Promise.resolve();
  workers++;
  return reportingErrors(
    withStore(async (store) => {
      while (await filterNext(store));
    }).finally(() => workers--),
  );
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
async function filterNext(store: Store): Promise<boolean> {
  if (store.settings.paused) return false;
  const callsBefore = calls;
  const due = await store.arrivals.due(Date.now(), BATCH_SIZE, taken);
  const free = due.filter(({ id }) => !taken.has(id));
  const batch = free.filter(({ message }) => message.folderId === free[0]?.message.folderId);
  if (batch.length === 0) {
    const next = taken.size === 0 ? await store.arrivals.nextRetryAt() : undefined;
    if (next !== undefined) await retryAt(next);
    return due.length > 0 || calls !== callsBefore;
  }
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
