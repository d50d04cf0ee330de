// Keeps everything stored within its bounds.

import type { Store } from "../../store/store";
import { pruneIfTooLarge } from "../../store/training/pruning";
import { broadcastChange } from "./changes";
import { soon } from "./tasks";

const QUIET_MS = 1000;

/** Call after anything that made the database grow. */
export const scheduleUpkeep = soon(QUIET_MS, keepInBounds);

export async function keepInBounds(store: Store): Promise<void> {
  const now = Date.now();
  await store.history.expire(store.settings.historyDays, now);
  await store.trails.expire();
  if (await pruneIfTooLarge(store)) broadcastChange("database");
  await store.lessons.saveIfDue();
}
