// The messages that have come into a watched folder and still wait to be dealt with.

import { type MessageRef, refOf } from "../../engine/mail/message-ref";
import type { Database } from "../database";
import type { Arrival } from "./rows";

export type ArrivalDraft = Pick<Arrival, "message" | "byFilter" | "metElsewhere" | "cameBack" | "atStartUp"> &
  Partial<Pick<Arrival, "historyId">>;

export class Arrivals {
  constructor(private readonly database: Database) {}

  async queue(drafts: readonly ArrivalDraft[]): Promise<void> {
    if (drafts.length === 0) return;
    const fresh = { attempts: 0, retryAt: 0, historyId: null };
    const rows = drafts.map((draft) => ({ ...fresh, ...draft, message: refOf(draft.message) }));
    await this.database.atomically(() => this.database.arrivals.bulkAdd(rows));
  }

  /** The first that are due, less those whose ids are in `except`. */
  due(now: number, limit: number, except: ReadonlySet<number>): Promise<Arrival[]> {
    return this.database.arrivals
      .where("retryAt")
      .belowOrEqual(now)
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
    const places = new Set(messages.map(({ folderId, fingerprint }) => `${fingerprint} ${folderId}`));
    await this.dropWhere(({ message }) => places.has(`${message.fingerprint} ${message.folderId}`));
  }

  keepOnlyIn(folderIds: readonly string[]): Promise<void> {
    return this.dropWhere(({ message }) => !folderIds.includes(message.folderId));
  }

  dropFailed(): Promise<void> {
    return this.dropWhere(({ attempts }) => attempts > 0);
  }

  async retryAllNow(): Promise<void> {
    await this.database.atomically(() =>
      this.database.arrivals.where("retryAt").above(0).modify({ retryAt: 0 }),
    );
  }

  private async dropWhere(isMeant: (arrival: Arrival) => boolean): Promise<void> {
    const ids = (await this.database.arrivals.toArray()).filter(isMeant).map(({ id }) => id);
    if (ids.length > 0) await this.database.atomically(() => this.database.arrivals.bulkDelete(ids));
  }
}
