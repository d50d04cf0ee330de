// A hash table in the file: a block for each slot, and an index block that says where they start.
import { crc32 } from "node:zlib";
import { type BlockReader, type BlockWriter, jsonBytes, type Span } from "./block-file";

const ITEMS_A_SLOT = 16;
const OFFSET_BYTES = 4;
const decoder = new TextDecoder();

export function slotsFor(items: number): number {
  return Math.ceil(items / ITEMS_A_SLOT) || 1;
}

/** Returns the span of the index. */
export function writeTable(writer: BlockWriter, slots: number, bytesOf: (slot: number) => Uint8Array): Span {
  const index = Buffer.alloc((slots + 1) * OFFSET_BYTES);
  index.writeUInt32LE(writer.position);
  for (let slot = 0; slot < slots; slot++)
    index.writeUInt32LE(writer.add(bytesOf(slot))[1], (slot + 1) * OFFSET_BYTES);
  return writer.add(index);
}

export class Table {
  readonly slots: number;
  private readonly index: DataView;

  constructor(
    private readonly reader: BlockReader,
    span: Span,
  ) {
    const { buffer, byteOffset, length } = reader.block(span);
    this.index = new DataView(buffer, byteOffset, length);
    this.slots = length / OFFSET_BYTES - 1;
  }

  /** Overwritten by the next read of a slot. */
  slot(hash: number): DataView {
    const at = (hash % this.slots) * OFFSET_BYTES;
    return this.reader.borrow(this.index.getUint32(at, true), this.index.getUint32(at + OFFSET_BYTES, true));
  }

  text(hash: number): string {
    return decoder.decode(this.slot(hash));
  }
}

/** A set of strings, where each slot is a JSON array. */
export function writeKeys(writer: BlockWriter, keys: readonly string[]): Span {
  const slots = Array.from({ length: slotsFor(keys.length) }, (): string[] => []);
  for (const key of keys) slots[crc32(key) % slots.length]?.push(key);
  return writeTable(writer, slots.length, (slot) => jsonBytes(slots[slot]));
}

export function hasKey(table: Table, key: string): boolean {
  return (JSON.parse(table.text(crc32(key))) as string[]).includes(key);
}
