import { type Binary, NON_ASCII, toBinary } from "./binary";
import { decodeText } from "./charset";
import { decodeBase64, unescapeHex } from "./transfer-encoding";

/** RFC 2047, with the language that RFC 2231 lets follow the charset. */
const ENCODED_WORD = /=\?([^?*\s]{1,75})(?:\*[\w-]{0,20})?\?([bq])\?([^?]*)\?=/gi;

/** Decodes `=?utf-8?Q?…?=` and its like, with the charsets and repairs that the text of a message gets. */
export function decodeWords(text: string): string {
  let decoded = "";
  let end = 0;
  // Neighbours in one charset are decoded together, as a character may be split between them.
  let run: { charset: string; bytes: Binary } | undefined;
  const endRun = (): string => (run ? decodeText(run.bytes, run.charset) : "");
  for (const { 0: word, 1: label = "", 2: encoding = "", 3: content = "", index } of text.matchAll(
    ENCODED_WORD,
  )) {
    const charset = label.toLowerCase();
    const bytes = /b/i.test(encoding)
      ? decodeBase64(content)
      : unescapeHex(asBytes(content).replaceAll("_", " "), /=[\da-f]{2}/gi);
    const between = text.slice(end, index);
    const adjacent = run !== undefined && between.trim() === "";
    // Each word of a charset with shifts starts afresh.
    if (adjacent && run?.charset === charset && !/2022|utf-?7|utf-16$/.test(charset)) run.bytes += bytes;
    else {
      decoded += endRun() + (adjacent ? "" : between);
      run = { charset, bytes };
    }
    end = index + word.length;
  }
  return decoded + endRun() + text.slice(end);
}

/** Some senders leave letters unescaped, and those were decoded with the rest of the header. */
function asBytes(content: string): Binary {
  return NON_ASCII.test(content) ? toBinary(new TextEncoder().encode(content)) : content;
}
