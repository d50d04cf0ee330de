// Keeps everything stored within its bounds.
import { pruneIfTooLarge } from "../store/pruning";
import type { Store } from "../store/store";
import { reviewInbox } from "./buckets/review-inbox";
import { announce } from "./changes";
import { backUpIfDue } from "./data/backup";
import { gathering } from "./keep-awake";
import { unattended, withStore } from "./tasks";

export const UPKEEP_ALARM = "upkeep";
export const UPKEEP_EVERY_MINUTES = 6 * 60;

const QUIET_MS = 1000;

/** Call after anything that made the database grow. */
export const tidyUp = gathering(QUIET_MS, () => unattended(withStore(keepInBounds)));

export async function keepInBounds(store: Store): Promise<void> {
  const now = Date.now();
  await store.history.expire(store.settings.historyDays, now);
  if (await pruneIfTooLarge(store, now)) announce("database");
  await store.lessons.saveIfDue();
}

export async function periodicUpkeep(store: Store): Promise<void> {
  await store.tallies.expire(Date.now());
  await keepInBounds(store);
  await backUpIfDue(store);
  await reviewInbox(store);
}
