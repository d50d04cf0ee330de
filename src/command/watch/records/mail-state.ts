// What the pipeline keeps of single messages and of folders, in the journal's tables.
import { type MessageRef, refOf } from "../../../engine/mail/message-ref";
import { emptyTrail, type Trail } from "../../../engine/trails/trail";
import type { Records } from "../../../pipeline/records";
import type { Arrival, TrackedFolder } from "../../../pipeline/rows";
import type { Journal, Table } from "./journal";

const MOST_TRAILS = 5000;
const MOST_SEEN_A_FOLDER = 200_000;

export function trailsIn(journal: Journal): Records["trails"] {
  const table = journal.table<number, Trail>("trails");
  const pending = (): Trail[] => table.all.filter(({ wakeAt }) => wakeAt);
  return {
    get: async (fingerprints) => fingerprints.map((each) => table.get(each) ?? emptyTrail(each)),
    async put(trails) {
      for (const trail of trails) table.set(trail.fingerprint, trail);
    },
    pending: async () => pending(),
    nextWake: async () => earliest(pending().map(({ wakeAt = 0 }) => wakeAt)),
    async expire() {
      if (table.rows.size <= MOST_TRAILS) return;
      const newestFirst = table.all.sort((a, b) => b.time - a.time);
      for (const { fingerprint } of newestFirst.slice(MOST_TRAILS)) table.delete(fingerprint);
    },
  };
}

export function arrivalsIn(journal: Journal): Records["arrivals"] {
  const table = journal.table<number, Arrival>("arrivals");
  const put = async (arrivals: readonly Arrival[]): Promise<void> => {
    for (const arrival of arrivals) table.set(arrival.id, arrival);
  };
  const dropWhere = async (isMeant: (arrival: Arrival) => boolean): Promise<void> => {
    for (const { id } of table.all.filter(isMeant)) table.delete(id);
  };
  const keyOf = ({ folderId, fingerprint }: MessageRef, historyId?: number | null): string =>
    `${fingerprint} ${folderId} ${historyId}`;
  return {
    put,
    add: (drafts) =>
      put(
        drafts.map(({ message, historyId, atStartUp, position }) => ({
          ...{ id: journal.nextNumber("arrivals"), message: refOf(message) },
          ...{ historyId, atStartUp, position, attempts: 0, retryAt: 0 },
        })),
      ),
    get: async (ids) => ids.map((id) => table.get(id)),
    async delete(ids) {
      for (const id of ids) table.delete(id);
    },
    async noteRows(arrivals) {
      for (const { id, historyId } of arrivals) {
        const waiting = table.get(id);
        if (waiting) table.set(id, { ...waiting, historyId });
      }
    },
    due: async (folderId, now, limit) =>
      table.all
        .filter(({ message, retryAt }) => message.folderId === folderId && retryAt <= now)
        .sort((a, b) => a.retryAt - b.retryAt)
        .slice(0, limit),
    countUntried: async () => table.all.filter(({ retryAt }) => retryAt === 0).length,
    nextRetryAt: async () => earliest(table.all.map(({ retryAt }) => retryAt)),
    isUndecided: async (wanted) =>
      table.all.some(({ message, historyId }) => keyOf(message, historyId) === keyOf(wanted, null)),
    async drop(wanted) {
      if (wanted.length === 0) return;
      const keys = new Set(wanted.map(({ message, historyId }) => keyOf(message, historyId)));
      await dropWhere(
        ({ message, historyId }) => keys.has(keyOf(message)) || keys.has(keyOf(message, historyId)),
      );
    },
    dropFailed: () => dropWhere(({ attempts }) => attempts > 0),
    keepOnlyIn: (folderIds) => dropWhere(({ message }) => !folderIds.includes(message.folderId)),
    retryAllNow: () =>
      put(table.all.flatMap((each) => (each.failedAt ? { ...each, retryAt: each.failedAt } : []))),
  };
}

export function bagsIn(journal: Journal): Records["examined"] {
  return {
    async count(name, messages) {
      const { rows } = bagOf(journal, name);
      const present = messages.filter(({ fingerprint }) => rows.has(fingerprint));
      return new Map(present.map(({ fingerprint }) => [fingerprint, rows.get(fingerprint) ?? 0]));
    },
    async add(name, messages, capacity) {
      const bag = bagOf(journal, name);
      for (const { fingerprint } of messages) bag.set(fingerprint, (bag.get(fingerprint) ?? 0) + 1);
      bag.keepNewest(capacity);
    },
    remove: async (name, messages) => messages.map((each) => takeOut(bagOf(journal, name), each)),
  };
}

export function foldersIn(journal: Journal): Records["folders"] {
  const [table, bags] = [journal.table<string, TrackedFolder>("folders"), bagsIn(journal)];
  const edit = async (
    id: string,
    change: (folder: TrackedFolder) => Partial<TrackedFolder>,
  ): Promise<void> => {
    const folder = table.get(id);
    if (folder) table.set(id, { ...folder, ...change(folder) });
  };
  return {
    get: async (folderId) => table.get(folderId),
    all: async () => table.all,
    // UIDs tell new mail from old, so there is no first download to tell it from.
    start: async ({ firstDownload: _, ...folder }) => table.set(folder.folderId, folder),
    update: (folderId, change) => edit(folderId, () => change),
    copies: bags.count,
    async add(folderId, messages, counted = true) {
      if (!table.get(folderId)) return;
      await bags.add(folderId, messages, MOST_SEEN_A_FOLDER);
      await edit(folderId, ({ newest, known }) => ({
        newest: messages.reduce((most, { time = 0 }) => Math.max(most, Math.min(time, Date.now())), newest),
        known: known + (counted ? messages.length : 0),
      }));
    },
    remove: (folderId, messages) =>
      edit(folderId, ({ known, since }) => {
        const bag = bagOf(journal, folderId);
        const counted = messages.filter((each) => takeOut(bag, each) || (each.time ?? since) < since);
        return { known: Math.max(0, known - counted.length) };
      }),
    // The server announces all that turns up, and never rewrites a subject.
    noteVanished: async () => undefined,
    recordNewSubject: async () => undefined,
    async keepOnly(folderIds) {
      for (const { folderId } of table.all.filter((each) => !folderIds.includes(each.folderId))) {
        bagOf(journal, folderId).keepNewest(0);
        table.delete(folderId);
      }
    },
  };
}

/** How often it holds each fingerprint. */
function bagOf(journal: Journal, name: string): Table<number, number> {
  return journal.table(`bag ${name}`);
}

/** Returns whether it was there. */
function takeOut(bag: Table<number, number>, { fingerprint }: MessageRef): boolean {
  const count = bag.get(fingerprint) ?? 0;
  if (count > 1) bag.set(fingerprint, count - 1);
  else bag.delete(fingerprint);
  return count > 0;
}

function earliest(times: readonly number[]): number | undefined {
  return times.length > 0 ? times.reduce((a, b) => Math.min(a, b)) : undefined;
}
