// Which messages of the watched folders Chaff has seen, and which of them still wait to be filtered.
// Thunderbird cannot list a folder from a given point on, so new mail is told from old by fingerprint.
import { type MessageRef, refOf } from "../engine/message-ref";
import type { Database } from "./database";

export interface WatchedFolder {
  folderId: string;
  /** Mail that was there at this time is touched only on request. */
  since: number;
  /** How many messages Chaff expects there. Any other total means that it has missed something. */
  known: number;
  /** The unread count when the folder was last found in order. */
  unread: number;
}

export interface Arrival {
  id: number;
  message: MessageRef;
  attempts: number;
  retryAt: number;
  historyId: number | null;
}

/** A folder's fingerprints are spread over this many rows, so that one arrival rewrites few of them. */
const SHARDS = 256;

const shardKey = (folderId: string, shard: number | ""): string => `${folderId}\n${shard}`;

export class Arrivals {
  constructor(private readonly database: Database) {}

  folder(folderId: string): Promise<WatchedFolder | undefined> {
    return this.database.folders.get(folderId);
  }

  /** How many copies of each message are known in the folder. */
  async copies(folderId: string, messages: readonly MessageRef[]): Promise<Map<number, number>> {
    const copies = new Map<number, number>();
    for (const shard of (await this.shardsOf(folderId, messages)).values()) {
      for (const fingerprint of shard) copies.set(fingerprint, (copies.get(fingerprint) ?? 0) + 1);
    }
    return copies;
  }

  /** Notes messages as seen, and queues those of `toFilter`. Does nothing for a folder that is not watched. */
  add(folderId: string, messages: readonly MessageRef[], toFilter: readonly MessageRef[]): Promise<void> {
    return this.editShards(folderId, messages, toFilter, (shard, fingerprint) => {
      shard.push(fingerprint);
      return 1;
    });
  }

  remove(folderId: string, messages: readonly MessageRef[]): Promise<void> {
    return this.editShards(folderId, messages, [], (shard, fingerprint) => {
      const index = shard.indexOf(fingerprint);
      return index < 0 ? 0 : -shard.splice(index, 1).length;
    });
  }

  /** Starts to watch a folder, or sets its counts after a complete listing that held these unseen messages. */
  async settle(
    folder: WatchedFolder,
    unseen: readonly MessageRef[],
    toFilter: readonly MessageRef[],
  ): Promise<void> {
    await this.database.atomically(async () => {
      await this.database.folders.put({ ...folder, known: folder.known - unseen.length });
      await this.add(folder.folderId, unseen, toFilter);
    });
  }

  async noteUnread(folderId: string, unread: number): Promise<void> {
    await this.database.atomically(() => this.database.folders.update(folderId, { unread }));
  }

  /** Forgets all other folders, so that watching one again starts from what it holds by then. */
  async keepOnly(folderIds: readonly string[]): Promise<void> {
    const dropped = (await this.database.folders.toCollection().primaryKeys()).filter(
      (id) => !folderIds.includes(id),
    );
    if (dropped.length === 0) return;
    await this.database.atomically(async () => {
      for (const folderId of dropped) await this.clearSeen(folderId);
      await this.database.folders.bulkDelete(dropped);
      await this.database.arrivals.filter(({ message }) => dropped.includes(message.folderId)).delete();
    });
  }

  due(now: number, limit: number): Promise<Arrival[]> {
    return this.database.arrivals.where("retryAt").belowOrEqual(now).limit(limit).toArray();
  }

  async nextRetryAt(): Promise<number | undefined> {
    return (await this.database.arrivals.orderBy("retryAt").first())?.retryAt;
  }

  async isUndecided({ fingerprint, folderId }: MessageRef): Promise<boolean> {
    const waiting = await this.database.arrivals.where("message.fingerprint").equals(fingerprint).toArray();
    return waiting.some(({ message, historyId }) => message.folderId === folderId && historyId === null);
  }

  async retryAllNow(): Promise<void> {
    await this.database.atomically(() =>
      this.database.arrivals.where("retryAt").above(0).modify({ retryAt: 0 }),
    );
  }

  async dropFailed(): Promise<void> {
    await this.database.arrivals.filter(({ attempts }) => attempts > 0).delete();
  }

  private async queue(messages: readonly MessageRef[]): Promise<void> {
    const fresh = { attempts: 0, retryAt: 0, historyId: null };
    await this.database.arrivals.bulkAdd(messages.map((message) => ({ ...fresh, message: refOf(message) })));
  }

  private async editShards(
    folderId: string,
    messages: readonly MessageRef[],
    toFilter: readonly MessageRef[],
    edit: (shard: number[], fingerprint: number) => number,
  ): Promise<void> {
    if (messages.length + toFilter.length === 0) return;
    await this.database.atomically(async () => {
      const folder = await this.folder(folderId);
      if (!folder) return;
      const shards = await this.shardsOf(folderId, messages);
      for (const { fingerprint } of messages)
        folder.known += edit(shards.get(fingerprint % SHARDS) ?? [], fingerprint);
      const keys = [...shards.keys()].map((shard) => shardKey(folderId, shard));
      await this.database.seen.bulkPut([...shards.values()], keys);
      await this.database.folders.put(folder);
      await this.queue(toFilter);
    });
  }

  private async shardsOf(folderId: string, messages: readonly MessageRef[]): Promise<Map<number, number[]>> {
    const numbers = [...new Set(messages.map(({ fingerprint }) => fingerprint % SHARDS))];
    const rows = await this.database.seen.bulkGet(numbers.map((shard) => shardKey(folderId, shard)));
    return new Map(numbers.map((shard, index) => [shard, rows[index] ?? []]));
  }

  private clearSeen(folderId: string): Promise<number> {
    return this.database.seen.where(":id").startsWith(shardKey(folderId, "")).delete();
  }
}
