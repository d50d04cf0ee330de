import * as v from "valibot";
import { ChaffError } from "../../engine/chaff-error";
import type { Word } from "../../engine/data/user-data";
import type { Label } from "../../engine/decision/verdict";
import { fold } from "../../engine/text/fold";
import { hashToken } from "../../engine/tokens/token-hash";
import { type NamedToken, SIGNS, TOKEN_KINDS } from "../../engine/tokens/token-kinds";
import { guardCell, readTable, type Table, writeCsv } from "../encodings/csv";
import { badLine } from "../encodings/text";
import { type Counts, countsOf, junkAndGood, MAX_COUNT, Tally } from "../other-filters/counts";

const COLUMNS = ["kind", "header", "text", "junk", "good", "probability"];
const NEEDED_COLUMNS = ["kind", "text", "junk", "good"];
/** The kind of the one row that holds how many messages the counts are out of. */
const TOTALS_KIND = "total";
const MOST_LEFT_OUT = 200;
const SHOWN_CHARACTERS = 200;
/** What a spreadsheet would turn into a number, a date or a truth value, and save back as something else. */
const NOT_KEPT_AS_TEXT = /\d|^#|^(?:true|false|wahr|falsch|vrai|faux|verdadero|falso)$/i;

/** A legacy code page saves the letters that it lacks as question marks. */
const GARBLED = /\?{3}|\p{Cc}/u;
/** Nothing names the code page. Western words have an accent here and there; a run of them was another script. */
const GARBLED_IN_LEGACY = /\?{3}|\p{Cc}|\P{ASCII}{3}|(?!\p{L})\P{ASCII}/u;

/** `totals` are the weights that the counts are out of. */
export function writeDictionary(
  rows: (NamedToken & { junk: number; good: number; probability: number })[],
  totals: Record<Label, number>,
): string {
  return writeCsv([
    COLUMNS,
    [TOTALS_KIND, "", "", Math.round(totals.junk), Math.round(totals.good), ""],
    ...rows.map(({ kind, header = "", text, junk, good, probability }) => [
      kind,
      textCell(header),
      textCell(text),
      Math.round(junk),
      Math.round(good),
      Number(probability.toFixed(4)),
    ]),
  ]);
}

/** Null if the text is no dictionary. */
export function readDictionary(text: string, isLegacy: boolean): Promise<Counts> | null {
  const table = readTable(text, (cells) => NEEDED_COLUMNS.every((name) => cells.includes(name)));
  return table && countsIn(table, text, isLegacy ? GARBLED_IN_LEGACY : GARBLED);
}

async function countsIn({ header, rows }: Table, text: string, garbled: RegExp): Promise<Counts> {
  const tally = new Tally();
  const words = new Map<number, Word>();
  const leftOut: NonNullable<Counts["leftOut"]> = [];
  let totals: number[] | undefined;
  for (const { line, cells } of rows) {
    const cell = (name: string) => cells[header.indexOf(name)];
    const leaveOut = (): void => {
      const text = cells.filter(Boolean).join(", ").slice(0, SHOWN_CHARACTERS);
      if (text && leftOut.length < MOST_LEFT_OUT) leftOut.push({ line, text });
    };
    // A spreadsheet's own rows, such as a repeated header or a note, have no known kind.
    const kind = fold(cell("kind") ?? "");
    if (kind !== TOTALS_KIND && !v.is(v.picklist(TOKEN_KINDS), kind)) {
      tally.add([], []);
      leaveOut();
      continue;
    }
    const [junk, good] = [parseCount(cell("junk")), parseCount(cell("good"))];
    if (junk === null || good === null) throw badLine(text, line);
    if (kind === TOTALS_KIND) {
      totals ??= junkAndGood(junk, good);
      continue;
    }
    const named = namedToken(kind, cellText(cell("header")), cellText(cell("text")));
    const word = named && !garbled.test(cellText(cell("text"))) && { ...named, token: hashToken(named) };
    tally.add(word && !words.has(word.token) ? [word.token] : [], junkAndGood(junk, good));
    if (!word) leaveOut();
    if (word && junk + good > 0) words.set(word.token, word);
  }
  if (!totals) throw new ChaffError("fileDamaged", TOTALS_KIND);
  return {
    ...(await countsOf(tally.toModel(totals, "messages"), tally.entries)),
    words: [...words.values()],
    leftOut,
  };
}

function namedToken(kind: NamedToken["kind"], header: string, text: string): NamedToken | null {
  if (kind === "sign") {
    const sign = SIGNS.find((name) => name.toLowerCase() === text.toLowerCase());
    return sign ? { kind, text: sign } : null;
  }
  if (kind === "shape") return header ? { kind, header: header.toLowerCase(), text } : null;
  if (kind === "header") return header ? { kind, header: header.toLowerCase(), text: fold(text) } : null;
  return text ? { kind, text: fold(text) } : null;
}

function textCell(text: string): string {
  return NOT_KEPT_AS_TEXT.test(text) ? `'${text}` : guardCell(text);
}

function cellText(cell = ""): string {
  return cell.startsWith("'") ? cell.slice(1) : cell;
}

/** A whole number as a spreadsheet may write it: 1200, 1,200, 1.200, 1 200 or 1200.00. */
function parseCount(cell: string | undefined): number | null {
  if (cell === undefined) return null;
  const digits = /^(\d{1,3}(?:[.,'’\s]\d{3})+|\d*)(?:[.,]0{1,2})?$/.exec(cell)?.[1]?.replace(/\D/g, "");
  return digits === undefined || Number(digits) > MAX_COUNT ? null : Number(digits);
}
