// Takes observations to their trails, and stores the trails together with what they change in Chaff's records.
import type { MessageRef } from "../../engine/mail/message-ref";
import type { Command, Observation } from "../../engine/trails/observations";
import { step } from "../../engine/trails/step";
import type { Trail } from "../../engine/trails/trail";
import { isWaiting } from "../../store/history/history";
import type { HistoryRow } from "../../store/history/history-entry";
import type { Store } from "../../store/store";
import type { FolderMap } from "../folder-map";
import { broadcastChange } from "../runtime/changes";
import { editedRows } from "./edited-rows";

let pendingListener = (): void => undefined;

/** The listener hears when a trail will need a tick. */
export function onPendingWork(listener: () => void): void {
  pendingListener = listener;
}

/** Returns all the commands, of which only the `Work` is left to do. Call in turn, and inside a transaction or not. */
export async function observe(
  store: Store,
  folders: FolderMap,
  observations: readonly Observation[],
): Promise<Command[]> {
  if (observations.length === 0) return [];
  const { database, buckets, settings } = store;
  const now = Date.now();
  const byMessage = Map.groupBy(observations, ({ message }) => message.fingerprint);
  const fingerprints = [...byMessage.keys()];
  const commands: Command[] = [];
  const changed: Trail[] = [];
  const edited = new Map<number, HistoryRow>();

  await database.atomically(async () => {
    const [trails, known] = await Promise.all([
      store.trails.get(fingerprints),
      store.history.byFingerprint(fingerprints),
    ]);
    for (const [index, before] of trails.entries()) {
      let [trail, rows] = [before, known[index] ?? []];
      for (const observation of byMessage.get(before.fingerprint) ?? []) {
        const context = { now, folders, buckets, settings, rows: rows.map(withWaiting) };
        const [next, wanted] = step(trail, observation, context);
        trail = next;
        commands.push(...wanted);
        for (const command of wanted) {
          for (const row of editedRows(rows, command, folders)) edited.set(row.id, row);
          rows = rows.map((row) => edited.get(row.id) ?? row);
        }
      }
      changed.push(...worthStoring(before, trail, folders));
    }
    await Promise.all([database.trails.bulkPut(changed), store.history.put([...edited.values()])]);
    await keepFolderRecords(store, commands);
  });
  // What is started inside a caller's transaction would count as a part of it, long after its end.
  setTimeout(() => {
    if (edited.size > 0) broadcastChange("history");
    if (changed.some(({ wakeAt }) => wakeAt !== undefined)) pendingListener();
  });
  return commands;
}

export function ofKind<Kind extends Command["kind"]>(
  commands: readonly Command[],
  kind: Kind,
): (Command & { kind: Kind })[] {
  return commands.filter((command): command is Command & { kind: Kind } => command.kind === kind);
}

function withWaiting(row: HistoryRow): HistoryRow & { isWaiting: boolean } {
  return { ...row, isWaiting: isWaiting(row) };
}

function worthStoring(before: Trail, trail: Trail, folders: FolderMap): Trail[] {
  const { fingerprint, time, stays, ownMoves, ownMarks, wakeAt } = trail;
  const matters = stays.some(({ folderId }) => folders.isTracked(folderId));
  if (before.time === 0 && !matters && !ownMarks && wakeAt === undefined) return [];
  if (fingerprint === before.fingerprint) return [trail];
  // Late events still come under the old subject.
  return [trail, { fingerprint: before.fingerprint, time, stays, ownMoves, ownMarks }];
}

async function keepFolderRecords({ folders, arrivals }: Store, commands: readonly Command[]): Promise<void> {
  const byFolder = (these: { message: MessageRef }[]): Map<string, MessageRef[]> =>
    Map.groupBy(
      these.map(({ message }) => message),
      ({ folderId }) => folderId,
    );
  for (const [folderId, group] of byFolder(ofKind(commands, "countOut")))
    await folders.remove(folderId, group);
  for (const [folderId, group] of byFolder(ofKind(commands, "place").filter(({ to }) => !to)))
    await folders.noteVanished(folderId, group);
  for (const [folderId, group] of byFolder(ofKind(commands, "countIn"))) {
    const seen = await folders.copies(folderId, group);
    await folders.add(
      folderId,
      group.filter(({ fingerprint }) => !seen.has(fingerprint)),
    );
  }
  await arrivals.drop(ofKind(commands, "unqueue"));
  await arrivals.queue(ofKind(commands, "queue"));
}
