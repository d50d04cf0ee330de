import { BYTES_PER_CELL, CellTable } from "./cell-table";
import { type Kernel, onCompiledKernel } from "./compiled";

/** Longer lists than these, which mail hardly gives, are gone through in JavaScript. */
const ROOM = { tokens: 8192, found: 65_536 };
/** A smaller table is not worth a WebAssembly memory of its own. */
const MIN_COMPILED_CELLS = 8192;

/** An empty table, or one that takes over `bytes`. */
export function newTable(capacity: number, bytes?: ArrayBuffer): CellTable {
  const compiled =
    capacity >= MIN_COMPILED_CELLS
      ? onCompiledKernel((kernel) => new CompiledTable(kernel, capacity))
      : undefined;
  if (!compiled)
    return new CellTable(...columnsAt(bytes ?? new ArrayBuffer(capacity * BYTES_PER_CELL), 0, capacity));
  if (bytes) bytesOf(compiled).set(new Uint8Array(bytes));
  return compiled;
}

/** The columns lie one after another. */
export function bytesOf({ hashes }: CellTable): Uint8Array<ArrayBuffer> {
  return new Uint8Array(hashes.buffer as ArrayBuffer, hashes.byteOffset, hashes.length * BYTES_PER_CELL);
}

function columnsAt(
  buffer: ArrayBuffer,
  start: number,
  capacity: number,
): ConstructorParameters<typeof CellTable> {
  return [
    new Float64Array(buffer, start, capacity),
    new Uint32Array(buffer, start + capacity * 8, capacity),
    new Uint32Array(buffer, start + capacity * 12, capacity),
    new Uint32Array(buffer, start + capacity * 16, capacity),
    new Uint16Array(buffer, start + capacity * 20, capacity),
    new Uint16Array(buffer, start + capacity * 22, capacity),
  ];
}

/** Lies in a WebAssembly memory, where both forms of the code can work on it. */
class CompiledTable extends CellTable {
  private readonly tokens: Float64Array;
  private readonly found: Uint32Array;

  constructor(
    private readonly kernel: Kernel,
    capacity: number,
  ) {
    const start = kernel.makeTable(capacity, ROOM.tokens, ROOM.found);
    const { buffer } = kernel.memory;
    super(...columnsAt(buffer, start, capacity));
    this.tokens = new Float64Array(buffer, kernel.tableTokens(), ROOM.tokens);
    this.found = new Uint32Array(buffer, kernel.tableFound(), ROOM.found);
  }

  override lookUp(tokens: Float64Array, length: number, categories: number, found: Uint32Array): void {
    if (length * categories <= ROOM.found && this.handOver(tokens)) {
      this.kernel.lookUp(length, categories);
      found.set(this.found.subarray(0, length * categories));
    } else super.lookUp(tokens, length, categories, found);
  }

  override addToEach(
    tokens: Float64Array,
    length: number,
    category: number,
    count: number,
    day: number,
  ): void {
    if (this.handOver(tokens)) {
      this.kernel.addToEach(this.used, length, category, count, day);
      this.used = this.kernel.used();
    } else super.addToEach(tokens, length, category, count, day);
  }

  override takeFromEach(tokens: Float64Array, length: number, category: number, count: number): number {
    if (!this.handOver(tokens)) return super.takeFromEach(tokens, length, category, count);
    const taken = this.kernel.takeFromEach(this.used, length, category, count);
    this.used = this.kernel.used();
    return taken;
  }

  override linkAll(): void {
    this.kernel.linkAll(this.used);
  }

  private handOver(tokens: Float64Array): boolean {
    if (tokens.length > ROOM.tokens) return false;
    this.tokens.set(tokens);
    return true;
  }
}
