// The hash table of `Model`. This runs as it is, and is also compiled to WebAssembly.

/** Hash 8, count 4, link 4, chain head 4, category 2, day 2. */
export const BYTES_PER_CELL: i32 = 24;

/**
 * A cell holds one token's count in one category, and cells are chained by hash. Cell 0 is never used: it
 * ends a chain. Of `tokens`, the first `length` count.
 */
export class CellTable {
  used: i32 = 0;

  constructor(
    readonly hashes: Float64Array,
    readonly counts: Uint32Array,
    readonly links: Uint32Array,
    readonly heads: Uint32Array,
    readonly categoryOf: Uint16Array,
    readonly days: Uint16Array,
  ) {}

  /** Writes the count of token `i` in category `c` to `found[i * categories + c]`, unless it is 0. */
  lookUp(tokens: Float64Array, length: i32, categories: i32, found: Uint32Array): void {
    const hashes = this.hashes;
    const links = this.links;
    for (let i = 0; i < length; i++) {
      const token = tokens[i] as f64;
      for (let cell = this.heads[this.chainOf(token)] as i32; cell !== 0; cell = links[cell] as i32) {
        if (hashes[cell] !== token) continue;
        const category = this.categoryOf[cell] as i32;
        if (category < categories) found[i * categories + category] = this.counts[cell] as u32;
      }
    }
  }

  /** There must be a free cell for each token. */
  addToEach(tokens: Float64Array, length: i32, category: i32, count: u32, day: i32): void {
    for (let i = 0; i < length; i++) this.add(tokens[i] as f64, category, count, day);
  }

  add(token: f64, category: i32, count: u32, day: i32): void {
    let cell = this.find(token, category);
    if (cell === 0) cell = this.append(token, category);
    this.counts[cell] = (this.counts[cell] as u32) + count;
    if (day > (this.days[cell] as i32)) this.days[cell] = day as u16;
  }

  /** No count goes below zero. Returns how much was taken in all. */
  takeFromEach(tokens: Float64Array, length: i32, category: i32, count: u32): f64 {
    let taken: f64 = 0;
    for (let i = 0; i < length; i++) {
      const cell = this.find(tokens[i] as f64, category);
      if (cell === 0) continue;
      const had = this.counts[cell] as u32;
      const left = had > count ? had - count : 0;
      taken += (had - left) as f64;
      this.counts[cell] = left;
      if (left === 0) this.remove(cell);
    }
    return taken;
  }

  touch(tokens: Float64Array, length: i32, day: i32): void {
    for (let i = 0; i < length; i++) {
      const token = tokens[i] as f64;
      for (let cell = this.heads[this.chainOf(token)] as i32; cell !== 0; cell = this.links[cell] as i32) {
        if (this.hashes[cell] === token) this.days[cell] = day as u16;
      }
    }
  }

  /** Chains cells that were copied from a table of another size. */
  linkAll(): void {
    for (let cell = 1; cell <= this.used; cell++) this.link(cell);
  }

  private chainOf(token: f64): i32 {
    return (((token as i64) & 0x7fffffff) as i32) % this.heads.length;
  }

  private find(token: f64, category: i32): i32 {
    let cell = this.heads[this.chainOf(token)] as i32;
    while (cell !== 0 && (this.hashes[cell] !== token || (this.categoryOf[cell] as i32) !== category)) {
      cell = this.links[cell] as i32;
    }
    return cell;
  }

  private append(token: f64, category: i32): i32 {
    const cell = ++this.used;
    this.hashes[cell] = token;
    this.categoryOf[cell] = category as u16;
    this.counts[cell] = 0;
    this.days[cell] = 0;
    this.link(cell);
    return cell;
  }

  /** The last cell fills the gap, so the table never has holes. */
  private remove(cell: i32): void {
    const last = this.used--;
    this.unlink(cell);
    if (cell === last) return;
    this.unlink(last);
    this.hashes[cell] = this.hashes[last] as f64;
    this.counts[cell] = this.counts[last] as u32;
    this.categoryOf[cell] = this.categoryOf[last] as u16;
    this.days[cell] = this.days[last] as u16;
    this.link(cell);
  }

  private link(cell: i32): void {
    const chain = this.chainOf(this.hashes[cell] as f64);
    this.links[cell] = this.heads[chain] as u32;
    this.heads[chain] = cell;
  }

  private unlink(cell: i32): void {
    const chain = this.chainOf(this.hashes[cell] as f64);
    let before = this.heads[chain] as i32;
    if (before === cell) {
      this.heads[chain] = this.links[cell] as u32;
      return;
    }
    while ((this.links[before] as i32) !== cell) before = this.links[before] as i32;
    this.links[before] = this.links[cell] as u32;
  }
}
