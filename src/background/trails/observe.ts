// Takes observations to their trails, and stores the trails together with what they change in Chaff's records.

import type { HistoryRow } from "../../engine/history/history-row";
import type { MessageRef } from "../../engine/mail/message-ref";
import type { Command, Observation } from "../../engine/trails/observations";
import { step } from "../../engine/trails/step";
import type { Trail } from "../../engine/trails/trail";
import type { Store } from "../../store/store";
import type { FolderMap } from "../folder-map";
import { broadcastChange } from "../runtime/changes";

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
  const edited: HistoryRow[] = [];

  await database.atomically(async () => {
    const [trails, known] = await Promise.all([
      store.trails.get(fingerprints),
      store.history.byFingerprint(fingerprints),
    ]);
    for (const [index, before] of trails.entries()) {
      let trail = before;
      let rows: readonly HistoryRow[] = known[index] ?? [];
      for (const observation of byMessage.get(before.fingerprint) ?? []) {
        const [next, wanted] = step(trail, observation, { now, folders, buckets, settings, rows });
        trail = next;
        rows = ofKind(wanted, "record")[0]?.rows ?? rows;
        commands.push(...wanted);
      }
      changed.push(...worthStoring(before, trail, folders));
      edited.push(...rows.filter((row) => !known[index]?.includes(row)));
    }
    await Promise.all([database.trails.bulkPut(changed), store.history.put(edited)]);
    await keepFolderRecords(store, commands);
  });
  // What is started inside a caller's transaction would count as a part of it, long after its end.
  setTimeout(() => {
    if (edited.length > 0) broadcastChange("history");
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

function worthStoring(before: Trail, trail: Trail, folders: FolderMap): Trail[] {
  const { fingerprint, time, stays, ownMoves, ownMarks, wakeAt } = trail;
  const matters = stays.some(({ folderId }) => folders.isTracked(folderId));
  if (before.time === 0 && !matters && !ownMarks && wakeAt === undefined) return [];
  if (fingerprint === before.fingerprint) return [trail];
  // Late events still come under the old subject.
  return [trail, { fingerprint: before.fingerprint, time, stays, ownMoves, ownMarks }];
}

async function keepFolderRecords({ folders, arrivals }: Store, commands: readonly Command[]): Promise<void> {
  const byFolder = (kind: "countIn" | "countOut" | "noteVanished"): Map<string, MessageRef[]> => {
    const messages = ofKind(commands, kind).map(({ message }) => message);
    return Map.groupBy(messages, ({ folderId }) => folderId);
  };
  for (const [folderId, group] of byFolder("countOut")) await folders.remove(folderId, group);
  for (const [folderId, group] of byFolder("noteVanished")) await folders.noteVanished(folderId, group);
  for (const [folderId, group] of byFolder("countIn")) {
    const seen = await folders.copies(folderId, group);
    const unseen = group.filter(({ fingerprint }) => !seen.has(fingerprint));
    await folders.add(folderId, unseen);
  }
  await arrivals.drop(ofKind(commands, "unqueue"));
  await arrivals.queue(ofKind(commands, "queue"));
}
