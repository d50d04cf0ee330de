import type { Binary } from "./binary";
import { decodeText } from "./charset";
import { decodeWords } from "./encoded-words";
import { MAX_HEADER_LENGTH } from "./limits";
import { remembering } from "./remembering";
import { unescapeHex } from "./transfer-encoding";

/** The unfolded, undecoded values under each lower-case name, topmost first. */
export type Headers = ReadonlyMap<string, readonly Binary[]>;

const HEADER_START = /^[!-9;-~]{1,100}[ \t]*:/;
const HEADER = /\n([!-9;-~]{1,100})[ \t]*:[^\S\n]*([^\n]*)/g;
const OTHER_LINE = /\n(?![ \t]|[!-9;-~]{1,100}[ \t]*:)/;
const USUAL_HEADER = /\n(?:from|subject|received|return-path|message-id|content-type)[ \t]*:/i;

/** Splits a message or a part into its headers and its body. */
export function splitHeaders(entity: Binary): { headers: Headers; body: Binary } {
  const headers = new Map<string, Binary[]>();
  if (entity.startsWith("\n")) return { headers, body: entity.slice(1) };
  const blankLine = entity.indexOf("\n\n");
  // Stray lines may stand before the headers, but text without any headers is a body.
  if (!HEADER_START.test(entity) && !USUAL_HEADER.test(blankLine < 0 ? entity : entity.slice(0, blankLine))) {
    return { headers, body: entity };
  }
  const first = blankLine >= 0 || HEADER_START.test(entity) ? 0 : entity.search(USUAL_HEADER);
  const end = blankLine >= 0 ? blankLine : first + `${entity.slice(first)}\n`.search(OTHER_LINE);
  const head = `\n${entity.slice(0, end).replace(/\n[ \t]+/g, " ")}`;
  HEADER.lastIndex = 0;
  for (let found = HEADER.exec(head); found; found = HEADER.exec(head)) {
    const name = (found[1] as string).toLowerCase();
    let value = found[2] as string;
    if (value.length > MAX_HEADER_LENGTH) value = value.slice(0, MAX_HEADER_LENGTH);
    const values = headers.get(name);
    if (values) values.push(value);
    else headers.set(name, [value]);
  }
  return { headers, body: entity.slice(end + (blankLine >= 0 ? 2 : 1)) };
}

export function firstHeader(headers: Headers, name: string): Binary {
  return headers.get(name)?.[0] ?? "";
}

/** Decodes encoded words, and raw bytes in the charset of the message's text. */
export function decodeHeader(value: Binary, charset?: string): string {
  const text = /[^\t -~]/.test(value) ? decodeText(value, charset) : value;
  return (text.includes("=?") ? decodeWords(text) : text).trim();
}

const PARAMETER = /[;\s]([\w-]{1,40})(\*\d{1,3})?(\*)?\s*=\s*(?:"((?:[^"\\]|\\.)*)"?|([^;]*))/g;

/** The parameters of a Content-Type or Content-Disposition, with RFC 2231 pieces joined and decoded. */
export const parametersOf = remembering((value: Binary): ReadonlyMap<string, string> => {
  const parameters = new Map<string, string>();
  const pieces = new Map<string, Binary[]>();
  for (const [, key = "", index, escaped, quoted, bare = ""] of value.matchAll(PARAMETER)) {
    const name = key.toLowerCase();
    const text =
      quoted?.replace(/\\(.)/g, "$1") ?? (bare.split(/ (?=\(|[\w-]{1,40}=)/, 1)[0] as string).trim();
    if (index || escaped) {
      const list = pieces.get(name) ?? [];
      list[Number(index?.slice(1) ?? 0)] = escaped ? unescapeHex(text, /%[\da-f]{2}/gi) : text;
      pieces.set(name, list);
    } else if (!parameters.has(name)) parameters.set(name, text);
  }
  for (const [name, list] of pieces) {
    const [, charset, text = ""] = /^(?:([\w-]*)'[\w-]*')?(.*)$/s.exec(list.join("")) ?? [];
    parameters.set(name, decodeText(text, charset));
  }
  return parameters;
});
