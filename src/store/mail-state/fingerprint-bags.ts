// Named collections of message fingerprints, in which one fingerprint may occur several times.
import type { Table } from "dexie";

type Printed = { fingerprint: number };

/** A bag is spread over this many rows, so that one message rewrites few of them. */
const SHARDS = 256;

const shardKey = (name: string, shard: number | ""): string => `${name}\n${shard}`;

/** Call what writes inside a transaction. */
export class FingerprintBags {
  constructor(private readonly rows: Table<number[], string>) {}

  async count(name: string, messages: readonly Printed[]): Promise<Map<number, number>> {
    const counts = new Map<number, number>();
    for (const shard of (await this.shardsOf(name, messages)).values()) {
      for (const fingerprint of shard) counts.set(fingerprint, (counts.get(fingerprint) ?? 0) + 1);
    }
    return counts;
  }

  add(name: string, messages: readonly Printed[], capacity = Number.POSITIVE_INFINITY): Promise<unknown> {
    return this.edit(name, messages, (shard, fingerprint) => {
      if (shard.push(fingerprint) > capacity / SHARDS) shard.shift();
    });
  }

  /** For each message, whether it was there. */
  remove(name: string, messages: readonly Printed[]): Promise<boolean[]> {
    return this.edit(name, messages, (shard, fingerprint) => {
      const index = shard.indexOf(fingerprint);
      return index >= 0 && shard.splice(index, 1).length > 0;
    });
  }

  /** Also clears the bags whose names go on from this one after a line break. */
  clear(name: string): Promise<number> {
    return this.rows.where(":id").startsWith(shardKey(name, "")).delete();
  }

  /** Also renames the bags whose names go on from this one after a line break. */
  async rename(name: string, newName: string): Promise<void> {
    const keys = await this.rows.where(":id").startsWith(shardKey(name, "")).primaryKeys();
    const shards = await this.rows.bulkGet(keys);
    await this.clear(name);
    await this.clear(newName);
    await this.rows.bulkPut(
      shards.map((shard) => shard ?? []),
      keys.map((key) => newName + key.slice(name.length)),
    );
  }

  private async edit<Result>(
    name: string,
    messages: readonly Printed[],
    change: (shard: number[], fingerprint: number) => Result,
  ): Promise<Result[]> {
    const shards = await this.shardsOf(name, messages);
    const lengths = new Map([...shards].map(([number, shard]) => [number, shard.length]));
    const results = messages.map(({ fingerprint }) =>
      change(shards.get(fingerprint % SHARDS) ?? [], fingerprint),
    );
    const used = [...shards].filter(([number, shard]) => shard.length > 0 || lengths.get(number) !== 0);
    await this.rows.bulkPut(
      used.map(([, shard]) => shard),
      used.map(([number]) => shardKey(name, number)),
    );
    return results;
  }

  private async shardsOf(name: string, messages: readonly Printed[]): Promise<Map<number, number[]>> {
    const numbers = [...new Set(messages.map(({ fingerprint }) => fingerprint % SHARDS))];
    const rows = await this.rows.bulkGet(numbers.map((shard) => shardKey(name, shard)));
    return new Map(numbers.map((shard, index) => [shard, rows[index] ?? []]));
  }
}
