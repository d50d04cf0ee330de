// Deals with one batch of a folder's arrivals. The slow part, finding and reading them, takes no turn.
import { type Failure, failureOf } from "../../engine/chaff-error";
import type { Arrival } from "../../store/mail-state/rows";
import { Mutex } from "../../store/mutex";
import type { Store } from "../../store/store";
import { byId, locate } from "../../thunderbird/messages/locate";
import type { Message } from "../../thunderbird/messages/message";
import { isOverdue } from "../../thunderbird/time-limit";
import { loadFolderMap } from "../folder-map";
import { filterMessages } from "../new-mail/filter";
import { notifyOf } from "../new-mail/notifications";
import { analyseOptions, type Read, readAll } from "../reading/read-messages";
import { runInOrder } from "../runtime/tasks";
import { findReturns } from "./moved-back";
import { learnFromOtherProgramsSoon } from "./other-programs";
import { noteReturns } from "./unexplained-moves";

const FIRST_RETRY_MS = 15_000;
const LONGEST_RETRY_MS = 3_600_000;
/** About a week of hourly attempts. */
const MAX_ATTEMPTS = 175;

type Present = Read<{ message: Message }> & { arrival: Arrival };

const batches = new Mutex();

/** Only one batch at a time waits for the turn, so that the user's click is behind one at most. */
function inBatchTurn(task: () => Promise<void>): Promise<void> {
  return batches.run(() => runInOrder(task));
}

export async function filterBatch(store: Store, due: readonly Arrival[]): Promise<void> {
  const { database } = store;
  try {
    const located = await locate(due.map(({ message }) => message));
    const distinct = [...new Map(located.flatMap((each) => (each ? [[each.id, each]] : []))).values()];
    const reads = await readAll(distinct, analyseOptions(store));
    const readOf = new Map(reads.map((read) => [read.message.id, read]));
    await inBatchTurn(async () => {
      if (store.settings.paused) return;
      // Meanwhile the user may have moved or marked any of them.
      const queued = await database.arrivals.bulkGet(due.map(({ id }) => id));
      const current = await Promise.all(located.map((message) => message && byId(message)));
      const lapsed = queued.flatMap((arrival, index) => (arrival && !current[index] ? arrival : []));
      await settleLapsed(store, lapsed);
      const present = queued.flatMap((arrival, index): Present[] => {
        const message = current[index];
        const read = message && readOf.get(message.id);
        return arrival && read && readOf.delete(message.id) ? [{ ...read, message, arrival }] : [];
      });
      const again = await filterPresent(store, present);
      await database.atomically(async () => {
        await database.arrivals.bulkDelete(due.filter((_, index) => current[index]).map(({ id }) => id));
        await database.arrivals.bulkPut(again);
      });
    });
  } catch (error) {
    // One folder that does not answer must not stand in the way of the others.
    if (isOverdue(error)) await runInOrder(() => postponeAll(store, due, failureOf(error)));
    throw error;
  }
}

/** Returns the arrivals that must be tried again. */
async function filterPresent(store: Store, present: readonly Present[]): Promise<Arrival[]> {
  const folderId = present[0]?.message.folderId;
  if (folderId === undefined) return [];
  const folders = await loadFolderMap(store);
  for (const { arrival, message } of present) await store.folders.recordNewSubject(arrival.message, message);
  const returns = await findReturns(store, folders, folderId, present);
  await noteReturns(
    store,
    returns.filter((each) => each !== null),
  );
  if (returns.some((each) => each?.inJunk)) learnFromOtherProgramsSoon();
  const fresh = present.filter((_, index) => !returns[index]);
  if (fresh.length === 0) return [];

  let recorded: Arrival[] = [];
  const { failures } = await filterMessages(store, fresh, {
    historyIds: fresh.map(({ arrival }) => arrival.historyId),
    onRecord: (historyIds) => {
      recorded = fresh.map(({ arrival }, index) => ({ ...arrival, historyId: historyIds[index] ?? null }));
      return store.database.arrivals.bulkPut(recorded);
    },
  });
  // Thunderbird does not announce all new mail.
  for (const { message, arrival } of fresh) if (arrival.attempts === 0) notifyOf(message);
  return recorded.flatMap((arrival, index) => postponed(arrival, failures[index]));
}

function postponed(arrival: Arrival, failure: Failure | null | undefined): Arrival[] {
  if (!failure || failure.code === "moveCopied" || arrival.attempts >= MAX_ATTEMPTS) return [];
  const wait = Math.min(FIRST_RETRY_MS * 2 ** arrival.attempts, LONGEST_RETRY_MS);
  return [{ ...arrival, attempts: arrival.attempts + 1, retryAt: Date.now() + wait }];
}

async function postponeAll({ database }: Store, due: readonly Arrival[], failure: Failure): Promise<void> {
  await database.atomically(async () => {
    const queued = await database.arrivals.bulkGet(due.map(({ id }) => id));
    await database.arrivals.bulkDelete(due.map(({ id }) => id));
    await database.arrivals.bulkPut(
      queued.flatMap((arrival) => (arrival ? postponed(arrival, failure) : [])),
    );
  });
}

/**
 * Those that are there after all stay queued. The rest have left their folder, and if only Thunderbird's
 * index lost them in a crash, they will arrive anew.
 */
async function settleLapsed(store: Store, lapsed: readonly Arrival[]): Promise<void> {
  if (lapsed.length === 0) return;
  const located = await locate(lapsed.map(({ message }) => message));
  const gone = lapsed.filter((_, index) => !located[index]);
  await store.database.atomically(async () => {
    await store.database.arrivals.bulkDelete(gone.map(({ id }) => id));
    for (const [folderId, group] of Map.groupBy(gone, ({ message }) => message.folderId)) {
      await store.folders.remove(
        folderId,
        group.map(({ message }) => message),
        false,
      );
    }
    const rows = await store.history.get(gone.flatMap(({ historyId }) => historyId ?? []));
    await store.history.put(rows.flatMap((row) => (row ? { ...row, problem: null } : [])));
  });
}
