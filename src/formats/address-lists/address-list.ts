import type { ListEntry } from "../../engine/list-entry";
import { guardCell, readTable, writeCsv } from "../csv";
import { decodeText, linesOf } from "../text";
import { type Found, findPatterns } from "./free-text";

export interface AddressList {
  /** Each once, in the order of the input. */
  patterns: string[];
  notUnderstood: { line: number; text: string }[];
}

type Item = Found & { line: number; text: string };

const SHOWN_CHARACTERS = 200;
const MAIL_TITLE = /mail|courriel|correo|メール/;
const ADDRESS_TITLE = /add?ress|direcci|sender|domain|アドレス/;
/** Address books describe each address in columns such as "E-mail Display Name". */
const DESCRIBING_TITLE = /display|anzeige|affich|type?\b|label/;

/** Reads pasted text, CSV from a spreadsheet or an address book, or vCards. */
export function readAddressList(input: string | Uint8Array): AddressList {
  const text = decodeText(input);
  const items = /^\s*BEGIN:VCARD\s*$/im.test(text) ? cardItems(text) : (tableItems(text) ?? lineItems(text));
  return {
    patterns: [...new Set(items.flatMap((item) => item.patterns))],
    notUnderstood: items
      .filter((item) => item.doubtful)
      .map((item) => ({ line: item.line, text: item.text.slice(0, SHOWN_CHARACTERS) })),
  };
}

export function writeAddressList(entries: ListEntry[]): string {
  const rows = entries.map(({ pattern, origin, time }) => [
    guardCell(pattern),
    origin,
    new Date(time).toISOString().slice(0, 10),
  ]);
  return writeCsv([["address", "origin", "added"], ...rows]);
}

function lineItems(text: string): Item[] {
  return [...linesOf(text)]
    .filter((line) => !/^(?:#|sep=.$|[\s,;"]*$)/.test(line.text))
    .map((line) => ({ ...line, ...findPatterns(line.text) }));
}

/** Only the address columns count, so that an address in a contact's notes is not taken for theirs. */
function tableItems(text: string): Item[] | null {
  const table = readTable(text, (cells) => !cells.join("").includes("@") && addressColumns(cells).length > 0);
  if (!table) return null;
  const above = [...linesOf(text.split("\n", (table.rows[0]?.line ?? 1) - 1).join("\n"))];
  if (above.some((line) => findPatterns(line.text).patterns.length > 0)) return null;
  const columns = addressColumns(table.header);
  const items = table.rows.map(({ line, cells }) => ({
    line,
    text: cells.filter(Boolean).join(", "),
    ...findPatterns((table.header.length === 1 ? cells : columns.map((column) => cells[column])).join(",")),
  }));
  return items.some((item) => item.patterns.length > 0) || !text.includes("@") ? items : null;
}

function addressColumns(header: string[]): number[] {
  const columnsTitled = (title: RegExp) =>
    header.flatMap((cell, column) => (title.test(cell) && !DESCRIBING_TITLE.test(cell) ? [column] : []));
  const mailColumns = columnsTitled(MAIL_TITLE);
  return mailColumns.length > 0 ? mailColumns : columnsTitled(ADDRESS_TITLE);
}

function cardItems(text: string): Item[] {
  const items: Item[] = [];
  let line = 1;
  // A property goes on over the lines that start with a space.
  for (const folded of text.split(/\n(?![ \t])/)) {
    const property = folded.replace(/\n[ \t]/g, "").trim();
    const value = /^(?:[\w-]+\.)?EMAIL(?:;(?:"[^"]*"|[^:"])*)?:(.+)/i.exec(property)?.[1];
    if (value) items.push({ line, text: property, ...findPatterns(unescaped(value, property)) });
    line += folded.split("\n").length;
  }
  return items;
}

function unescaped(value: string, property: string): string {
  if (!/^[^:]*QUOTED-PRINTABLE/i.test(property)) return value.replaceAll("\\", "");
  return value.replace(/=([0-7][0-9A-F])/gi, (_, hex: string) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
}
