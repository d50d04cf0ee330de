import type { ListName } from "../../engine/senders/list-entry";
import { parseRows, type Row } from "../encodings/csv";
import { isMailTitle, isRemarkTitle, isVerdictTitle } from "./column-titles";
import { exactEntry, type Found, type Item, LEFT_OUT, looksLikeDomain, nameEntry } from "./entry";
import { findPatterns, soleEntry } from "./free-text";
import { lineItems } from "./lines";
import { findLayout, holdsOnlyAddresses, type Layout, THUNDERBIRD } from "./table-layout";

/** The columns of Chaff's own export. */
export const EXPORT_COLUMNS = ["address", "origin", "added"];

/** A quote that is never closed takes the rows below it into its cell. */
const SWALLOWED_ROW = /\n[^\n@]{0,200}[,;\t|][^\s,;|@]{1,64}@[^\s,;|@]{1,255}(?:[,;\t|\n]|$)/;
const OTHER_LIST: Record<ListName, RegExp> = {
  allow: /^(?:deny|denied|block|black|reject|discard|junk|spam)/i,
  deny: /^(?:allow|safe|white|welcome|accept|permit|trust|ok$)/i,
};

/** Only the address columns count, so that an address in a contact's notes is not taken. Null if it is no table. */
export function tableItems(text: string, list: ListName): Item[] | null {
  const layout = findLayout(text);
  if (!layout) return null;
  const { header, delimiter } = layout;
  const lines = text.split("\n");
  // A single column has no cells to tell apart. Its header is blanked, so that the lines keep their numbers.
  const isSingleColumn = header.cells.length === 1;
  const above = lineItems(lines.slice(0, Math.max(0, header.line - 1)).join("\n"), list).flatMap(titleItem);
  if (isSingleColumn) return [...above, ...lineItems(lines.fill("", 0, header.line).join("\n"), list)];
  const titles = header.cells.join();
  const rows = parseRows(text, delimiter).filter(
    ({ line, cells }) =>
      line > header.line && !/^(?:#|sep=$)/.test(cells[0] ?? "") && cells.join().toLowerCase() !== titles,
  );
  return [...above, ...rows.map((row) => rowItem(row, layout, list))];
}

/** A title such as "Contacts of me@home.test" holds no entry, but a list of domains may go before a heading. */
function titleItem(item: Item): Item[] {
  const isEntry = !/\s/.test(item.text) && !item.doubtful;
  return isEntry ? [item] : item.text.includes("@") ? [{ ...item, ...LEFT_OUT }] : [];
}

function rowItem({ line, cells }: Row, layout: Layout, list: ListName): Item {
  const text = cells.filter(Boolean).join(", ");
  const titles = layout.header.cells;
  if (cells.some((cell, column) => isVerdictTitle(titles[column] ?? "") && OTHER_LIST[list].test(cell)))
    return { line, text, ...LEFT_OUT };
  const found = layout.columns.flatMap((column) =>
    cells[column] ? [cellPatterns(cells[column], column, layout)] : [],
  );
  const patterns = found.flatMap((each) => each.patterns);
  const taken = new Set(patterns);
  const isPassedOver = (cell: string, column: number) =>
    mayBeEntry(cell, column, layout) && !layout.columns.includes(column) && !taken.has(cell.toLowerCase());
  const doubtful = patterns.length === 0 || found.some((each) => each.doubtful) || cells.some(isPassedOver);
  return { line, text, patterns, doubtful };
}

function cellPatterns(cell: string, column: number, { header, certainty }: Layout): Found {
  const isOwnExport = header.cells.join() === EXPORT_COLUMNS.join();
  const name = certainty === "titled" ? nameEntry(cell) : null;
  const entry = name ?? soleEntry(cell, isOwnExport ? exactEntry : undefined);
  if (entry !== null) return { patterns: [entry], doubtful: false };
  // In a contact's mail column, "gmail.com" is half an address.
  const title = header.cells[column] ?? "";
  const hasOtherTitles = header.cells.some((each) => each && each !== title);
  const isAddressBook =
    certainty !== "titled" ||
    header.cells.length > 30 ||
    (hasOtherTitles && isMailTitle(title) && !title.includes("dom"));
  return findPatterns(cell, { bareDomains: !isAddressBook });
}

/** Whether a cell outside the address columns is worth a notice. */
function mayBeEntry(cell: string, column: number, { header, certainty }: Layout): boolean {
  if (SWALLOWED_ROW.test(cell)) return true;
  const title = header.cells[column];
  if (isRemarkTitle(title ?? "")) return false;
  if (certainty === "fixed") return !THUNDERBIRD.remarks.includes(column) && holdsOnlyAddresses(cell);
  if (header.line === 0) return cell.includes("@") || looksLikeDomain(cell);
  return holdsOnlyAddresses(cell) && !cell.startsWith("@");
}
