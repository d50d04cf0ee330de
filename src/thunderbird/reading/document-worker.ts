// Reads documents apart from all other work. It is started with the first of them.

import { documentText } from "../../formats/documents/document-text";
import type { ReaderMessage } from "../../formats/documents/isolated-reader";
import { withMemoryGuard } from "../../formats/pdf/memory-guard";

const read = withMemoryGuard(documentText);
const say = (message: ReaderMessage): void => self.postMessage(message);

self.onmessage = async ({ data }: MessageEvent<Uint8Array>) =>
  say({ reader: "read", text: await read(data) });
say({ reader: "ready" });
