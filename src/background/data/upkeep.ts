// Keeps everything stored within its bounds.

import type { Store } from "../../store/store";
import { pruneIfTooLarge } from "../../store/training/pruning";
import { reviewInbox } from "../buckets/review-inbox";
import { broadcastChange } from "../runtime/changes";
import { debounced } from "../runtime/keep-awake";
import { reportingErrors, withStore } from "../runtime/tasks";
import { backUpIfDue } from "./backup";

export const UPKEEP_ALARM = "upkeep";
export const UPKEEP_EVERY_MINUTES = 6 * 60;

const QUIET_MS = 1000;

/** Call after anything that made the database grow. */
export const scheduleUpkeep = debounced(QUIET_MS, () => reportingErrors(withStore(keepInBounds)));

export async function keepInBounds(store: Store): Promise<void> {
  const now = Date.now();
  await store.history.expire(store.settings.historyDays, now);
  if (await pruneIfTooLarge(store)) broadcastChange("database");
  await store.lessons.saveIfDue();
}

export async function periodicUpkeep(store: Store): Promise<void> {
  await store.tallies.expire(Date.now());
  await keepInBounds(store);
  await backUpIfDue(store);
  await reviewInbox(store);
}
