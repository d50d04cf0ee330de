// A delivery ends before V8's optimising pays back, and is quicker without it. Imported first.
import { parseArgs } from "node:util";
import { setFlagsFromString } from "node:v8";

// Node's own bytecode fits only the flags that it started with, so what it loads late is loaded before they change.
for (const part of [crypto.subtle, parseArgs]) Object.isExtensible(part);
// A lesson is nearly as short, and starts a program to take its lock. A wrong guess only costs time.
if (process.argv.some((word) => /^(-[a-z]*m|--mark)/i.test(word)))
  process.getBuiltinModule("node:child_process");
// This one must never be switched back: V8 then crashes on the expressions that it has compiled.
setFlagsFromString("--no-regexp-tier-up");
expectShortRun();

export function expectShortRun(): void {
  setFlagsFromString("--no-opt");
}

export function expectLongRun(): void {
  setFlagsFromString("--opt");
}

/** V8 would let its heap grow to several times what is in use. */
export function collectEarly(): void {
  setFlagsFromString("--heap-growing-percent=20");
}

/** Nearly all its garbage dies at once, so more room for young objects would only add to the peak. */
export function expectCompaction(): void {
  expectLongRun();
  collectEarly();
  setFlagsFromString("--semi-space-growth-factor=1");
}
