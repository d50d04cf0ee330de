// Rows in their order, of which a writer can read single ones by key.
import { crc32 } from "node:zlib";
import { type BlockReader, type BlockWriter, jsonBytes, type Span } from "./block-file";
import type { RowEdit } from "./change";
import { Table, writeTable } from "./hash-table";

export interface RowsOutline {
  /** The CRC-32 of each row's key. */
  hashes: Span;
  table: Span;
}

type KeyOf<Row> = (row: Row) => string;

const ROWS_A_SLOT = 32;

export function writeRows<Row>(writer: BlockWriter, rows: readonly Row[], keyOf: KeyOf<Row>): RowsOutline {
  return {
    hashes: writer.add(new Uint8Array(Uint32Array.from(rows, (row) => crc32(keyOf(row))).buffer)),
    table: writeTable(writer, Math.ceil(rows.length / ROWS_A_SLOT), (slot) =>
      jsonBytes(rows.slice(slot * ROWS_A_SLOT, (slot + 1) * ROWS_A_SLOT)),
    ),
  };
}

export class StoredRows<Row> {
  private readonly table: Table;
  private hashes?: Uint32Array;

  constructor(
    private readonly reader: BlockReader,
    private readonly outline: RowsOutline,
    readonly keyOf: KeyOf<Row>,
  ) {
    this.table = new Table(reader, outline.table);
  }

  get all(): Row[] {
    return Array.from({ length: this.table.slots }, (_, slot) => this.slot(slot)).flat();
  }

  get(key: string): Row | undefined {
    this.hashes ??= new Uint32Array(new Uint8Array(this.reader.block(this.outline.hashes)).buffer);
    const hash = crc32(key);
    for (let at = this.hashes.indexOf(hash); at >= 0; at = this.hashes.indexOf(hash, at + 1)) {
      const row = this.slot(Math.floor(at / ROWS_A_SLOT))[at % ROWS_A_SLOT] as Row;
      if (this.keyOf(row) === key) return row;
    }
    return undefined;
  }

  private slot(slot: number): Row[] {
    return JSON.parse(this.table.text(slot));
  }
}

/** Stored rows with their edits, or rows that are all in memory. */
export class Rows<Row> {
  private readonly edited: Map<string, Row | null>;

  constructor(
    edits: Iterable<RowEdit<Row>>,
    private readonly stored?: StoredRows<Row>,
    private readonly onEdit?: (edit: RowEdit<Row>, before: Row | undefined) => void,
  ) {
    this.edited = new Map(edits);
  }

  get all(): Row[] {
    const { stored } = this;
    const rows = new Map<string, Row | null>(stored?.all.map((row) => [stored.keyOf(row), row]));
    for (const [key, row] of this.edited) rows.set(key, row);
    return [...rows.values()].filter((row) => row !== null);
  }

  get(key: string): Row | undefined {
    return this.edited.has(key) ? (this.edited.get(key) ?? undefined) : this.stored?.get(key);
  }

  set(key: string, row: Row | null): void {
    this.onEdit?.([key, row], this.get(key));
    this.edited.set(key, row);
  }
}
