import Papa from "papaparse";
import { expect, test } from "vitest";
import { hashToken } from "../../../../src/engine/tokens/token-hash";
import { writeDictionary } from "../../../../src/formats/chaff-files/dictionary";
import { countsOf, failure, messagesOf, read, SAVED_OR_GZIPPED } from "../helpers";

const TEXTS = [
  "café",
  "free offer",
  "=1+1",
  "-x",
  "@x",
  "+x",
  "'tis",
  "007",
  "1e5",
  "true",
  'a,"b";c',
  "__proto__",
];
const NAMED = [
  ...TEXTS.map((text) => ({ kind: "word", text })),
  { kind: "header", header: "=from", text: "shop" },
  { kind: "header", header: "list-id", text: "" },
  { kind: "shape", header: "message-id", text: "<A9a@a>" },
  { kind: "word", text: "??" },
  { kind: "word", text: "'" },
  { kind: "sign", text: "fontTag" },
];
const ROWS = NAMED.map((named, i) => ({ ...named, junk: 1200 + i, good: i, probability: 0.98765 }));
const csv = writeDictionary(ROWS, { junk: 2000, good: 30 }).replace("\ufeff", "").replaceAll("\r", "");
const cells = Papa.parse(csv.trim()).data;
const clean = await read(csv);

test("a dictionary reads back with its words, counts and totals", () => {
  expect(clean).toMatchObject({ format: "dictionary", entries: { used: ROWS.length, unused: 0 } });
  expect(clean.words).toEqual(NAMED.map((named) => ({ ...named, token: hashToken(named) })));
  for (const { kind, text, header, junk, good } of ROWS) {
    expect(countsOf(clean.model, text, kind, header)).toEqual({ junk, good });
  }
  expect(messagesOf(clean.model)).toEqual({ junk: 2000, good: 30 });
});

test("no word becomes a formula, a number or a truth value", () => {
  for (const [, header, text] of cells)
    expect([header, text]).not.toContainEqual(expect.stringMatching(/^[=+\-@\d]|^true$/));
});

test.each(Object.entries(SAVED_OR_GZIPPED))("it is the same saved as %s", async (_, save) => {
  expect((await read(save(csv))).id).toBe(clean.id);
});

const eachCell = (change) => cells.map((row) => row.map(change));
test.each([
  [
    "semicolons and decimal commas",
    Papa.unparse(
      eachCell((cell) => cell.replace("0.9", "0,9")),
      { delimiter: ";" },
    ),
  ],
  ["tabs and quotes", Papa.unparse(cells, { delimiter: "\t", quotes: true })],
  ["a title and empty rows", Papa.unparse([["My words"], [], ...cells.flatMap((row) => [row, ["", ""]])])],
  [
    "rows sorted and columns moved",
    Papa.unparse([cells[0], ...cells.slice(1).reverse()].map((row) => row.toReversed())),
  ],
  ["capitals", csv.replace(/^(?!shape).*/gm, (line) => line.toUpperCase())],
  ["thousands separators", Papa.unparse(eachCell((cell) => cell.replace(/^(\d)(\d{3})$/, "$1,$2")))],
  ["decimal places", Papa.unparse(eachCell((cell) => cell.replace(/^\d+$/, "$&.00")))],
])("it is the same after a spreadsheet saved it with %s", async (_, saved) => {
  expect((await read(saved)).id).toBe(clean.id);
});

test("words that a legacy code page turned into question marks are counted as not used", async () => {
  expect((await read(`${csv}word,,????,1,0,1\n`)).entries).toEqual({ used: ROWS.length, unused: 1 });
});

test("words in a code page other than the Western one are counted as not used, not guessed at", async () => {
  const saved = Buffer.from(`${csv}word,,\xf1\xea\xe8\xe4\xea\xe0,1,0,1\n`, "latin1");
  expect(await read(saved)).toMatchObject({ id: clean.id, entries: { used: ROWS.length, unused: 1 } });
});

test("a bad count is reported with its line", async () => {
  expect(await failure(read(csv.replace("1200", "many")))).toEqual({ code: "fileDamaged", detail: "file:3" });
});

test("a dictionary without its totals is refused", async () => {
  expect(await failure(read(csv.replace(/^total.*\n/m, "")))).toEqual({
    code: "fileDamaged",
    detail: "file:total",
  });
});

test("a row of an unknown kind is named with its line", async () => {
  const text =
    "kind,header,text,junk,good\ntotal,,,5,5\nwrod,,prize,3,0\nsign,,noSuchSign,1,0\nword,,lunch,0,2\n";
  expect((await read(text)).leftOut).toEqual([
    { line: 3, text: "wrod, prize, 3, 0" },
    { line: 4, text: "sign, noSuchSign, 1, 0" },
  ]);
});
