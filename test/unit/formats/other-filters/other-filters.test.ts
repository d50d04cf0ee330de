import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { qsfKeysOf } from "../../../../src/engine/tokens/qsf-keys";
import { hashToken } from "../../../../src/engine/tokens/token-hash";
import { readDatabase } from "../../../../src/formats/database-file";
import { countsOf, failure, messagesOf, read, SAVED_OR_GZIPPED } from "../helpers";

const uint32 = (number) => Buffer.from(number.toString(16).padStart(8, "0"), "hex");
const tokenList = (counts) => [
  uint32(Object.keys(counts).length),
  ...Object.entries(counts).flatMap(([text, count]) => [
    uint32(count),
    uint32(Buffer.byteLength(text)),
    Buffer.from(text),
  ]),
];
const TRAINING = Buffer.concat([
  ...[0xfeedface, 20, 10].map(uint32),
  ...tokenList({ agenda: 6, "agenda,": 2, café: 3, "x-mailer:mutt": 4, "skip:a 30": 5 }),
  ...tokenList({ pills: 9, "pills!": 4, "subject:winner": 7, agenda: 1 }),
]);

const BOGOFILTER = `$10 2 1 20260105
.ENCODING 2 0 20260105
.MSG_COUNT 10 20 20260105
Pills 3 0 20260105
café 0 3 20260105
head:Mutt 0 4 20260105
pills 4 1 20260105
subj:Winner 7 0 20260105
`;

const md5 = (text) => createHash("md5").update(text).digest("hex");
const QSF_DUMP = `# qsf database dump 1.2.15

COUNT-SPAM 100
COUNT-NONSPAM 200
COUNT-UPDATES 300
SINCEPRUNE 0

!${md5("pills")}\t2\t0\t299
!${md5("the agenda")}\t0\t1\t12
!${md5("the")}\t5000\t9000\t300
?${md5("ann@example.org")}\t1\t1\t0
?${md5("gone@example.org")}\t0\t0\t0
\\${md5("@junk.example")}\t1\t1\t0
`;
const QSF_MAP = [
  ["!", "pills"],
  ["!", "the agenda"],
  ["!", "the"],
  ["!", "dropped"],
  ["?", "Ann@example.org"],
  ["\\", "@junk.example"],
]
  .map(([mark, text]) => `${mark}${md5(text.toLowerCase())}\t${text}\n`)
  .join("");

const classificator = (docCount, wordFrequencyCount) =>
  JSON.stringify({ categories: {}, docCount, vocabulary: {}, wordFrequencyCount, options: {} }, null, 1);
const CLASSIFICATOR = classificator(
  { spam: 100, ham: 200 },
  { spam: { Pills: 2, constructor: 1 }, ham: { café: 1 } },
);

const readTogether = (...contents) =>
  readDatabase(
    contents.map((content, i) => ({ name: `file${i}`, blob: new Blob([content]) })),
    { categories: {} },
  );

describe("Thunderbird's training.dat", () => {
  test("gives its words, subjects and headers, never counted in more messages than there were", async () => {
    const { format, model, entries } = await read(TRAINING);
    expect([format, entries, messagesOf(model)]).toEqual([
      "thunderbird",
      { used: 8, unused: 1 },
      { junk: 10, good: 20 },
    ]);
    expect(countsOf(model, "agenda")).toEqual({ junk: 1, good: 8 });
    expect(countsOf(model, "café")).toEqual({ junk: 0, good: 3 });
    expect(countsOf(model, "pills")).toEqual({ junk: 10, good: 0 });
    expect(countsOf(model, "winner", "subject")).toEqual({ junk: 7, good: 0 });
    expect(countsOf(model, "mutt", "header", "x-mailer")).toEqual({ junk: 0, good: 4 });
  });

  test("is the same gzipped", async () => {
    expect((await read(gzipSync(TRAINING))).id).toBe((await read(TRAINING)).id);
  });

  test("cut off anywhere is called truncated", async () => {
    for (let length = 4; length < TRAINING.length; length++) {
      expect((await failure(read(TRAINING.subarray(0, length)))).code).toBe("fileTruncated");
    }
  });
});

test("a bogofilter word list gives its words whatever their case", async () => {
  const { format, model, entries } = await read(BOGOFILTER);
  expect([format, entries, messagesOf(model)]).toEqual([
    "bogofilter",
    { used: 5, unused: 1 },
    { junk: 10, good: 20 },
  ]);
  expect(countsOf(model, "pills")).toEqual({ junk: 7, good: 1 });
  expect(countsOf(model, "winner", "subject")).toEqual({ junk: 7, good: 0 });
  expect((await read(BOGOFILTER.replaceAll(" 20260105", ""))).id).toBe((await read(BOGOFILTER)).id);
});

test("a bogofilter token of no-break spaces is not used, and does not shift its counts", async () => {
  const file = await read(`${BOGOFILTER}\u00a0\u00a0\u00a0 1 0 20260105\n`);
  expect(file).toMatchObject({ id: (await read(BOGOFILTER)).id, entries: { used: 5, unused: 2 } });
});

describe("a qsf dump", () => {
  test("without its map has words and addresses looked up by their MD5", async () => {
    const { format, keys, model, lists, entries } = await read(QSF_DUMP);
    expect([format, keys, entries]).toEqual(["qsf", "qsfKeys", { used: 5, unused: 1 }]);
    const named = ["pills", "the agenda", "the", "other", "é"].map((text) => ({ kind: "word", text }));
    expect([...model.lookUp(qsfKeysOf(named), 2)]).toEqual([0, 2, 1, 0, 200, 100, 0, 0, 0, 0]);
    expect(lists).toEqual([
      { list: "allow", pattern: `md5:${md5("ann@example.org")}` },
      { list: "deny", pattern: `md5:${md5("@junk.example")}` },
    ]);
  });

  test("with its map, in either order, has them converted and is still the same import", async () => {
    for (const file of [
      await readTogether(QSF_DUMP, gzipSync(QSF_MAP)),
      await readTogether(QSF_MAP, QSF_DUMP),
    ]) {
      expect([file.keys, file.id]).toEqual(["tokens", (await read(QSF_DUMP)).id]);
      expect(countsOf(file.model, "pills")).toEqual({ junk: 2, good: 0 });
      expect(countsOf(file.model, "the agenda")).toEqual({ junk: 0, good: 1 });
      expect(countsOf(file.model, "dropped")).toEqual({ junk: 0, good: 0 });
      expect(file.lists.map(({ pattern }) => pattern)).toEqual(["ann@example.org", "@junk.example"]);
    }
  });

  test("keeps its digests where the map names few of its words", async () => {
    const file = await readTogether(QSF_DUMP, `!${md5("pills")}\tpills\n`);
    expect([file.keys, file.entries.used]).toEqual(["qsfKeys", 5]);
  });
});

describe("classificator's JSON", () => {
  test("has spam and ham mapped by themselves", async () => {
    const { format, model, categories, buckets } = await read(CLASSIFICATOR);
    expect([format, buckets]).toEqual(["classificator", null]);
    expect(categories).toEqual([
      { name: "spam", messages: 100, use: "junk" },
      { name: "ham", messages: 200, use: "good" },
    ]);
    expect(countsOf(model, "pills")).toEqual({ junk: 2, good: 0 });
    expect(countsOf(model, "constructor")).toEqual({ junk: 1, good: 0 });
  });

  test("has other categories used as the user says", async () => {
    const json = classificator(
      { ads: 50, work: 60, bills: 70, constructor: 80 },
      { ads: { pills: 1 }, work: { agenda: 2 }, bills: { invoice: 1 }, constructor: { stale: 1 } },
    );
    expect((await read(json)).categories.map(({ use }) => use)).toEqual([null, null, null, null]);
    const { model, buckets, entries } = await read(json, {
      ads: "junk",
      work: "bucket",
      bills: "bucket",
      constructor: "skip",
    });
    expect([messagesOf(model), entries, buckets.names]).toEqual([
      { junk: 50, good: 130 },
      { used: 3, unused: 1 },
      ["work", "bills"],
    ]);
    const tokens = Float64Array.from(["agenda", "invoice"], (text) => hashToken({ kind: "word", text }));
    expect([...buckets.model.lookUp(tokens, 2)]).toEqual([2, 0, 0, 1]);
  });
});

test.each(Object.entries(SAVED_OR_GZIPPED))("a text dump is the same saved as %s", async (_, save) => {
  for (const text of [BOGOFILTER, QSF_DUMP, CLASSIFICATOR])
    expect((await read(save(text))).id).toBe((await read(text)).id);
  expect((await readTogether(save(QSF_DUMP), save(QSF_MAP))).keys).toBe("tokens");
});

test.each([
  ["an empty file", "", "fileEmpty", "file"],
  ["a letter", "Dear Ann,\nhow are you?\n", "fileForeign", "file"],
  ["other JSON", '{"name": "chaff"}', "fileForeign", "file"],
  ["a zip file", Buffer.from("PK\x03\x04\x14\0\0\0", "latin1"), "fileForeign", "file"],
  ["a qsf map alone", QSF_MAP, "qsfMapAlone", "file"],
  ["a qsf dump cut in a line", QSF_DUMP.slice(0, -20), "fileTruncated", "file"],
  ["a qsf dump with a bad line", QSF_DUMP.replace("\t2\t0", "\t-2\t0"), "fileDamaged", "file:8"],
  ["a word list cut in a line", BOGOFILTER.slice(0, -4), "fileTruncated", "file"],
  ["a word list with a bad line", BOGOFILTER.replace("Pills 3", "Pills x"), "fileDamaged", "file:4"],
  ["JSON that is cut off", CLASSIFICATOR.slice(0, -40), "fileTruncated", "file"],
  ["JSON with a stray character", CLASSIFICATOR.replace(": 2,", ": 2x,"), "fileDamaged", "file"],
  [
    "JSON with a negative count",
    CLASSIFICATOR.replace(": 2,", ": -2,"),
    "fileDamaged",
    "file:wordFrequencyCount",
  ],
  ["training.dat with bytes after its end", Buffer.concat([TRAINING, uint32(1)]), "fileDamaged", "file"],
])("%s is refused with its cause", async (_, content, code, detail) => {
  expect(await failure(read(content))).toEqual({ code, detail });
});

test("two files that are not a dump and its map are refused", async () => {
  expect((await failure(readTogether(QSF_DUMP, BOGOFILTER))).code).toBe("tooManyFiles");
});

test("a changed byte gives a result or a named cause, never an unexpected error", async () => {
  const files = [TRAINING, BOGOFILTER, QSF_DUMP, CLASSIFICATOR].map((content) => Buffer.from(content));
  const property = fc.asyncProperty(
    fc.constantFrom(...files),
    fc.nat(),
    fc.nat(255),
    async (file, at, byte) => {
      const changed = Buffer.from(file);
      changed[at % file.length] = byte;
      expect((await failure(read(changed)))?.code).not.toBe("unexpected");
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 500 });
});
