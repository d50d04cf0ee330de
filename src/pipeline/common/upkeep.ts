// Keeps everything stored within its bounds.

import type { Pipeline } from "../pipeline";
import { soon } from "./tasks";

const GATHER_MS = 1000;

/** Call after anything that made the database grow. */
export const scheduleUpkeep = soon(GATHER_MS, keepInBounds);

export async function keepInBounds({ records, clock, notify }: Pipeline): Promise<void> {
  const now = clock.now();
  await records.history.expire(records.settings.historyDays, now);
  await records.trails.expire();
  if (await records.pruneIfTooLarge()) notify.changed("database");
  await records.lessons.saveIfDue();
}
