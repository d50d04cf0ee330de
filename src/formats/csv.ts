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

const DELIMITERS = [",", ";", "\t", "|"];
/** How far down a header is looked for: titles and empty rows may stand above it. */
const HEADER_ROWS = 20;
/** What a spreadsheet would run as a formula, and the apostrophe that guards against that. */
const FORMULA_START = /^[\s=+\-@＝＋－＠']/;

/** UTF-8 with a byte-order mark, without which spreadsheets guess another encoding. */
export function writeCsv(rows: (string | number)[][]): string {
  return `\ufeff${Papa.unparse(rows)}\r\n`;
}

/** A cell that no spreadsheet runs. */
export function guardCell(text: string): string {
  return FORMULA_START.test(text) ? `'${text}` : text;
}

export function unguardCell(cell: string): string {
  return cell.startsWith("'") && FORMULA_START.test(cell.slice(1)) ? cell.slice(1) : cell;
}

/** Finds the delimiter by the header: the one that cuts it into the most cells. Null if there is no header. */
export function readTable(text: string, isHeader: (cells: string[]) => boolean): Table | null {
  let best: { delimiter: string; header: string[]; line: number } | null = null;
  for (const delimiter of DELIMITERS) {
    for (const { line, cells } of parseRows(text.slice(0, 1 << 16), delimiter).slice(0, HEADER_ROWS)) {
      const header = cells.map((cell) => cell.toLowerCase());
      if (header.length > (best?.header.length ?? 0) && isHeader(header)) best = { delimiter, header, line };
    }
  }
  if (!best) return null;
  const { delimiter, header, line } = best;
  return { header, rows: parseRows(text, delimiter).filter((row) => row.line > line) };
}

function parseRows(text: string, delimiter: string): Row[] {
  const rows: Row[] = [];
  let line = 1;
  for (const cells of Papa.parse<string[]>(text, { delimiter, newline: "\n" }).data) {
    const joined = cells.join("");
    if (joined.trim()) rows.push({ line, cells: cells.map((cell) => cell.trim()) });
    line += joined.split("\n").length;
  }
  return rows;
}
