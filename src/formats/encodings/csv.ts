import Papa from "papaparse";

export interface Row {
  /** Where the row starts, from 1. */
  line: number;
  cells: string[];
}

export interface Table {
  /** Lower-case. */
  header: string[];
  /** Those below the header that are not empty. */
  rows: Row[];
}

export const DELIMITERS = [",", ";", "\t", "|"];
/** How far down a header is looked for: titles and empty rows may stand above it. */
const HEADER_ROWS = 20;
/** What a spreadsheet would run as a formula, and the apostrophe that guards against that. */
const FORMULA_START = /^[\s=+\-@＝＋－＠']/;

/** UTF-8 with a byte-order mark, without which spreadsheets guess another encoding. */
export function writeCsv(rows: (string | number)[][]): string {
  // A spreadsheet may split at another delimiter, and would run what follows it as a formula.
  const quotes = (cell: unknown): boolean => DELIMITERS.some((delimiter) => String(cell).includes(delimiter));
  return `\ufeff${Papa.unparse(rows, { quotes })}\r\n`;
}

/** A cell that no spreadsheet runs. */
export function guardCell(text: string): string {
  return FORMULA_START.test(text) ? `'${text}` : text;
}

export function unguardCell(cell: string): string {
  return cell.startsWith("'") && FORMULA_START.test(cell.slice(1)) ? cell.slice(1) : cell;
}

/** The header is the row, and the delimiter the one, that give the most titles. Null if there is no header. */
export function readTable(text: string, isHeader: (cells: string[]) => boolean): Table | null {
  const candidates = DELIMITERS.flatMap((delimiter) =>
    parseRows(text.slice(0, 1 << 16).toLowerCase(), delimiter)
      .slice(0, HEADER_ROWS)
      .filter(({ cells }) => isHeader(cells))
      .map((row) => ({ ...row, delimiter, titles: row.cells.filter(Boolean).length })),
  );
  // Of two that look alike, the upper one is the sheet's title.
  const [best] = candidates.sort(
    (a, b) => b.titles - a.titles || b.line - a.line || b.cells.length - a.cells.length,
  );
  if (!best) return null;
  return { header: best.cells, rows: parseRows(text, best.delimiter).filter(({ line }) => line > best.line) };
}

/** The rows that are not empty, with their cells trimmed. */
export function parseRows(text: string, delimiter: string): Row[] {
  const rows: Row[] = [];
  let line = 1;
  for (const cells of Papa.parse<string[]>(text, { delimiter, newline: "\n" }).data) {
    const joined = cells.join("");
    if (joined.trim()) rows.push({ line, cells: cells.map((cell) => cell.trim()) });
    line += joined.split("\n").length;
  }
  return rows;
}
