import { ChaffError } from "../../engine/chaff-error";
import type { Bytes } from "../encodings/bytes";
import { byteText } from "../encodings/text";

/** Apple Mail puts a line with the message's length before it, and a property list after it. */
export const EMLX_LENGTH = String.raw`(\d{1,10})[ \t]{0,20}\r?\n`;

const PROPERTIES_START = /<\?xml [^\n]{0,100}\s{0,9}(?:<!DOCTYPE plist|<plist)|<plist/g;

/** The message of an .emlx file, or those of several that were joined. */
export function* emlxMessages(bytes: Bytes, name: string): Generator<Bytes> {
  const text = byteText(bytes);
  const lengthLine = new RegExp(String.raw`(?:\xef\xbb\xbf)?\s*${EMLX_LENGTH}`, "y");
  const properties = new RegExp(PROPERTIES_START);
  for (let found = lengthLine.exec(text); found; found = lengthLine.exec(text)) {
    const start = lengthLine.lastIndex;
    const statedEnd = start + Number(found[1]);
    // The length is wrong once an editor has changed the line ends, and then the list marks the end.
    const isRight =
      statedEnd <= text.length && /^\s*(?:<\?xml|<plist|$)/.test(text.slice(statedEnd, statedEnd + 99));
    properties.lastIndex = start;
    const end = isRight ? statedEnd : properties.exec(text)?.index;
    if (end === undefined)
      throw new ChaffError(statedEnd > text.length ? "fileTruncated" : "fileDamaged", name);
    yield bytes.subarray(start, end);
    const close = text.indexOf("</plist>", end);
    if (close < 0) return;
    lengthLine.lastIndex = close + "</plist>".length;
  }
}
