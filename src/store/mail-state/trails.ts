import { emptyTrail, type Trail } from "../../engine/trails/trail";
import type { Database } from "../database";

/** Most of a year at a hundred messages a day. Beyond that, the history still tells where a message was. */
const MOST_TRAILS = 30_000;

export class Trails {
  constructor(private readonly database: Database) {}

  async get(fingerprints: readonly number[]): Promise<Trail[]> {
    const trails = await this.database.trails.bulkGet([...fingerprints]);
    return fingerprints.map((fingerprint, index) => trails[index] ?? emptyTrail(fingerprint));
  }

  put(trails: readonly Trail[]): Promise<unknown> {
    return this.database.trails.bulkPut(trails);
  }

  pending(): Promise<Trail[]> {
    return this.database.trails.where("wakeAt").above(0).toArray();
  }

  async nextWake(): Promise<number | undefined> {
    return (await this.database.trails.orderBy("wakeAt").first())?.wakeAt;
  }

  /** For when the training is replaced. Call inside a transaction. */
  async dropLessons(): Promise<void> {
    await this.database.trails.where("wakeAt").above(0).modify({ lesson: undefined });
  }

  async expire(most = MOST_TRAILS): Promise<void> {
    const { trails } = this.database;
    const excess = (await trails.count()) - most;
    if (excess <= 0) return;
    await this.database.atomically(async () =>
      trails.bulkDelete(await trails.orderBy("time").limit(excess).primaryKeys()),
    );
  }
}
