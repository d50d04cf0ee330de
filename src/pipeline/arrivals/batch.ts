// Deals with one batch of a folder's arrivals. The slow part, finding and reading them, takes no turn.

import { type Failure, failureOf } from "../../engine/chaff-error";
import { type Message, refOf } from "../../engine/mail/message-ref";
import type { Identified } from "../../engine/trails/observations";
import { unseenRescuesAmong } from "../../engine/trails/unseen-rescues";
import { loadFolderMap } from "../common/folder-map";
import { identitiesOf, type MessageRead, readWithoutStalling } from "../common/read-messages";
import { inTurn } from "../common/tasks";
import { filterMessages } from "../filtering/filter";
import { notifyOf } from "../filtering/notifications";
import { observe, ofKind } from "../filtering/observe";
import { isOverdue } from "../mail-host";
import type { Clock, InTurn, Pipeline } from "../pipeline";
import type { Records } from "../records";
import type { Arrival } from "../rows";
import { advanceTrails } from "./runner";

const FIRST_RETRY_MS = 15_000;
const LONGEST_RETRY_MS = 3_600_000;
/** About a week of hourly attempts. */
const MAX_ATTEMPTS = 175;

type Located = { arrival: Arrival; message?: Message };
type Present = MessageRead & { arrival: Arrival };

export async function filterBatch(pipeline: Pipeline, due: readonly Arrival[]): Promise<void> {
  const { mail, records, clock } = pipeline;
  let left: Located[] = due.map((arrival) => ({ arrival }));
  try {
    const located = await mail.locate(due.map(({ message }) => message));
    left = due.map((arrival, index) => ({ arrival, message: located[index] ?? undefined }));
    const distinct = [...new Map(located.flatMap((each) => (each ? [[each.id, each]] : []))).values()];
    for await (const reads of readWithoutStalling(pipeline, distinct)) {
      const readOf = new Map(reads.map((read) => [read.message.id, read]));
      const part = left.filter(({ message }) => !message || readOf.has(message.id));
      // The user's click goes first.
      await inTurn(pipeline, (turn) => filterRead(turn, part, readOf), false);
      left = left.filter((each) => !part.includes(each));
    }
  } catch (error) {
    const arrivals = left.map(({ arrival }) => arrival);
    const again = arrivals.flatMap((each) => postponed(clock, each, failureOf(error)));
    // One folder that does not answer must not stand in the way of the others.
    if (isOverdue(error)) await inTurn(pipeline, (_turn) => finishArrivals(records, arrivals, again));
    throw error;
  }
}

async function filterRead(
  pipeline: InTurn,
  part: readonly Located[],
  readOf: Map<number, MessageRead>,
): Promise<void> {
  const { mail, records } = pipeline;
  if (records.settings.paused) return;
  // Meanwhile the user may have moved or marked any of them.
  const waiting = await records.arrivals.get(part.map(({ arrival }) => arrival.id));
  const current = await Promise.all(part.map(({ message }) => message && mail.byId(message)));
  const lapsed = waiting.flatMap((arrival, index) => (arrival && !current[index] ? arrival : []));
  await dropLapsed(pipeline, lapsed);
  const present = waiting.flatMap((arrival, index): Present[] => {
    const message = current[index];
    const read = message && readOf.get(message.id);
    return arrival && read && readOf.delete(message.id) ? [{ ...read, message, arrival }] : [];
  });
  const again = await filterPresent(pipeline, present);
  const dealtWith = part.flatMap(({ arrival }, index) => (current[index] ? arrival : []));
  await finishArrivals(records, dealtWith, again);
}

/** Returns the arrivals that must be tried again. */
async function filterPresent(pipeline: InTurn, present: readonly Present[]): Promise<Arrival[]> {
  const { records, clock } = pipeline;
  const commands = await advanceTrails(pipeline, await identify(pipeline, present));
  const judged = new Set(ofKind(commands, "judge").map(({ message }) => message));
  const fresh = present.filter(({ message }) => judged.has(message));
  if (fresh.length === 0) return [];

  let recorded: Arrival[] = [];
  const { failures } = await filterMessages(pipeline, fresh, {
    maybeRescued: await unseenRescues(records, fresh),
    historyIds: fresh.map(({ arrival }) => arrival.historyId),
    onRecord: (historyIds) => {
      recorded = fresh.map(({ arrival }, index) => ({ ...arrival, historyId: historyIds[index] ?? null }));
      return records.arrivals.noteRows(recorded);
    },
  });
  // Thunderbird does not announce all new mail.
  for (const { message, arrival } of fresh) if (arrival.attempts === 0) notifyOf(pipeline, message);
  return recorded.flatMap((arrival, index) => postponed(clock, arrival, failures[index]));
}

/** For arrivals in one folder. */
async function unseenRescues({ folders }: Records, fresh: readonly Present[]): Promise<Set<Message>> {
  const placed = fresh.flatMap(({ message, analysis, arrival: { position } }) =>
    analysis && position ? { message, delivery: analysis.delivery, position } : [],
  );
  const folder = placed[0] && (await folders.get(placed[0].message.folderId));
  if (!folder) return new Set();
  const { rescues, deliveries } = unseenRescuesAmong(placed, folder.deliveries);
  await folders.update(folder.folderId, { deliveries });
  return new Set(rescues.map(({ message }) => message));
}

async function identify(pipeline: Pipeline, present: readonly Present[]): Promise<Identified[]> {
  const { records } = pipeline;
  const folders = await loadFolderMap(pipeline);
  const known = await records.history.byIdentity(identitiesOf(present));
  const observations: Identified[] = [];
  for (const [index, { arrival, message, analysis }] of present.entries()) {
    await records.folders.recordNewSubject(arrival.message, message);
    const rows =
      known[index]?.filter(({ place }) => folders.shareAccount(place.folderId, message.folderId)) ?? [];
    const isRetitled =
      rows.length > 0 && rows.every(({ place }) => place.fingerprint !== message.fingerprint);
    const ids = rows.map(({ id }) => id);
    if (isRetitled) await records.history.edit(ids, () => ({ place: refOf(message) }));
    observations.push({
      ...{ kind: "identified", message, identity: analysis?.identity ?? null },
      // An attempt that is repeated goes on, under whatever subject.
      ...{ isRetitled: isRetitled && arrival.historyId === null, atStartUp: arrival.atStartUp === true },
    });
  }
  return observations;
}

function postponed(clock: Clock, arrival: Arrival, failure: Failure | null | undefined): Arrival[] {
  if (!failure || failure.code === "moveCopied" || arrival.attempts >= MAX_ATTEMPTS) return [];
  const wait = Math.min(FIRST_RETRY_MS * 2 ** arrival.attempts, LONGEST_RETRY_MS);
  return [{ ...arrival, attempts: arrival.attempts + 1, failedAt: clock.now(), retryAt: clock.now() + wait }];
}

/** Takes `done` off the arrivals, but for those to try `again`, unless the user has taken them in hand meanwhile. */
function finishArrivals(
  records: Records,
  done: readonly Arrival[],
  again: readonly Arrival[],
): Promise<void> {
  return records.atomically(async () => {
    const waiting = await records.arrivals.get(again.map(({ id }) => id));
    await records.arrivals.delete(done.map(({ id }) => id));
    await records.arrivals.put(again.filter((_, index) => waiting[index]));
  });
}

/** Those that are there after all still wait. The rest have left their folder. */
async function dropLapsed(pipeline: InTurn, lapsed: readonly Arrival[]): Promise<void> {
  const { mail, records } = pipeline;
  if (lapsed.length === 0) return;
  const located = await mail.locate(lapsed.map(({ message }) => message));
  const folders = await loadFolderMap(pipeline);
  const gone = lapsed.filter((_, index) => !located[index]);
  const lost = gone.map(({ message }) => ({ kind: "vanished", message, wasLost: true }) as const);
  const historyIds = gone.flatMap(({ historyId }) => historyId ?? []);
  await records.atomically(async () => {
    await records.arrivals.delete(gone.map(({ id }) => id));
    await observe(pipeline, folders, lost);
    await records.history.edit(historyIds, () => ({ problem: null }));
  });
}
