// A model's counts as a hash table in the file.
import { type CategoryTotals, type CellVisitor, Model, type Tokens } from "../../engine/model/model";
import type { BlockReader, BlockWriter, Span } from "./block-file";
import { slotsFor, Table, writeTable } from "./hash-table";

export interface ModelOutline {
  cells: number;
  totals: CategoryTotals[];
  table: Span;
}

/** Where each field lies in a cell, after the token. */
const AT = { count: 8, category: 12, day: 14 };
const CELL_BYTES = 16;

export function writeModel(writer: BlockWriter, model: Model): ModelOutline {
  const { cells } = model;
  const totals = Array.from({ length: model.categories }, (_, category) => model.totals(category));
  const slotCount = slotsFor(cells);
  const sizes = new Uint32Array(slotCount);
  model.forEachCell((token) => {
    sizes[token % slotCount] = (sizes[token % slotCount] as number) + CELL_BYTES;
  });
  const view = new DataView(new ArrayBuffer(cells * CELL_BYTES));
  let end = 0;
  const starts = sizes.map((size) => {
    end += size;
    return end - size;
  });
  const free = starts.slice();
  model.forEachCell((token, category, count, day) => {
    const slot = token % slotCount;
    const at = free[slot] as number;
    free[slot] = at + CELL_BYTES;
    view.setFloat64(at, token, true);
    view.setUint32(at + AT.count, count, true);
    view.setUint16(at + AT.category, category, true);
    view.setUint16(at + AT.day, day, true);
  });
  const table = writeTable(
    writer,
    slotCount,
    (slot) => new Uint8Array(view.buffer, starts[slot], sizes[slot]),
  );
  return { cells, totals, table };
}

/** Answers from the file, so a rating costs the same however large the database is. It cannot learn. */
export class StoredModel extends Model {
  private readonly stored: Table;

  constructor(reader: BlockReader, { cells, totals, table }: ModelOutline) {
    super({ cells, totals, buffer: new ArrayBuffer(0) });
    this.stored = new Table(reader, table);
  }

  override lookUp(tokens: Tokens, categories: number): Uint32Array {
    const found = new Uint32Array(tokens.length * categories);
    for (let i = 0; i < tokens.length; i++) {
      const token = tokens[i] as number;
      const view = this.stored.slot(token);
      for (let at = 0, end = view.byteLength; at < end; at += CELL_BYTES) {
        if (view.getFloat64(at, true) !== token) continue;
        const category = view.getUint16(at + AT.category, true);
        if (category < categories) found[i * categories + category] = view.getUint32(at + AT.count, true);
      }
    }
    return found;
  }

  override forEachCell(visit: CellVisitor): void {
    for (let slot = 0; slot < this.stored.slots; slot++) {
      const view = this.stored.slot(slot);
      for (let at = 0; at < view.byteLength; at += CELL_BYTES) {
        const category = view.getUint16(at + AT.category, true);
        visit(
          view.getFloat64(at, true),
          category,
          view.getUint32(at + AT.count, true),
          view.getUint16(at + AT.day, true),
        );
      }
    }
  }

  /** In memory, where it can learn. */
  override copy(spareCells = 0): Model {
    const model = new Model();
    model.makeRoom(this.cells + spareCells);
    this.forEachCell((token, category, count, day) => model.addCount(token, category, count, day));
    for (let category = 0; category < this.categories; category++) {
      const { lessons, weight } = this.totals(category);
      model.addTotals(category, lessons, weight);
    }
    return model;
  }
}
