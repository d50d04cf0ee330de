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

/** Hash 8, count 4, link 4, chain head 4, category 2, day 2. */
export const BYTES_PER_CELL = 24;
const CAPACITY_STEP = 4096;

/**
 * Token counts for any number of categories, numbered from 0.
 *
 * A cell holds one token's count in one category, and cells are chained by hash. A token costs nothing
 * in the categories it never appeared in, so fifty buckets cost little more than five.
 * Cell 0 is never used: it ends a chain.
 */
export class Model {
  private table: Table;
  private used: number;
  private readonly categoryTotals: CategoryTotals[];

  /** Takes over the snapshot's buffer. */
  constructor(snapshot?: ModelSnapshot) {
    this.table = viewTable(snapshot?.buffer ?? new ArrayBuffer(CAPACITY_STEP * BYTES_PER_CELL));
    this.used = snapshot?.cells ?? 0;
    this.categoryTotals = snapshot?.totals.map((totals) => ({ ...totals })) ?? [];
  }

  get cells(): number {
    return this.used;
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
    const { hashes, counts, links, heads, categoryOf } = this.table;
    const found = new Uint32Array(tokens.length * categories);
    const capacity = heads.length;
    for (let i = 0, length = tokens.length; i < length; i++) {
      const token = tokens[i] as number;
      for (
        let cell = heads[(token & LOW_BITS) % capacity] as number;
        cell !== 0;
        cell = links[cell] as number
      ) {
        if (hashes[cell] !== token) continue;
        const category = categoryOf[cell] as number;
        if (category < categories) found[i * categories + category] = counts[cell] as number;
      }
    }
    return found;
  }

  /** Adds one lesson. `weight` is a whole number, so that `unlearn` is exact. */
  learn(tokens: Tokens, category: number, weight: number, day = 0): void {
    for (let i = 0; i < tokens.length; i++) this.addCount(tokens[i] as number, category, weight, day);
    this.addTotals(category, 1, weight);
  }

  /** Takes one lesson out. No count goes below zero, even where tokens were pruned. */
  unlearn(tokens: Tokens, category: number, weight: number): void {
    const totals = this.writableTotals(category);
    const { counts } = this.table;
    for (const token of tokens) {
      const cell = this.find(token, category);
      if (cell === 0) continue;
      const taken = Math.min(weight, counts[cell] as number);
      counts[cell] = (counts[cell] as number) - taken;
      totals.tokens -= taken;
      if (counts[cell] === 0) this.removeCell(cell);
    }
    totals.lessons = Math.max(0, totals.lessons - 1);
    totals.weight = Math.max(0, totals.weight - weight);
  }

  /** With `addTotals`, builds a model from counts that came without their lessons. */
  addCount(token: number, category: number, count: number, day = 0): void {
    if (count === 0) return;
    const cell = this.find(token, category) || this.appendCell(token, category);
    const { counts, days } = this.table;
    counts[cell] = (counts[cell] as number) + count;
    if (day > (days[cell] as number)) days[cell] = day;
    this.writableTotals(category).tokens += count;
  }

  addTotals(category: number, lessons: number, weight: number): void {
    const totals = this.writableTotals(category);
    totals.lessons += lessons;
    totals.weight += weight;
  }

  /** Notes that these tokens were met in mail, which keeps them from being pruned. */
  touch(tokens: Tokens, day: number): void {
    const { hashes, links, heads, days } = this.table;
    const capacity = heads.length;
    for (let i = 0, length = tokens.length; i < length; i++) {
      const token = tokens[i] as number;
      for (
        let cell = heads[(token & LOW_BITS) % capacity] as number;
        cell !== 0;
        cell = links[cell] as number
      ) {
        if (hashes[cell] === token) days[cell] = day;
      }
    }
  }

  forEachCell(visit: CellVisitor): void {
    const { hashes, counts, categoryOf, days } = this.table;
    for (let cell = 1; cell <= this.used; cell++) {
      visit(hashes[cell] as number, categoryOf[cell] as number, counts[cell] as number, days[cell] as number);
    }
  }

  /** The buffer is the live table: copy or store it before the next change. */
  snapshot(): ModelSnapshot {
    const totals = this.categoryTotals.map((each) => ({ ...each }));
    return { cells: this.used, totals, buffer: this.table.buffer };
  }

  private writableTotals(category: number): CategoryTotals {
    while (this.categoryTotals.length <= category)
      this.categoryTotals.push({ lessons: 0, weight: 0, tokens: 0 });
    return this.categoryTotals[category] as CategoryTotals;
  }

  private find(token: number, category: number): number {
    const { hashes, links, heads, categoryOf } = this.table;
    let cell = heads[(token & LOW_BITS) % heads.length] as number;
    while (cell !== 0 && (hashes[cell] !== token || categoryOf[cell] !== category))
      cell = links[cell] as number;
    return cell;
  }

  private appendCell(token: number, category: number): number {
    if (this.used + 1 === this.table.heads.length) this.table = grownTable(this.table);
    const cell = ++this.used;
    const { hashes, counts, categoryOf, days } = this.table;
    hashes[cell] = token;
    categoryOf[cell] = category;
    counts[cell] = 0;
    days[cell] = 0;
    link(this.table, cell);
    return cell;
  }

  /** The last cell fills the gap, so the table never has holes. */
  private removeCell(cell: number): void {
    const { table } = this;
    const last = this.used--;
    unlink(table, cell);
    if (cell === last) return;
    unlink(table, last);
    for (const column of [table.hashes, table.counts, table.categoryOf, table.days]) {
      column[cell] = column[last] as number;
    }
    link(table, cell);
  }
}

const LOW_BITS = 0x7fffffff;

interface Table {
  buffer: ArrayBuffer;
  hashes: Float64Array;
  counts: Uint32Array;
  links: Uint32Array;
  heads: Uint32Array;
  categoryOf: Uint16Array;
  days: Uint16Array;
}

function viewTable(buffer: ArrayBuffer): Table {
  const capacity = buffer.byteLength / BYTES_PER_CELL;
  return {
    buffer,
    hashes: new Float64Array(buffer, 0, capacity),
    counts: new Uint32Array(buffer, capacity * 8, capacity),
    links: new Uint32Array(buffer, capacity * 12, capacity),
    heads: new Uint32Array(buffer, capacity * 16, capacity),
    categoryOf: new Uint16Array(buffer, capacity * 20, capacity),
    days: new Uint16Array(buffer, capacity * 22, capacity),
  };
}

function grownTable(full: Table): Table {
  const capacity = Math.ceil((full.heads.length * 1.5) / CAPACITY_STEP) * CAPACITY_STEP;
  const table = viewTable(new ArrayBuffer(capacity * BYTES_PER_CELL));
  table.hashes.set(full.hashes);
  table.counts.set(full.counts);
  table.categoryOf.set(full.categoryOf);
  table.days.set(full.days);
  for (let cell = 1; cell < full.heads.length; cell++) link(table, cell);
  return table;
}

function link({ hashes, links, heads }: Table, cell: number): void {
  const chain = ((hashes[cell] as number) & LOW_BITS) % heads.length;
  links[cell] = heads[chain] as number;
  heads[chain] = cell;
}

function unlink({ hashes, links, heads }: Table, cell: number): void {
  const chain = ((hashes[cell] as number) & LOW_BITS) % heads.length;
  let before = heads[chain] as number;
  if (before === cell) {
    heads[chain] = links[cell] as number;
    return;
  }
  while (links[before] !== cell) before = links[before] as number;
  links[before] = links[cell] as number;
}
