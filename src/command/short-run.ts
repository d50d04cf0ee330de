// A delivery ends before V8's optimising pays back, and is quicker without it. Imported first.
import { parseArgs } from "node:util";
import { setFlagsFromString } from "node:v8";

// Node's own bytecode fits only the flags that it started with, so what it loads late is loaded before they change.
for (const part of [crypto.subtle, parseArgs]) Object.isExtensible(part);
setFlagsFromString("--no-opt --no-regexp-tier-up");

export function expectLongRun(): void {
  setFlagsFromString("--opt");
}
