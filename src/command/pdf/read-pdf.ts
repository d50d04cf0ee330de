// A process, and not a thread: under a cap on memory, a thread that runs out takes the delivery with it.

import { fork } from "node:child_process";
import { join } from "node:path";
import { IsolatedPdfReader } from "../../formats/pdf/isolated-reader";

/** What the build makes of reader-process.ts. */
const READER = join(__dirname, "pdf-reader.cjs");
const HEAP_MB = 256;

const reader = new IsolatedPdfReader((heard, failed) => {
  const child = fork(READER, {
    execArgv: [`--max-old-space-size=${HEAP_MB}`],
    serialization: "advanced",
    stdio: ["ignore", "ignore", "ignore", "ipc"],
  });
  child.on("message", heard).on("error", failed).on("exit", failed);
  return { send: (bytes) => child.send(bytes), end: () => child.kill("SIGKILL") };
});
process.on("exit", () => reader.end());

export const readPdf = reader.read;
