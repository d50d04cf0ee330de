import { cellCount, sizeLimitBytes } from "../../engine/data/size-limit";
import type { Store } from "../../store/store";
import type { Calls } from "../api";
import type { AddOn } from "../runtime/add-on";
import { broadcastChange } from "../runtime/changes";
import { messagesOf as messagesInSource } from "./import";

export async function databaseSummary({ records }: AddOn): Promise<ReturnType<Calls["database"]>> {
  const [replaced, lastBackupTime = null] = await Promise.all([
    records.getMeta("replaced"),
    records.getMeta("lastBackupTime"),
  ]);
  const sources = records.sources.map((source) => {
    const { id, name, role, format, time, model } = source;
    return { id, name, role, format, time, messages: messagesInSource(source), entries: model.cells };
  });
  const size = {
    bytes: trainingBytes(records),
    limitBytes: sizeLimitBytes(records.settings),
    entries: entryCount(records),
  };
  const undo = replaced ? { action: replaced.action, time: replaced.time } : null;
  return { ...size, lessons: records.lessons.count, sources, undo, lastBackupTime };
}

export async function pruneNow({ records }: AddOn): Promise<ReturnType<Calls["prune"]>> {
  const [entries, bytes] = [entryCount(records), trainingBytes(records)];
  await records.prune();
  broadcastChange("database");
  return {
    entriesRemoved: Math.max(0, entries - entryCount(records)),
    bytesFreed: Math.max(0, bytes - trainingBytes(records)),
  };
}

function entryCount({ lessons, sources }: Store): number {
  return cellCount(lessons.models, sources);
}

function trainingBytes({ filter, words }: Store): number {
  return filter.bytes(words.count);
}
