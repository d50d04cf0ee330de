// The hash of a word. This runs as it is, and is also compiled to WebAssembly.

const TWO_TO_32: f64 = 0x100000000;

/**
 * Gives two independent 48-bit hashes of a word. A token's hash is the sum of its place's, its last word's
 * `own` and, in a pair, its first word's `leading`, so that no pair's text is ever built.
 */
export class WordHasher {
  own: f64 = 0;
  leading: f64 = 0;
  private a: i32 = 0;
  private b: i32 = 0;

  start(): void {
    this.a = 0x243f6a88;
    this.b = 0x13198a2e;
  }

  /** Takes the word's next UTF-16 code unit. */
  feed(unit: i32): void {
    this.a = times(this.a ^ unit, -0x61c8864f) ^ (this.b >>> 13);
    this.b = times(this.b + unit, -0x7a143589) ^ (this.a >>> 15);
  }

  finish(): void {
    const a = scramble(this.a + scramble(this.b));
    const b = scramble(this.b + a);
    this.own = ((b >>> 16) as f64) * TWO_TO_32 + unsigned(a);
    this.leading = ((b & 0xffff) as f64) * TWO_TO_32 + unsigned(scramble(a ^ scramble(b)));
  }
}

function scramble(value: i32): i32 {
  const mixed = times(value ^ (value >>> 16), 0x7feb352d);
  const again = times(mixed ^ (mixed >>> 15), -0x7b935975);
  return again ^ (again >>> 16);
}

/** `Math.imul`, which AssemblyScript would work out in floating point. */
function times(a: i32, b: i32): i32 {
  return (a * (b & 0xffff) + ((a * (b >> 16)) << 16)) | 0;
}

function unsigned(value: i32): f64 {
  return value < 0 ? (value as f64) + TWO_TO_32 : (value as f64);
}
