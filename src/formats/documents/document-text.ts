import type { AttachedText, DocumentReader } from "../../engine/mail/attached-text";
import { toBinary } from "../../engine/mail/binary";
import { type DocumentKind, documentKindOf } from "../../engine/mail/document-kind";
import { pdfText } from "../pdf/pdf-text";
import { oldWordText } from "./old-word-text";
import { rtfText } from "./rtf-text";
import { zippedText } from "./zipped-text";

const MAX_TEXT_LENGTH = 20_000;
const MAX_LINKS = 100;

const READERS: Record<DocumentKind, (bytes: Uint8Array) => AttachedText | Promise<AttachedText | null>> = {
  zipped: zippedText,
  oldWord: oldWordText,
  rtf: (bytes) => rtfText(toBinary(bytes)),
  pdf: pdfText,
};

export const documentText: DocumentReader = async (bytes) => {
  const kind = documentKindOf(toBinary(bytes));
  try {
    const found = kind && (await READERS[kind](bytes));
    if (!found) return null;
    // Blank space must not push the words past the limit.
    const text = found.text.replace(/(\s)\s+/g, "$1").slice(0, MAX_TEXT_LENGTH);
    return { text, links: found.links.slice(0, MAX_LINKS) };
  } catch {
    return null;
  }
};
