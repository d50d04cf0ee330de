import { type MessageRef, refOf } from "../../engine/mail/message-ref";
import type { Database } from "../database";
import type { Deferred } from "./rows";

const MAX_DEFERRED = 10_000;

/** At most one for a message: a later word replaces an earlier one. */
export class Deferrals {
  constructor(private readonly database: Database) {}

  async all(): Promise<Deferred[]> {
    return (await this.database.getMeta("deferred")) ?? [];
  }

  add(entries: readonly Deferred[]): Promise<void> {
    return this.edit(
      entries.map(({ message }) => message),
      (_, others) => [...others, ...entries],
    );
  }

  drop(messages: readonly MessageRef[]): Promise<void> {
    return this.edit(messages, (_, others) => others);
  }

  /** Leaves the lessons. */
  dropMarks(messages: readonly MessageRef[]): Promise<void> {
    return this.edit(messages, (these, others) => [...others, ...these.filter(({ marks }) => !marks)]);
  }

  dropBuckets(message: MessageRef, bucketIds: readonly number[]): Promise<void> {
    const isOther = ({ bucketId }: Deferred): boolean =>
      typeof bucketId !== "number" || !bucketIds.includes(bucketId);
    return this.edit([message], (these, others) => [...others, ...these.filter(isOther)]);
  }

  follow(moves: readonly { from: MessageRef; to: MessageRef }[]): Promise<void> {
    const places = new Map(moves.map(({ from, to }) => [from.fingerprint, refOf(to)]));
    return this.edit(
      moves.map(({ from }) => from),
      (these, others) => [
        ...others,
        ...these.map((each) => ({ ...each, message: places.get(each.message.fingerprint) ?? each.message })),
      ],
    );
  }

  private async edit(
    messages: readonly MessageRef[],
    change: (these: Deferred[], others: Deferred[]) => Deferred[],
  ): Promise<void> {
    if (messages.length === 0) return;
    const fingerprints = new Set(messages.map(({ fingerprint }) => fingerprint));
    const isMeant = ({ message }: Deferred): boolean => fingerprints.has(message.fingerprint);
    await this.database.atomically(async () => {
      const all = await this.all();
      const changed = change(
        all.filter(isMeant),
        all.filter((each) => !isMeant(each)),
      );
      if (all.length + changed.length > 0)
        await this.database.putMeta("deferred", changed.slice(-MAX_DEFERRED));
    });
  }
}
