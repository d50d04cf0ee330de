// A hash table in the file: a block for each slot, and an index block that says where they start.
import { crc32 } from "node:zlib";
import type { BlockReader, BlockWriter, Span } from "./block-file";

const ITEMS_A_SLOT = 32;
const OFFSET_BYTES = 4;

export function slotsFor(items: number): number {
  return Math.ceil(items / ITEMS_A_SLOT) || 1;
}

/** Returns the span of the index. */
export function writeTable(writer: BlockWriter, slots: readonly Uint8Array[]): Span {
  const index = Buffer.alloc((slots.length + 1) * OFFSET_BYTES);
  index.writeUInt32LE(writer.position);
  for (const [slot, bytes] of slots.entries())
    index.writeUInt32LE(writer.add(bytes)[1], (slot + 1) * OFFSET_BYTES);
  return writer.add(index);
}

export class Table {
  readonly slots: number;
  private readonly index: Buffer;

  constructor(
    private readonly reader: BlockReader,
    span: Span,
  ) {
    this.index = reader.block(span);
    this.slots = this.index.length / OFFSET_BYTES - 1;
  }

  slot(hash: number): Buffer {
    const at = (hash % this.slots) * OFFSET_BYTES;
    return this.reader.block([this.index.readUInt32LE(at), this.index.readUInt32LE(at + OFFSET_BYTES)]);
  }
}

/** A set of strings, where each slot is a JSON array. */
export function writeKeys(writer: BlockWriter, keys: readonly string[]): Span {
  const slots = Array.from({ length: slotsFor(keys.length) }, (): string[] => []);
  for (const key of keys) slots[crc32(key) % slots.length]?.push(key);
  return writeTable(
    writer,
    slots.map((slot) => Buffer.from(JSON.stringify(slot))),
  );
}

export function hasKey(table: Table, key: string): boolean {
  return (JSON.parse(table.slot(crc32(key)).toString()) as string[]).includes(key);
}
