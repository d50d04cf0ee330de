// Reads PDFs apart from all other work. It is started with the first of them.
import type { ReaderMessage } from "../../formats/pdf/isolated-reader";
import { withMemoryGuard } from "../../formats/pdf/memory-guard";
import { pdfText } from "../../formats/pdf/pdf-text";

const read = withMemoryGuard(pdfText);
const say = (message: ReaderMessage): void => self.postMessage(message);

self.onmessage = async ({ data }: MessageEvent<Uint8Array>) => say({ pdf: "read", text: await read(data) });
say({ pdf: "ready" });
