// A process, and not a thread: under a cap on memory, a thread that runs out takes the delivery with it.

import { fork } from "node:child_process";
import { join } from "node:path";
import { IsolatedReader } from "../../formats/documents/isolated-reader";

/** What the build makes of reader-process.ts. */
const READER = join(__dirname, "document-reader.cjs");
const HEAP_MB = 256;

const reader = new IsolatedReader((heard, failed) => {
  const child = fork(READER, {
    execArgv: [`--max-old-space-size=${HEAP_MB}`],
    serialization: "advanced",
    stdio: ["ignore", "ignore", "ignore", "ipc"],
  });
  child.on("message", heard).on("error", failed).on("exit", failed);
  return { send: (bytes) => child.send(bytes), end: () => child.kill("SIGKILL") };
});
process.on("exit", () => reader.end());

export const readDocument = reader.read;
