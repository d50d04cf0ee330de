// Finds out whether a text is a table, and which of its columns hold the addresses.
import { DELIMITERS, parseRows, type Row } from "../encodings/csv";
import { isMailTitle, isRemarkTitle, isSenderTitle } from "./column-titles";
import { looksLikeDomain } from "./entry";

export interface Layout {
  delimiter: string;
  /** In lower case. A table without a header has line 0 and no cells. */
  header: Row;
  columns: number[];
  /** How the columns are known: from a program's fixed order, from their titles, or only from their cells. */
  certainty: "fixed" | "titled" | "guessed";
}

const SAMPLE_CHARACTERS = 1 << 16;
/** Titles and empty rows may stand above a header. */
const HEADER_ROWS = 20;
const NO_HEADER: Row = { line: 0, cells: [] };
/**
 * In every language, Thunderbird writes the same columns in the same order: four for names, two for addresses, one
 * for chat, and last the notes. Old versions write 36.
 */
export const THUNDERBIRD = { minWidth: 36, columns: [4, 5], chat: 6, remarks: [0, 1, 2, 3, 35, 36] };
/** A name may hold commas and the word for mail, and is still no header and no row. */
const NAME_LINE = /^[ \t]*"?name:(?!\s.*@).*/gm;

export function findLayout(text: string): Layout | null {
  const end = text.indexOf("\n", SAMPLE_CHARACTERS) + 1 || 2 * SAMPLE_CHARACTERS;
  const sample = text
    .slice(0, Math.min(end, 2 * SAMPLE_CHARACTERS))
    .toLowerCase()
    .replace(NAME_LINE, "");
  const layouts = DELIMITERS.flatMap((delimiter) => {
    const layout = layoutOf(parseRows(sample, delimiter));
    return layout ? [{ ...layout, delimiter }] : [];
  });
  const titles = ({ header }: Layout) => header.cells.filter(Boolean).length;
  const width = ({ header }: Layout) => header.cells.length;
  return layouts.sort((a, b) => titles(b) - titles(a) || width(b) - width(a))[0] ?? null;
}

/** The cell holds addresses, perhaps with their display names, and no other words. */
export function holdsOnlyAddresses(cell = ""): boolean {
  const words = cell.split(/[\s,;]+/).filter((word) => /[\p{L}\p{N}]/u.test(word));
  return cell.includes("@") && (cell.endsWith(">") || words.every((word) => word.includes("@")));
}

function layoutOf(rows: Row[]): Omit<Layout, "delimiter"> | null {
  const header = headerOf(rows);
  const data = rows.filter(({ line }) => line > header.line);
  const withAddresses = data.filter(({ cells }) => cells.some(holdsOnlyAddresses));
  const width = header.cells.length || (withAddresses[0]?.cells.length ?? 0);
  const holdsAddresses = (column: number) =>
    withAddresses.some(({ cells }) => holdsOnlyAddresses(cells[column]));
  const titled = titledColumns(header.cells);
  const { minWidth, columns: own, chat } = THUNDERBIRD;
  const namesNoOther = titled.every(
    (column) => own.includes(column) || column === chat || !holdsAddresses(column),
  );
  if (width >= minWidth && own.some(holdsAddresses) && (titled.includes(4) || namesNoOther))
    return { header, columns: own, certainty: "fixed" };
  // A spreadsheet may have cut the columns behind them.
  const isOwn = (column: number): boolean =>
    holdsAddresses(column) && !isRemarkTitle(header.cells[column] ?? "");
  if (own.some((column) => titled.includes(column)) && own.every(isOwn))
    return { header, columns: [...new Set([...own, ...titled])], certainty: "titled" };
  const isUnexplained = (cell: string, column: number) =>
    cell.includes("@") && !isRemarkTitle(header.cells[column] ?? "");
  if (
    titled.some(holdsAddresses) ||
    (titled.length > 0 && !data.some(({ cells }) => cells.some(isUnexplained)))
  )
    return { header, columns: titled, certainty: "titled" };

  const isRegular = withAddresses.every(({ cells }) => cells.length === width);
  if (!isRegular || !hasNameColumn(withAddresses) || withAddresses.length + header.line < 2) return null;
  const columns = columnsByContent(header, withAddresses);
  return columns.length > 0 ? { header, columns, certainty: "guessed" } : null;
}

/** The row with the most titles above the first row of data. Of two alike, the upper is the sheet's title. */
function headerOf(rows: Row[]): Row {
  const firstData = rows.findIndex(({ cells }) => cells.some(holdsOnlyAddresses));
  const candidates = rows
    .slice(0, firstData < 0 ? HEADER_ROWS : Math.min(firstData, HEADER_ROWS))
    .filter(({ cells }) => !cells.some((cell) => cell.includes("@") || looksLikeDomain(cell)));
  const titled = candidates.filter(({ cells }) => titledColumns(cells).length > 0);
  const titles = ({ cells }: Row) => cells.filter(Boolean).length;
  const untitled = candidates.filter((row) => titles(row) > 1);
  return (
    (titled.length > 0 ? titled.reverse() : untitled).sort((a, b) => titles(b) - titles(a))[0] ?? NO_HEADER
  );
}

function titledColumns(titles: string[]): number[] {
  const columnsWith = (fits: (title: string) => boolean) =>
    titles.flatMap((title, column) => (fits(title) ? [column] : []));
  const mailColumns = columnsWith(isMailTitle);
  return mailColumns.length > 0 ? mailColumns : columnsWith(isSenderTitle);
}

/** Without one, the text is just addresses that happen to line up. */
function hasNameColumn(rows: Row[]): boolean {
  const isName = (cell = "") => !cell.includes("@") && !looksLikeDomain(cell);
  const [first] = rows;
  return !!first?.cells.some((cell, column) => cell && rows.every(({ cells }) => isName(cells[column])));
}

/** Under titles in an unknown language, only the fullest column and its neighbours are surely the contact's. */
function columnsByContent(header: Row, rows: Row[]): number[] {
  const counts = (rows[0]?.cells ?? []).map((_, column) => {
    const filled = rows.map(({ cells }) => cells[column]).filter(Boolean);
    const addresses = filled.filter(holdsOnlyAddresses).length;
    return addresses * 2 > filled.length && !isRemarkTitle(header.cells[column] ?? "") ? addresses : 0;
  });
  const columns = counts.flatMap((count, column) => (count > 0 ? [column] : []));
  if (header === NO_HEADER) return columns;
  const fullest = counts.indexOf(counts.reduce((most, count) => Math.max(most, count), 0));
  const place = columns.indexOf(fullest);
  return columns.filter((column, index) => column - fullest === index - place);
}
