// The messages that have come into a watched folder and still wait to be dealt with.

import { type MessageRef, refOf } from "../../engine/mail/message-ref";
import type { Database } from "../database";
import type { Arrival } from "./rows";

export type ArrivalDraft = Pick<Arrival, "message" | "historyId" | "atStartUp">;

/** A move that failed may have left a copy, which takes a moment to show in its folder. */
const SOONEST_RETRY_MS = 2000;

export class Arrivals {
  constructor(private readonly database: Database) {}

  async queue(drafts: readonly ArrivalDraft[]): Promise<void> {
    if (drafts.length === 0) return;
    const rows = drafts.map(({ message, historyId, atStartUp }) => ({
      ...{ message: refOf(message), historyId, atStartUp },
      ...{ attempts: 0, retryAt: 0 },
    }));
    await this.database.atomically(() => this.database.arrivals.bulkAdd(rows));
  }

  /** The folder's first that are due, less those whose ids are in `except`. */
  due(folderId: string, now: number, limit: number, except: ReadonlySet<number>): Promise<Arrival[]> {
    return this.database.arrivals
      .where("[message.folderId+retryAt]")
      .between([folderId, 0], [folderId, now], true, true)
      .limit(limit + except.size)
      .toArray((all) => all.filter(({ id }) => !except.has(id)).slice(0, limit));
  }

  async nextRetryAt(): Promise<number | undefined> {
    return (await this.database.arrivals.orderBy("retryAt").first())?.retryAt;
  }

  async isUndecided({ fingerprint, folderId }: MessageRef): Promise<boolean> {
    const waiting = await this.database.arrivals.where("message.fingerprint").equals(fingerprint).toArray();
    return waiting.some(({ message, historyId }) => message.folderId === folderId && historyId === null);
  }

  /** For messages that the user has taken in hand. */
  async drop(messages: readonly MessageRef[]): Promise<void> {
    if (messages.length === 0) return;
    const { arrivals } = this.database;
    const places = new Set(messages.map(({ folderId, fingerprint }) => `${fingerprint} ${folderId}`));
    await this.database.atomically(() =>
      arrivals
        .where("message.fingerprint")
        .anyOf(messages.map(({ fingerprint }) => fingerprint))
        .and(({ message }) => places.has(`${message.fingerprint} ${message.folderId}`))
        .delete(),
    );
  }

  keepOnlyIn(folderIds: readonly string[]): Promise<void> {
    return this.dropWhere(({ message }) => !folderIds.includes(message.folderId));
  }

  dropFailed(): Promise<void> {
    return this.dropWhere(({ attempts }) => attempts > 0);
  }

  async retryAllNow(): Promise<void> {
    await this.database.atomically(() =>
      this.database.arrivals
        .where("retryAt")
        .above(0)
        .modify((arrival) => {
          arrival.retryAt = (arrival.failedAt ?? 0) + SOONEST_RETRY_MS;
        }),
    );
  }

  private async dropWhere(isMeant: (arrival: Arrival) => boolean): Promise<void> {
    const ids = (await this.database.arrivals.toArray()).filter(isMeant).map(({ id }) => id);
    if (ids.length > 0) await this.database.atomically(() => this.database.arrivals.bulkDelete(ids));
  }
}
