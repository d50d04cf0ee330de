import { BYTES_PER_CELL, type CellTable } from "../kernel/cell-table";
import { bytesOf, newTable } from "../kernel/new-table";

export { BYTES_PER_CELL };

/** The distinct token hashes of one message: whole numbers from 1 to 2^53 - 1. */
export type Tokens = Float64Array;

export interface CategoryTotals {
  /** How many lessons were added. */
  lessons: number;
  /** The sum of their weights. */
  weight: number;
  /** The sum of all token counts. */
  tokens: number;
}

export interface ModelSnapshot {
  cells: number;
  totals: CategoryTotals[];
  /** The table as it lies in memory, so that loading needs no parsing. */
  buffer: ArrayBuffer;
}

export type CellVisitor = (token: number, category: number, count: number, lastUsedDay: number) => void;

const CAPACITY_STEP = 4096;

/**
 * Token counts for any number of categories, numbered from 0.
 *
 * A token costs nothing in the categories it never appeared in, so fifty buckets cost little more than five.
 */
export class Model {
  private table: CellTable;
  private readonly categoryTotals: CategoryTotals[];

  /** Takes over the snapshot's buffer. */
  constructor(snapshot?: ModelSnapshot) {
    const capacity = snapshot ? snapshot.buffer.byteLength / BYTES_PER_CELL : CAPACITY_STEP;
    this.table = newTable(capacity, snapshot?.buffer);
    this.table.used = snapshot?.cells ?? 0;
    this.categoryTotals = snapshot?.totals.map((totals) => ({ ...totals })) ?? [];
  }

  get cells(): number {
    return this.table.used;
  }

  /** One more than the highest category ever used. */
  get categories(): number {
    return this.categoryTotals.length;
  }

  totals(category: number): Readonly<CategoryTotals> {
    return this.categoryTotals[category] ?? { lessons: 0, weight: 0, tokens: 0 };
  }

  /** The count of token `i` in category `c` is at `i * categories + c`. */
  lookUp(tokens: Tokens, categories: number): Uint32Array {
    const found = new Uint32Array(tokens.length * categories);
    this.table.lookUp(tokens, tokens.length, categories, found);
    return found;
  }

  /** Adds one lesson. `weight` is a whole number, so that `unlearn` is exact. */
  learn(tokens: Tokens, category: number, weight: number, day = 0): void {
    if (weight !== 0) {
      this.makeRoom(tokens.length);
      this.table.addToEach(tokens, tokens.length, category, weight, day);
    }
    this.writableTotals(category).tokens += weight * tokens.length;
    this.addTotals(category, 1, weight);
  }

  /** Takes one lesson out. No count goes below zero, even where tokens were pruned. */
  unlearn(tokens: Tokens, category: number, weight: number): void {
    const totals = this.writableTotals(category);
    totals.tokens -= this.table.takeFromEach(tokens, tokens.length, category, weight);
    totals.lessons = Math.max(0, totals.lessons - 1);
    totals.weight = Math.max(0, totals.weight - weight);
  }

  /** With `addTotals`, builds a model from counts that came without their lessons. */
  addCount(token: number, category: number, count: number, day = 0): void {
    if (count === 0) return;
    this.makeRoom(1);
    this.table.add(token, category, count, day);
    this.writableTotals(category).tokens += count;
  }

  addTotals(category: number, lessons: number, weight: number): void {
    const totals = this.writableTotals(category);
    totals.lessons += lessons;
    totals.weight += weight;
  }

  /** Notes that these tokens were met in mail, which keeps them from being pruned. */
  touch(tokens: Tokens, day: number): void {
    this.table.touch(tokens, tokens.length, day);
  }

  forEachCell(visit: CellVisitor): void {
    const { hashes, counts, categoryOf, days } = this.table;
    for (let cell = 1; cell <= this.cells; cell++) {
      visit(hashes[cell] as number, categoryOf[cell] as number, counts[cell] as number, days[cell] as number);
    }
  }

  /** The buffer may be the live table: copy or store it before the next change. */
  snapshot(): ModelSnapshot {
    const totals = this.categoryTotals.map((each) => ({ ...each }));
    const bytes = bytesOf(this.table);
    const { buffer } = bytes.length === bytes.buffer.byteLength ? bytes : bytes.slice();
    return { cells: this.cells, totals, buffer };
  }

  copy(): Model {
    const copy = new Model();
    copy.table = newTable(this.table.heads.length);
    copy.table.used = this.cells;
    bytesOf(copy.table).set(bytesOf(this.table));
    copy.categoryTotals.push(...this.categoryTotals.map((each) => ({ ...each })));
    return copy;
  }

  /** Making room for many cells at once spares the garbage of each smaller table. */
  makeRoom(cells: number): void {
    const full = this.table;
    let capacity = full.heads.length;
    if (full.used + cells < capacity) return;
    while (full.used + cells >= capacity)
      capacity = Math.ceil((capacity * 1.5) / CAPACITY_STEP) * CAPACITY_STEP;
    const table = newTable(capacity);
    table.hashes.set(full.hashes);
    table.counts.set(full.counts);
    table.categoryOf.set(full.categoryOf);
    table.days.set(full.days);
    table.used = full.used;
    table.linkAll();
    this.table = table;
  }

  private writableTotals(category: number): CategoryTotals {
    while (this.categoryTotals.length <= category)
      this.categoryTotals.push({ lessons: 0, weight: 0, tokens: 0 });
    return this.categoryTotals[category] as CategoryTotals;
  }
}
