import { cellCount, sizeLimitBytes } from "../../engine/data/size-limit";
import type { Store } from "../../store/store";
import { prune } from "../../store/training/pruning";
import type { Calls } from "../api";
import { broadcastChange } from "../runtime/changes";
import { messagesOf as messagesInSource } from "./import";

export async function databaseSummary(store: Store): Promise<ReturnType<Calls["database"]>> {
  const [replaced, lastBackupTime = null] = await Promise.all([
    store.database.getMeta("replaced"),
    store.database.getMeta("lastBackupTime"),
  ]);
  const sources = store.sources.map((source) => {
    const { id, name, role, format, time, model } = source;
    return { id, name, role, format, time, messages: messagesInSource(source), entries: model.cells };
  });
  const size = {
    bytes: trainingBytes(store),
    limitBytes: sizeLimitBytes(store.settings),
    entries: entryCount(store),
  };
  const undo = replaced ? { action: replaced.action, time: replaced.time } : null;
  return { ...size, lessons: store.lessons.count, sources, undo, lastBackupTime };
}

export async function pruneNow(store: Store): Promise<ReturnType<Calls["prune"]>> {
  const [entries, bytes] = [entryCount(store), trainingBytes(store)];
  await prune(store);
  broadcastChange("database");
  return {
    entriesRemoved: Math.max(0, entries - entryCount(store)),
    bytesFreed: Math.max(0, bytes - trainingBytes(store)),
  };
}

function entryCount({ lessons, sources }: Store): number {
  return cellCount(lessons.models, sources);
}

function trainingBytes({ filter, words }: Store): number {
  return filter.bytes(words.count);
}
