// Works off the arrivals. One leaves the queue only when it is dealt with, so a crash loses none.

import browser from "webextension-polyfill";
import type { Arrival } from "../../store/mail-state/rows";
import type { Store } from "../../store/store";
import { loadFolderMap } from "../folder-map";
import { broadcastChange } from "../runtime/changes";
import { aheadOfJobs } from "../runtime/new-mail-first";
import { getSession, setSession } from "../runtime/session";
import { unattended, unattendedInOrder } from "../runtime/tasks";
import { scheduleUpkeep } from "../runtime/upkeep";
import { filterBatch } from "./batch";
import { dismissGoneFolders } from "./configured-folders";

export const RETRY_ALARM = "retry";

/** Small enough that the user's own click never waits long for its turn. */
const BATCH_SIZE = 100;
/** For each folder, so that a message that stalls holds up only its batch, and a server only its folders. */
const MOST_BATCHES = 3;
const AFTER_FAILURE_MS = 60_000;

const underWay = new Set<readonly Arrival[]>();

export function filterArrivals(): Promise<void> {
  return unattended(async (store) => {
    await Promise.all((await loadFolderMap(store)).watched.map(({ id }) => workOff(store, id)));
    const next = await store.arrivals.nextRetryAt();
    if (next === undefined || store.settings.paused) return;
    if (underWay.size === 0 || next > Date.now()) await retryAt(next);
  });
}

/** What it leaves is taken up as one of the batches under way ends. */
async function workOff(store: Store, folderId: string): Promise<void> {
  while (!store.settings.paused) {
    if (underWayIn(folderId).length >= MOST_BATCHES) return;
    const due = await store.arrivals.due(folderId, Date.now(), MOST_BATCHES * BATCH_SIZE);
    // Another call may have begun a batch meanwhile.
    const others = underWayIn(folderId);
    const taken = new Set(others.flat().map(({ id }) => id));
    const batch = due.filter(({ id }) => !taken.has(id)).slice(0, BATCH_SIZE);
    if (batch.length === 0 || others.length >= MOST_BATCHES) return;
    underWay.add(batch);
    try {
      await retryingLater(aheadOfJobs(() => filterBatch(store, batch)));
    } finally {
      underWay.delete(batch);
    }
    await clearStoreTrouble();
    scheduleUpkeep();
  }
}

function underWayIn(folderId: string): (readonly Arrival[])[] {
  return [...underWay].filter(([first]) => first?.message.folderId === folderId);
}

/** If the work fails, all folders are checked and their queues worked off a while later. */
export function retryingLater(work: Promise<void>): Promise<void> {
  return work.catch(async (error: unknown) => {
    await retryAt(Date.now() + AFTER_FAILURE_MS);
    throw error;
  });
}

async function retryAt(time: number): Promise<void> {
  const when = Math.max(time, Date.now() + 1000);
  const set = await browser.alarms.get(RETRY_ALARM);
  if (!set || set.scheduledTime > when || set.scheduledTime < Date.now())
    await browser.alarms.create(RETRY_ALARM, { when });
}

/** For when something has changed that a failed message may have waited for. */
export async function retryNow(): Promise<void> {
  await unattendedInOrder((store) => store.arrivals.retryAllNow());
  await filterArrivals();
}

export async function dismissProblems(store: Store): Promise<void> {
  await setSession("lastFailure", null);
  await dismissGoneFolders(store);
  await store.database.atomically(async () => {
    await store.arrivals.dropFailed();
    const ids = await store.history.ids({ show: "problems", search: "" });
    await store.history.edit(ids, () => ({ problem: null }));
  });
  broadcastChange("history");
}

/** The database has just worked. */
async function clearStoreTrouble(): Promise<void> {
  const code = (await getSession("lastFailure"))?.code;
  if (code !== "storeFailed" && code !== "storeFull") return;
  await setSession("lastFailure", null);
  broadcastChange();
}
