import type { Binary } from "./binary";

export type DocumentKind = "zipped" | "oldWord" | "rtf" | "pdf";

/** Readers accept a PDF with stray bytes before its start. */
const PDF_START_BYTES = 1024;
/** Word's and OpenDocument's files are zips, which these names tell from other zips. */
const ZIPPED_TEXT = /word\/document|opendocument\.text/;
/** The name of a stream, in UTF-16. */
const OLD_WORD_TEXT = [..."WordDocument"].join("\0");

/** Goes by the content, as the programs that open these files do. */
export function documentKindOf(content: Binary): DocumentKind | undefined {
  if (content.startsWith("PK\x03\x04") && ZIPPED_TEXT.test(content)) return "zipped";
  if (content.startsWith("\xd0\xcf\x11\xe0") && content.includes(OLD_WORD_TEXT)) return "oldWord";
  if (content.startsWith("{\\rt")) return "rtf";
  return content.slice(0, PDF_START_BYTES).includes("%PDF-") ? "pdf" : undefined;
}
