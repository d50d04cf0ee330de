// Counts for the statistics. They outlast the history, and hold nothing of any message.

import { bucketKey, type DayCounts, dayKey, localDate, type TallyChange } from "../../pipeline/history-views";
import type { Database } from "../database";

export const MAX_TALLY_DAYS = 3650;

export class Tallies {
  constructor(private readonly database: Database) {}

  /** Call inside a transaction. */
  async add(changes: readonly TallyChange[]): Promise<void> {
    for (const key of new Set(changes.map((change) => change.key))) {
      const group = changes.filter((change) => change.key === key);
      const tally = (await this.database.tallies.get(key)) ?? {};
      for (const { field, by } of group) tally[field] = Math.max(0, (tally[field] ?? 0) + by);
      await this.database.tallies.put(tally, key);
    }
  }

  /** Oldest first, ending with the day of `now`. */
  async days(count: number, now: number): Promise<DayCounts[]> {
    const { tallies } = this.database;
    const dates = Array.from({ length: count }, (_, index) => localDate(daysBefore(now, count - 1 - index)));
    // Each request costs time, and the status asks for half a year after every change.
    const range = tallies.where(":id").between(`day ${dates[0]}`, dayKey(now), true, true);
    const [keys, counts] = await this.database.transaction("r", tallies, () =>
      Promise.all([range.primaryKeys(), range.toArray()]),
    );
    const stored = new Map(keys.map((key, index) => [key, counts[index]]));
    const none = { junk: 0, unsure: 0, good: 0, missed: 0, rescued: 0, unsureJunk: 0, unsureGood: 0 };
    return dates.map((date) => ({ date, ...none, ...stored.get(`day ${date}`) }));
  }

  async bucket(id: number): Promise<{ filed: number; corrected: number }> {
    return { filed: 0, corrected: 0, ...(await this.database.tallies.get(bucketKey(id))) };
  }

  forgetBuckets(ids: readonly number[]): Promise<void> {
    return this.database.tallies.bulkDelete(ids.map(bucketKey));
  }

  async expire(now: number): Promise<void> {
    await this.database.tallies
      .where(":id")
      .between("day ", dayKey(daysBefore(now, MAX_TALLY_DAYS)))
      .delete();
  }
}

/** By the calendar, as a day is not always 24 hours long. */
function daysBefore(time: number, days: number): number {
  const date = new Date(time);
  return date.setDate(date.getDate() - days);
}
