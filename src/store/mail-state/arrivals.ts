// The messages that have come into a watched folder and still wait to be dealt with.

import { type MessageRef, refOf } from "../../engine/mail/message-ref";
import type { Arrival, ArrivalDraft } from "../../pipeline/rows";
import type { Database } from "../database";

/** A move that failed may have left a copy, which takes a moment to show in its folder. */
const SOONEST_RETRY_MS = 2000;

export class Arrivals {
  constructor(private readonly database: Database) {}

  async add(drafts: readonly ArrivalDraft[]): Promise<void> {
    if (drafts.length === 0) return;
    const rows = drafts.map(({ message, historyId, atStartUp, position }) => ({
      message: refOf(message),
      historyId,
      atStartUp,
      position,
      attempts: 0,
      retryAt: 0,
    }));
    await this.database.atomically(() => this.database.arrivals.bulkAdd(rows));
  }

  get(ids: number[]): Promise<(Arrival | undefined)[]> {
    return this.database.arrivals.bulkGet(ids);
  }

  put(arrivals: readonly Arrival[]): Promise<unknown> {
    return this.database.arrivals.bulkPut(arrivals);
  }

  delete(ids: number[]): Promise<void> {
    return this.database.arrivals.bulkDelete(ids);
  }

  noteRows(arrivals: readonly Arrival[]): Promise<unknown> {
    return this.database.arrivals.bulkUpdate(
      arrivals.map(({ id, historyId }) => ({ key: id, changes: { historyId } })),
    );
  }

  due(folderId: string, now: number, limit: number): Promise<Arrival[]> {
    return this.database.arrivals
      .where("[message.folderId+retryAt]")
      .between([folderId, 0], [folderId, now], true, true)
      .limit(limit)
      .toArray();
  }

  countUntried(): Promise<number> {
    return this.database.arrivals.where("retryAt").equals(0).count();
  }

  async nextRetryAt(): Promise<number | undefined> {
    return (await this.database.arrivals.orderBy("retryAt").first())?.retryAt;
  }

  async isUndecided({ fingerprint, folderId }: MessageRef): Promise<boolean> {
    const waiting = await this.database.arrivals.where("message.fingerprint").equals(fingerprint).toArray();
    return waiting.some(({ message, historyId }) => message.folderId === folderId && historyId === null);
  }

  async drop(wanted: readonly { message: MessageRef; historyId?: number }[]): Promise<void> {
    if (wanted.length === 0) return;
    const keyOf = ({ folderId, fingerprint }: MessageRef, historyId?: number | null): string =>
      `${fingerprint} ${folderId} ${historyId}`;
    const keys = new Set(wanted.map(({ message, historyId }) => keyOf(message, historyId)));
    await this.database.atomically(() =>
      this.database.arrivals
        .where("message.fingerprint")
        .anyOf(wanted.map(({ message }) => message.fingerprint))
        .and(({ message, historyId }) => keys.has(keyOf(message)) || keys.has(keyOf(message, historyId)))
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
