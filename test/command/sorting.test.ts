import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { analyse } from "../../src/engine/analyse";
import { decodeHeader } from "../../src/engine/mail/headers";
import { prose, WORDS } from "../support/letters";
import { offer } from "../support/sorted-mail";
import { chaff, good, json, junk, newPath, ok, trained } from "./support/chaff";
import { BULK, sortingDatabase } from "./support/sorting";

const sortingHeaders = (out) => out.match(/^X-Chaff-(?:Kind|Bucket):.*/gim) ?? [];

test("a database that has learned nothing gives the kind", () => {
  const database = newPath();
  ok(["-d", database, "-a", "-M", "-e", "ann@reed.test"]);
  const messages = [good("Ferns", BULK), good("Your receipt", BULK), good("Lunch")];
  expect(messages.map((message) => json(["-d", database], message))).toMatchObject(
    ["newsletter", "notification", null].map((kind) => ({ kind, bucket: null, rating: null })),
  );
  expect(messages.map((message) => sortingHeaders(ok(["-d", database], message)))).toEqual([
    ["X-Chaff-Kind: newsletter"],
    ["X-Chaff-Kind: notification"],
    [],
  ]);
});

test.each([undefined, ""])("with no database, --json gives the kind beside the error: case %#", (content) => {
  const { status, out } = chaff(["-d", newPath(content), "--json"], good("Ferns", BULK));
  expect([status, JSON.parse(out)]).toEqual([
    2,
    { error: expect.stringMatching(/missing/), kind: "newsletter" },
  ]);
});

test("--explain says why, and -n leaves the header out", () => {
  const [database, message] = [trained(), good("Ferns", BULK)];
  expect(ok(["-d", database, "--explain"], message)).toContain(
    "Kind: newsletter. It was sent to a list of subscribers.",
  );
  expect(ok(["-d", database, "-n"], message)).toBe(message);
});

test("junk has a kind in --json, but no header that could file it as a newsletter", () => {
  const [database, message] = [trained(), junk("Ferns", BULK)];
  expect(json(["-d", database], message)).toMatchObject({ verdict: "junk", kind: "newsletter" });
  expect(sortingHeaders(ok(["-d", database], message))).toEqual([]);
});

test("planted headers are removed", () => {
  const headers = ["X-Chaff-Kind: notification", "x-chaff-bucket : Work,", " folded"];
  expect(ok(["-d", trained()], good("Lunch", { headers }))).not.toMatch(/notification|bucket|folded/);
});

test("the bucket model sorts good mail, a rule goes before it, and junk has no bucket", async () => {
  const topics = [
    "fern moss spade compost seed bloom root soil",
    "sail mast keel harbour tide rope anchor deck",
  ];
  const about = (topic, n, subject = "Notes") =>
    good(subject, { from: `club@topic${topic}.test`, body: `${prose(topics[topic], n)} ${WORDS.good}` });
  const lessons = [];
  for (let n = 0; n < 30; n++) {
    const { identity, tokens } = await analyse(Buffer.from(about(n % 2, n)), { ignoredWords: [] });
    lessons.push({
      model: "buckets",
      identity,
      tokens,
      category: n % 2,
      weight: 1,
      origin: "user",
      time: Date.now(),
    });
  }
  const database = await sortingDatabase({ ruled: "Garden", unused: "Sailing" }, lessons);
  const buckets = () =>
    [about(0, 50), about(1, 51), about(1, 52, "Ruled"), junk()].map(
      (message) => json(["-d", database], message).bucket,
    );
  expect(buckets()).toEqual(["Garden", "Sailing", "Garden", null]);
  ok(["-d", database, "-M"], good());
  expect(buckets()).toEqual(["Garden", "Sailing", "Garden", null]);
});

test("a bucket for a kind takes that mail, less that of a sender whom the user has corrected", async () => {
  const database = await sortingDatabase({ unused: "Reading", spare: "Receipts" }, [], (data) => {
    [data.buckets[0].kind, data.buckets[1].kind] = ["newsletter", "notification"];
    data.said.push({ kind: "sender", key: "newsletter no-reply@fernway.test", goesTo: "inbox", time: 1 });
  });
  const messages = [
    good("Ferns", BULK),
    good("Your order has shipped", BULK),
    good("Ferns", { ...BULK, from: "no-reply@mill.test" }),
  ];
  const headers = () => messages.map((message) => sortingHeaders(ok(["-d", database], message)));
  const expected = [
    [],
    ["X-Chaff-Kind: notification", "X-Chaff-Bucket: Receipts"],
    ["X-Chaff-Kind: newsletter", "X-Chaff-Bucket: Reading"],
  ];
  expect(headers()).toEqual(expected);
  ok(["-d", database, "-M"], good());
  expect(headers()).toEqual(expected);
});

test("a bucket's name cannot break its header", async () => {
  const names = {
    one: "Büro",
    two: "a\r\nX-Spam: YES",
    three: "=?UTF-8?B?eA==?=",
    four: "領収書🧾".repeat(20),
  };
  const database = await sortingDatabase(names);
  for (const [word, name] of Object.entries(names)) {
    const out = ok(["-d", database], good(word));
    const [header] = sortingHeaders(out);
    expect(header).toMatch(/^X-Chaff-Bucket:(?: =\?UTF-8\?B\?[\w+/=]{1,63}\?=)+$/);
    expect(decodeHeader(header.slice("X-Chaff-Bucket: ".length))).toBe(name);
    expect(out).not.toContain("X-Spam: YES");
  }
});

test("a stored database of version 3 sorts by its rules, kinds and corrections", () => {
  const fixture = new URL("../fixtures/command/version-3.chaffdb.gz", import.meta.url);
  const database = newPath(gunzipSync(readFileSync(fixture)));
  expect(json(["-d", database], good("Your timesheet")).bucket).toBe("Office");
  expect([offer(2), offer(2, "post@mill.test")].map((each) => json(["-d", database], each).bucket)).toEqual([
    null,
    "Newsletters",
  ]);
});
