// Takes observations to their trails, and stores the trails together with what they change in Chaff's records.

import { groupBy } from "../../engine/group-by";
import type { HistoryRow } from "../../engine/history/history-row";
import type { MessageRef } from "../../engine/mail/message-ref";
import type { Command, Observation } from "../../engine/trails/observations";
import { step } from "../../engine/trails/step";
import type { Trail } from "../../engine/trails/trail";
import type { FolderMap } from "../common/folder-map";
import type { InTurn } from "../pipeline";
import type { Records } from "../records";

/** Returns all the commands, of which only the `Work` is left to do. Call inside a transaction or not. */
export async function observe(
  pipeline: InTurn,
  folders: FolderMap,
  observations: readonly Observation[],
): Promise<Command[]> {
  const { records, clock, notify } = pipeline;
  if (observations.length === 0) return [];
  const { buckets, settings } = records;
  const now = clock.now();
  const byMessage = groupBy(observations, ({ message }) => message.fingerprint);
  const fingerprints = [...byMessage.keys()];
  const commands: Command[] = [];
  const changed: Trail[] = [];
  const edited: HistoryRow[] = [];

  await records.atomically(async () => {
    const [trails, known] = await Promise.all([
      records.trails.get(fingerprints),
      records.history.byFingerprint(fingerprints),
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
    await Promise.all([records.trails.put(changed), records.history.put(edited)]);
    await keepFolderRecords(records, commands);
  });
  // What is started inside a caller's transaction would count as a part of it, long after its end.
  clock.after(0, () => {
    if (edited.length > 0) notify.changed("history");
    if (changed.some(({ wakeAt }) => wakeAt !== undefined)) pipeline.onPendingWork();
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

async function keepFolderRecords(
  { folders, arrivals }: Records,
  commands: readonly Command[],
): Promise<void> {
  const byFolder = (kind: "countIn" | "countOut" | "noteVanished"): Map<string, MessageRef[]> => {
    const messages = ofKind(commands, kind).map(({ message }) => message);
    return groupBy(messages, ({ folderId }) => folderId);
  };
  for (const [folderId, group] of byFolder("countOut")) await folders.remove(folderId, group);
  for (const [folderId, group] of byFolder("noteVanished")) await folders.noteVanished(folderId, group);
  for (const [folderId, group] of byFolder("countIn")) {
    const seen = await folders.copies(folderId, group);
    const unseen = group.filter(({ fingerprint }) => !seen.has(fingerprint));
    await folders.add(folderId, unseen);
  }
  await arrivals.drop(ofKind(commands, "dropArrival"));
  await arrivals.add(ofKind(commands, "addArrival"));
}
