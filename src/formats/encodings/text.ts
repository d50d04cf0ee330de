import { ChaffError } from "../../engine/chaff-error";

const NEWLINE = 10;
const UTF8 = new TextDecoder("utf-8");
const WINDOWS_1252 = new TextDecoder("windows-1252");

/** One character for each byte, so that a place in the text is the same place in the bytes. */
export function byteText(bytes: Uint8Array): string {
  return WINDOWS_1252.decode(bytes);
}

/** Told by the byte-order mark or, without one, by the zero bytes of Latin text. */
export function utf16Of(bytes: Uint8Array): "utf-16le" | "utf-16be" | null {
  const [a, b, c, d] = bytes;
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return "utf-16be";
  return null;
}

/** Text as people save it: UTF-8, UTF-16 or Windows-1252. Lines end in "\n" and there is no byte-order mark. */
export function decodeText(input: string | Uint8Array): string {
  const text = typeof input === "string" ? input : decodeBytes(input);
  return text
    .replaceAll("\ufeff", "")
    .replace(/\r+\n?/g, (end) => (end.endsWith("\n") ? "\n" : "\n".repeat(end.length)));
}

/** Whether `decodeText` has to guess at a code page. */
export function isLegacyText(bytes: Uint8Array): boolean {
  return utf16Of(bytes) === null && UTF8.decode(bytes).includes("\ufffd");
}

/** A word that is UTF-8 if it can be, and Windows-1252 if not. */
export function decodeWord(bytes: Uint8Array): string {
  const text = UTF8.decode(bytes);
  return text.includes("\ufffd") ? byteText(bytes) : text;
}

/** Each line that is not blank, trimmed, with its number from 1. */
export function* linesOf(text: string): Generator<{ line: number; text: string }> {
  for (let at = 0, line = 1; at < text.length; line++) {
    const found = text.indexOf("\n", at);
    const end = found < 0 ? text.length : found;
    // Not `trim`, as another filter's token can consist of no-break spaces.
    const trimmed = text
      .slice(at, end)
      .trimEnd()
      .replace(/^[ \t]+/, "");
    if (trimmed) yield { line, text: trimmed };
    at = end + 1;
  }
}

function decodeBytes(bytes: Uint8Array): string {
  const utf16 = utf16Of(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  const text = UTF8.decode(bytes);
  if (!text.includes("\ufffd")) return text;
  // Other filters copy words from mail as they came, so one file can mix encodings.
  const lines: string[] = [];
  for (let at = 0; at < bytes.length; ) {
    const end = bytes.indexOf(NEWLINE, at) + 1 || bytes.length;
    lines.push(decodeWord(bytes.subarray(at, end)));
    at = end;
  }
  return lines.join("");
}

/** A bad line is damage, unless it is the last and has no line end: then the file was cut off in it. */
export function badLine(text: string, line: number): ChaffError {
  const isCutOff = text.split("\n", line + 1).length === line;
  return isCutOff ? new ChaffError("fileTruncated") : new ChaffError("fileDamaged", String(line));
}
