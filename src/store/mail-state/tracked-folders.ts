// What Chaff has seen in the watched folders, the junk folders and the folders of buckets.
// Thunderbird cannot list a folder from a given point on, so new mail is told from old by fingerprint.

import type { MessageRef } from "../../engine/mail/message-ref";
import type { TrackedFolder } from "../../pipeline/rows";
import type { Database } from "../database";
import { FingerprintBags } from "./fingerprint-bags";

const LAST_VANISHED = 5;

export class TrackedFolders {
  private readonly bags: FingerprintBags;

  constructor(private readonly database: Database) {
    this.bags = new FingerprintBags(database.seen);
  }

  get(folderId: string): Promise<TrackedFolder | undefined> {
    return this.database.folders.get(folderId);
  }

  all(): Promise<TrackedFolder[]> {
    return this.database.folders.toArray();
  }

  async start(folder: TrackedFolder): Promise<void> {
    await this.database.atomically(() => this.database.folders.put(folder));
  }

  async update(folderId: string, change: Partial<TrackedFolder>): Promise<void> {
    await this.database.atomically(() => this.database.folders.update(folderId, change));
  }

  copies(folderId: string, messages: readonly MessageRef[]): Promise<Map<number, number>> {
    return this.bags.count(folderId, messages);
  }

  add(folderId: string, messages: readonly MessageRef[], counted = true): Promise<void> {
    return this.edit(folderId, messages, async (folder) => {
      await this.bags.add(folderId, messages);
      const now = this.database.now();
      const newest = messages.reduce(
        (most, { time = 0 }) => (time <= now && time > most ? time : most),
        folder.newest,
      );
      return { newest, known: folder.known + (counted ? messages.length : 0) };
    });
  }

  remove(folderId: string, messages: readonly MessageRef[]): Promise<void> {
    return this.edit(folderId, messages, async ({ known, since }) => {
      const wasSeen = await this.bags.remove(folderId, messages);
      const counted = messages.filter(({ time = since }, index) => wasSeen[index] || time < since);
      return { known: Math.max(0, known - counted.length) };
    });
  }

  /** Opening encrypted mail rewrites its subject in the index, which gives it another fingerprint. */
  async recordNewSubject(before: MessageRef, after: MessageRef): Promise<void> {
    const { folderId } = after;
    if (before.fingerprint === after.fingerprint || before.folderId !== folderId) return;
    await this.edit(folderId, [after], async () => {
      await this.bags.remove(folderId, [before, after]);
      await this.bags.add(folderId, [after]);
      return {};
    });
  }

  noteVanished(folderId: string, messages: readonly MessageRef[]): Promise<void> {
    return this.edit(folderId, messages, async ({ lastVanished = [] }) => ({
      lastVanished: [...lastVanished, ...messages.map((each) => each.headerMessageId)].slice(-LAST_VANISHED),
    }));
  }

  async keepOnly(folderIds: readonly string[]): Promise<void> {
    const all = await this.database.folders.toCollection().primaryKeys();
    const dropped = all.filter((id) => !folderIds.includes(id));
    if (dropped.length === 0) return;
    await this.database.atomically(async () => {
      for (const folderId of dropped) await this.bags.clear(folderId);
      await this.database.folders.bulkDelete(dropped);
    });
  }

  /** Call inside a transaction. */
  async rename(newId: (folderId: string) => string): Promise<void> {
    for (const folder of await this.all()) {
      const folderId = newId(folder.folderId);
      if (folderId === folder.folderId) continue;
      await this.bags.rename(folder.folderId, folderId);
      await this.database.folders.delete(folder.folderId);
      await this.database.folders.put({ ...folder, folderId });
    }
  }

  /** Does nothing for a folder that is not tracked. */
  private async edit(
    folderId: string,
    messages: readonly MessageRef[],
    change: (folder: TrackedFolder) => Promise<Partial<TrackedFolder>>,
  ): Promise<void> {
    if (messages.length === 0) return;
    await this.database.atomically(async () => {
      const folder = await this.get(folderId);
      if (folder) await this.database.folders.put({ ...folder, ...(await change(folder)) });
    });
  }
}
