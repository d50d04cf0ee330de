// Deals with one batch of a folder's arrivals. The slow part, finding and reading them, takes no turn.

import { type Failure, failureOf } from "../../engine/chaff-error";
import { refOf } from "../../engine/mail/message-ref";
import type { Identified } from "../../engine/trails/observations";
import { unseenRescuesAmong } from "../../engine/trails/unseen-rescues";
import type { Arrival } from "../../store/mail-state/rows";
import type { Store } from "../../store/store";
import { byId, locate } from "../../thunderbird/messages/locate";
import type { Message } from "../../thunderbird/messages/message";
import { isOverdue } from "../../thunderbird/time-limit";
import { loadFolderMap } from "../folder-map";
import { filterMessages } from "../new-mail/filter";
import { notifyOf } from "../new-mail/notifications";
import { identitiesOf, type MessageRead, readWithoutStalling } from "../reading/read-messages";
import { runInOrder } from "../runtime/tasks";
import { observe, ofKind } from "../trails/observe";
import { follow } from "./runner";

const FIRST_RETRY_MS = 15_000;
const LONGEST_RETRY_MS = 3_600_000;
/** About a week of hourly attempts. */
const MAX_ATTEMPTS = 175;

type Located = { arrival: Arrival; message?: Message };
type Present = MessageRead & { arrival: Arrival };

export async function filterBatch(store: Store, due: readonly Arrival[]): Promise<void> {
  let left: Located[] = due.map((arrival) => ({ arrival }));
  try {
    const located = await locate(due.map(({ message }) => message));
    left = due.map((arrival, index) => ({ arrival, message: located[index] ?? undefined }));
    const distinct = [...new Map(located.flatMap((each) => (each ? [[each.id, each]] : []))).values()];
    for await (const reads of readWithoutStalling(store, distinct)) {
      const readOf = new Map(reads.map((read) => [read.message.id, read]));
      const part = left.filter(({ message }) => !message || readOf.has(message.id));
      // The user's click goes first.
      await runInOrder(() => filterRead(store, part, readOf), false);
      left = left.filter((each) => !part.includes(each));
    }
  } catch (error) {
    const arrivals = left.map(({ arrival }) => arrival);
    const again = arrivals.flatMap((each) => postponed(each, failureOf(error)));
    // One folder that does not answer must not stand in the way of the others.
    if (isOverdue(error)) await runInOrder(() => requeue(store, arrivals, again));
    throw error;
  }
}

async function filterRead(
  store: Store,
  part: readonly Located[],
  readOf: Map<number, MessageRead>,
): Promise<void> {
  if (store.settings.paused) return;
  // Meanwhile the user may have moved or marked any of them.
  const queued = await store.database.arrivals.bulkGet(part.map(({ arrival }) => arrival.id));
  const current = await Promise.all(part.map(({ message }) => message && byId(message)));
  const lapsed = queued.flatMap((arrival, index) => (arrival && !current[index] ? arrival : []));
  await settleLapsed(store, lapsed);
  const present = queued.flatMap((arrival, index): Present[] => {
    const message = current[index];
    const read = message && readOf.get(message.id);
    return arrival && read && readOf.delete(message.id) ? [{ ...read, message, arrival }] : [];
  });
  const again = await filterPresent(store, present);
  const dealtWith = part.flatMap(({ arrival }, index) => (current[index] ? arrival : []));
  await requeue(store, dealtWith, again);
}

/** Returns the arrivals that must be tried again. */
async function filterPresent(store: Store, present: readonly Present[]): Promise<Arrival[]> {
  const commands = await follow(store, await identify(store, present));
  const judged = new Set(ofKind(commands, "judge").map(({ message }) => message));
  const fresh = present.filter(({ message }) => judged.has(message));
  if (fresh.length === 0) return [];

  let recorded: Arrival[] = [];
  const { failures } = await filterMessages(store, fresh, {
    maybeRescued: await unseenRescues(store, fresh),
    historyIds: fresh.map(({ arrival }) => arrival.historyId),
    onRecord: (historyIds) => {
      recorded = fresh.map(({ arrival }, index) => ({ ...arrival, historyId: historyIds[index] ?? null }));
      return store.database.arrivals.bulkUpdate(
        recorded.map(({ id, historyId }) => ({ key: id, changes: { historyId } })),
      );
    },
  });
  // Thunderbird does not announce all new mail.
  for (const { message, arrival } of fresh) if (arrival.attempts === 0) notifyOf(message);
  return recorded.flatMap((arrival, index) => postponed(arrival, failures[index]));
}

/** For arrivals in one folder. */
async function unseenRescues({ folders }: Store, fresh: readonly Present[]): Promise<Set<Message>> {
  const placed = fresh.flatMap(({ message, analysis, arrival: { position } }) =>
    analysis && position ? { message, delivery: analysis.delivery, position } : [],
  );
  const folder = placed[0] && (await folders.get(placed[0].message.folderId));
  if (!folder) return new Set();
  const { rescues, deliveries } = unseenRescuesAmong(placed, folder.deliveries);
  await folders.update(folder.folderId, { deliveries });
  return new Set(rescues.map(({ message }) => message));
}

async function identify(store: Store, present: readonly Present[]): Promise<Identified[]> {
  const folders = await loadFolderMap(store);
  const known = await store.history.byIdentity(identitiesOf(present));
  const observations: Identified[] = [];
  for (const [index, { arrival, message, analysis }] of present.entries()) {
    await store.folders.recordNewSubject(arrival.message, message);
    const rows =
      known[index]?.filter(({ place }) => folders.shareAccount(place.folderId, message.folderId)) ?? [];
    const isRetitled =
      rows.length > 0 && rows.every(({ place }) => place.fingerprint !== message.fingerprint);
    const ids = rows.map(({ id }) => id);
    if (isRetitled) await store.history.edit(ids, () => ({ place: refOf(message) }));
    observations.push({
      ...{ kind: "identified", message, identity: analysis?.identity ?? null },
      // An attempt that is repeated goes on, under whatever subject.
      ...{ isRetitled: isRetitled && arrival.historyId === null, atStartUp: arrival.atStartUp === true },
    });
  }
  return observations;
}

function postponed(arrival: Arrival, failure: Failure | null | undefined): Arrival[] {
  if (!failure || failure.code === "moveCopied" || arrival.attempts >= MAX_ATTEMPTS) return [];
  const wait = Math.min(FIRST_RETRY_MS * 2 ** arrival.attempts, LONGEST_RETRY_MS);
  return [{ ...arrival, attempts: arrival.attempts + 1, failedAt: Date.now(), retryAt: Date.now() + wait }];
}

/** Takes `done` off the queue, but for those to try `again`, unless the user has taken them in hand meanwhile. */
function requeue({ database }: Store, done: readonly Arrival[], again: readonly Arrival[]): Promise<void> {
  return database.atomically(async () => {
    const queued = await database.arrivals.bulkGet(again.map(({ id }) => id));
    await database.arrivals.bulkDelete(done.map(({ id }) => id));
    await database.arrivals.bulkPut(again.filter((_, index) => queued[index]));
  });
}

/** Those that are there after all stay queued. The rest have left their folder. */
async function settleLapsed(store: Store, lapsed: readonly Arrival[]): Promise<void> {
  if (lapsed.length === 0) return;
  const located = await locate(lapsed.map(({ message }) => message));
  const folders = await loadFolderMap(store);
  const gone = lapsed.filter((_, index) => !located[index]);
  const lost = gone.map(({ message }) => ({ kind: "vanished", message, wasLost: true }) as const);
  const historyIds = gone.flatMap(({ historyId }) => historyId ?? []);
  await store.database.atomically(async () => {
    await store.database.arrivals.bulkDelete(gone.map(({ id }) => id));
    await observe(store, folders, lost);
    await store.history.edit(historyIds, () => ({ problem: null }));
  });
}
