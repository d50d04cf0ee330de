// The process in which the command reads documents. It ends with the command.
import { Worker } from "node:worker_threads";
import { documentText } from "../../formats/documents/document-text";
import type { ReaderMessage } from "../../formats/documents/isolated-reader";
import { withMemoryGuard } from "../../formats/pdf/memory-guard";

/** A reader that is stuck hears nothing, so a thread looks out for the command being killed. */
const WATCH = `setInterval(() => process.ppid === ${process.ppid} || process.kill(process.pid, "SIGKILL"), 500)`;
/** By default a thread reserves hundreds of megabytes, which count against Dovecot's limit. */
const WATCH_LIMITS = { codeRangeSizeMb: 4, maxOldGenerationSizeMb: 16, maxYoungGenerationSizeMb: 1 };

const read = withMemoryGuard(documentText);
const say = (message: ReaderMessage): unknown => process.send?.(message);

new Worker(WATCH, { eval: true, resourceLimits: WATCH_LIMITS }).on("error", () => undefined);
process.on("message", async (bytes: Uint8Array) =>
  say({ reader: "read", text: await read(new Uint8Array(bytes)) }),
);
process.on("disconnect", () => process.exit());
say({ reader: "ready" });
