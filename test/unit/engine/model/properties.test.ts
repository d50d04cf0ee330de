import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { rate } from "../../../../src/engine/junk/rating";
import { Model } from "../../../../src/engine/model/model";
import { hashToken } from "../../../../src/engine/tokens/token-hash";
import { analysed, attachment, mail, multipart, textsOf } from "../made-mail";

const SEED = 20_261;
const sample = multipart("mixed", [
  mail(
    ["Content-Type: message/rfc822"],
    readFileSync(new URL("../../../fixtures/mail/newsletter.eml", import.meta.url)),
  ),
  attachment("a.pdf"),
]);

const CHARSETS = [
  "utf-8",
  "utf-7",
  "utf-16",
  "utf-16be",
  "utf-32",
  "gbk",
  "hz-gb-2312",
  "iso-2022-jp",
  "x-user-defined",
  "",
];
const syntax = fc.constantFrom(
  ...CHARSETS.flatMap((charset) => [
    `\nContent-Type: text/html; charset=${charset}\n`,
    `=?${charset}?B?`,
    `;name*=${charset}''%`,
  ]),
  ...["base64", "quoted-printable", "x-uuencode"].map((name) => `\nContent-Transfer-Encoding: ${name}\n`),
  ...["From", "Subject", "Received", "Reply-To"].map((name) => `\n${name}: `),
  ...'\n \n\n \r --b ?= = + @ . " ( < > &#x ; http:// xn-- [ % \x1b$B \xff\xfe M'.split(" "),
  "\nContent-Type: multipart/mixed; boundary=b\n",
  "<a href=",
  "<p style='color:",
  "<style>",
);
const bytes = fc
  .uint8Array({ minLength: 1, maxLength: 12 })
  .map((some) => Buffer.from(some).toString("latin1"));
const scraps = fc
  .array(fc.oneof(syntax, syntax, bytes, fc.string()), { maxLength: 40, size: "max" })
  .map((all) => all.join(""));
const damaged = fc
  .array(fc.tuple(fc.nat(sample.length), fc.nat(30), scraps), { minLength: 1, maxLength: 4 })
  .map((edits) =>
    edits.reduce(
      (text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut),
      sample.toString("latin1"),
    ),
  );

test.each([
  ["random bytes", fc.uint8Array({ minLength: 1, maxLength: 2000, size: "max" })],
  ["scraps of mail syntax", scraps.map((text) => Buffer.from(`A: b${text}`, "latin1"))],
  ["damaged mail", damaged.map((text) => Buffer.from(text, "latin1"))],
])("%s give distinct tokens that follow from their names", async (_, messages) => {
  const holds = async (raw) => {
    const { tokens, named, identity } = await analysed(raw);
    expect(identity).toMatch(/^[\da-f]{32}$/);
    expect(named.map(hashToken).join()).toBe([...new Set(tokens)].join());
  };
  await fc.assert(fc.asyncProperty(messages, holds), { seed: SEED, numRuns: 1200 });
});

test("any text gives the same words in UTF-8, base64, quoted-printable and UTF-16", async () => {
  const wordsIn = (charset, encoding, body) =>
    textsOf(
      mail([`Content-Type: text/plain; charset=${charset}`, `Content-Transfer-Encoding: ${encoding}`], body),
      "word",
    );
  const holds = async (text) => {
    const utf8 = Buffer.from(text);
    const words = await wordsIn("utf-8", "8bit", utf8);
    expect(await wordsIn("utf-8", "base64", utf8.toString("base64"))).toEqual(words);
    expect(await wordsIn("utf-8", "quoted-printable", utf8.toString("hex").replace(/../g, "=$&=\n"))).toEqual(
      words,
    );
    expect(
      await wordsIn("utf-16", "base64", Buffer.from(`\ufeff${text}`, "utf16le").toString("base64")),
    ).toEqual(words);
  };
  const texts = fc.array(fc.oneof(fc.string(), fc.string({ unit: "grapheme" }))).map((all) => all.join(" "));
  await fc.assert(fc.asyncProperty(texts, holds), { seed: SEED, numRuns: 300 });
});

const tokens = fc
  .uniqueArray(fc.integer({ min: 1, max: 60 }))
  .map((some) => Float64Array.from(some, (n) => n * 2 ** 28));
const lessons = fc.array(fc.tuple(tokens, fc.nat(1), fc.integer({ min: 1, max: 32 })));

test("unlearning lessons, in any order, restores every count and every score exactly", () => {
  const stateOf = (own, probe) => {
    const cells = [];
    own.forEachCell((token, category, count) => cells.push(`${token} ${category} ${count}`));
    return [cells.sort(), own.totals(0), own.totals(1), rate({ own, sources: [] }, { tokens: probe })];
  };
  const holds = (kept, undone, probe) => {
    const expected = new Model();
    for (const lesson of kept) expected.learn(...lesson);
    const model = new Model();
    for (const lesson of [...kept, ...undone].reverse()) model.learn(...lesson);
    for (const lesson of undone) model.unlearn(...lesson);
    expect(stateOf(model, probe)).toEqual(stateOf(expected, probe));
  };
  fc.assert(fc.property(lessons, lessons, tokens, holds), { seed: SEED, numRuns: 500 });
});
