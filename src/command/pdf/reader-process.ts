// The process in which the command reads PDFs. It ends with the command.
import type { ReaderMessage } from "../../formats/pdf/isolated-reader";
import { withMemoryGuard } from "../../formats/pdf/memory-guard";
import { pdfText } from "../../formats/pdf/pdf-text";

const read = withMemoryGuard(pdfText);
const say = (message: ReaderMessage): unknown => process.send?.(message);

process.on("message", async (bytes: Uint8Array) =>
  say({ pdf: "read", text: await read(new Uint8Array(bytes)) }),
);
process.on("disconnect", () => process.exit());
say({ pdf: "ready" });
