import { ChaffError } from "../../engine/chaff-error";
import type { ListEntry, ListName } from "../../engine/senders/list-entry";
import { fitsList } from "../../engine/senders/wide-patterns";
import { guardCell, writeCsv } from "../encodings/csv";
import { readWhole } from "../encodings/file-chunks";
import { utf16Of } from "../encodings/text";
import { decodeList } from "./code-page";
import type { Item } from "./entry";
import { isLdif, ldifItems } from "./ldif";
import { lineItems } from "./lines";
import { isSpamAssassinSettings, spamAssassinItems } from "./spamassassin";
import { EXPORT_COLUMNS, tableItems } from "./table";
import { isVcard, vcardItems } from "./vcard";

export interface AddressList {
  /** Each once, in the order of the input. */
  patterns: string[];
  /** The lines that were left out, wholly or in part. */
  notUnderstood: { line: number; text: string }[];
}

const MAX_FILE_MB = 64;
const MAX_STRAY_ZEROS = 8;
const SHOWN_CHARACTERS = 200;

/** The entries that a text means for `list`. Some formats also hold entries of the other list. */
export function readAddressList(input: string | Uint8Array, list: ListName = "allow"): AddressList {
  const items = itemsOf(decodeList(input), list).map((item) => {
    const patterns = item.patterns.filter((pattern) => fitsList(list, pattern));
    return patterns.length < item.patterns.length ? { ...item, patterns, doubtful: true } : item;
  });
  return {
    patterns: [...new Set(items.flatMap((item) => item.patterns))],
    notUnderstood: items
      .filter((item) => item.doubtful)
      .map((item) => ({ line: item.line, text: item.text.slice(0, SHOWN_CHARACTERS) })),
  };
}

/** As `readAddressList`, for a file that may be gzipped. */
export async function readAddressFile(file: File, list: ListName): Promise<AddressList> {
  const bytes = await readWhole(file, file.name, MAX_FILE_MB);
  // The bytes of a workbook or a database hold runs that look like addresses, but are none or only halves.
  const zeros = bytes.subarray(0, 4096).filter((byte) => byte === 0).length;
  if (zeros > MAX_STRAY_ZEROS && !utf16Of(bytes)) throw new ChaffError("fileNotText", file.name);
  return readAddressList(bytes, list);
}

export function writeAddressList(entries: ListEntry[]): string {
  const rows = entries.map(({ pattern, origin, time }) => [
    guardCell(pattern),
    origin,
    time > 0 ? new Date(time).toISOString().slice(0, 10) : "",
  ]);
  return writeCsv([EXPORT_COLUMNS, ...rows]);
}

function itemsOf(text: string, list: ListName): Item[] {
  if (isVcard(text)) return vcardItems(text);
  if (isLdif(text)) return ldifItems(text);
  if (isSpamAssassinSettings(text)) return spamAssassinItems(text, list);
  return tableItems(text, list) ?? lineItems(text, list);
}
