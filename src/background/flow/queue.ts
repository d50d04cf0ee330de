// Works off the arrivals. One leaves the queue only when it is dealt with, so a crash loses none.
import browser from "webextension-polyfill";
import type { Failure } from "../../engine/chaff-error";
import type { Arrival } from "../../store/arrivals";
import type { Store } from "../../store/store";
import { locate } from "../../thunderbird/locate";
import { announce } from "../changes";
import { recall, remember } from "../session";
import { inTurn, unattended, withStore } from "../tasks";
import { tidyUp } from "../upkeep";
import { filterMessages } from "./filter";

export const RETRY_ALARM = "retry";

/** Small enough that the user's own click never waits long for its turn. */
const BATCH_SIZE = 100;
const FIRST_RETRY_MS = 15_000;
const LONGEST_RETRY_MS = 3_600_000;
/** About a week of hourly attempts. */
const MAX_ATTEMPTS = 175;

export function filterArrivals(): Promise<void> {
  return unattended(
    withStore(async (store) => {
      // Set first, so that it also stands if the database fails below.
      if (
        await store.arrivals.due(Date.now(), 1).then(({ length }) => length > 0 && !store.settings.paused)
      ) {
        await retryAt(Date.now() + 4 * FIRST_RETRY_MS);
        while (await inTurn(filterBatch));
        await clearStoreTrouble();
        tidyUp();
      }
      const next = store.settings.paused ? undefined : await store.arrivals.nextRetryAt();
      await (next === undefined ? browser.alarms.clear(RETRY_ALARM) : retryAt(next));
    }),
  );
}

export async function retryAt(time: number): Promise<void> {
  await browser.alarms.create(RETRY_ALARM, { when: Math.max(time, Date.now() + 1000) });
}

/** For when something has changed that a failed message may have waited for. */
export async function retryNow(): Promise<void> {
  await unattended(inTurn((store) => store.arrivals.retryAllNow()));
  await filterArrivals();
}

export async function dismissProblems(store: Store): Promise<void> {
  await remember("trouble", null);
  announce("history");
  await store.database.atomically(async () => {
    await store.arrivals.dropFailed();
    await store.history.put(
      (await store.history.inView("problems")).map((row) => ({ ...row, problem: null })),
    );
  });
}

async function filterBatch(store: Store): Promise<boolean> {
  const { database } = store;
  const due = store.settings.paused ? [] : await store.arrivals.due(Date.now(), BATCH_SIZE);
  if (due.length === 0) return false;

  const located = await locate(due.map(({ message }) => message));
  const isFirst = (index: number): boolean =>
    located.findIndex((each) => each?.id === located[index]?.id) === index;
  const present = due.flatMap((arrival, index) => {
    const message = located[index];
    return message && isFirst(index) ? { ...arrival, message } : [];
  });
  await forget(
    store,
    due.filter((_, index) => !located[index]),
  );

  let recorded: Arrival[] = [];
  const { failures } = await filterMessages(
    store,
    present.map(({ message }) => message),
    {
      historyIds: present.map(({ historyId }) => historyId),
      onRecord: (historyIds) => {
        const byId = new Map(due.map((arrival) => [arrival.id, arrival]));
        recorded = present.map(({ id }, index) => ({
          ...(byId.get(id) as Arrival),
          historyId: historyIds[index] ?? null,
        }));
        return database.arrivals.bulkPut(recorded);
      },
    },
  );
  await database.atomically(async () => {
    await database.arrivals.bulkDelete(due.map(({ id }) => id));
    await database.arrivals.bulkPut(
      recorded.flatMap((arrival, index) => postponed(arrival, failures[index])),
    );
  });
  return true;
}

function postponed(arrival: Arrival, failure: Failure | null | undefined): Arrival[] {
  if (!failure || arrival.attempts >= MAX_ATTEMPTS) return [];
  const wait = Math.min(FIRST_RETRY_MS * 2 ** arrival.attempts, LONGEST_RETRY_MS);
  return [{ ...arrival, attempts: arrival.attempts + 1, retryAt: Date.now() + wait }];
}

/** These have left their folder. If only Thunderbird's index lost them in a crash, they will arrive anew. */
async function forget(store: Store, gone: readonly Arrival[]): Promise<void> {
  if (gone.length === 0) return;
  await store.database.atomically(async () => {
    for (const { message } of gone) await store.arrivals.remove(message.folderId, [message]);
    const rows = await store.history.get(gone.flatMap(({ historyId }) => historyId ?? []));
    await store.history.put(rows.flatMap((row) => (row ? { ...row, problem: null } : [])));
  });
}

async function clearStoreTrouble(): Promise<void> {
  if (!(await recall("trouble"))?.code.startsWith("store")) return;
  await remember("trouble", null);
  announce();
}
