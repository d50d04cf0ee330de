import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { fileURLToPath } from "node:url";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { readContents } from "../../src/command/database/contents";
import { updateDatabase } from "../../src/command/database/update";
import { writeShared } from "../../src/formats/chaff-files/shared-export";
import { readDatabase } from "../../src/formats/database-file";
import { mbox } from "../support/command";
import { many, prose, WORDS } from "../support/letters";
import { chaff, GOOD_MBOX, good, json, junk, newPath, ok, trained } from "./support/chaff";

const fixture = (name) => fileURLToPath(new URL(`../fixtures/${name}`, import.meta.url));
const mixed = (junkWords) => `${prose(WORDS.junk, 1, junkWords)} ${prose(WORDS.good, 2, 20 - junkWords)}`;
const PROBES = [4, 8, 12, 16].map((count) => `Subject: Hello\n\n${mixed(count)}\n`);
const ratingsBy = (...args) => PROBES.map((message) => json(args, message).rating);
const backupIn = (path) =>
  readDatabase([{ name: "", blob: new Blob([fs.readFileSync(path)]) }], { categories: {} });

test("a dump restores to the same ratings, through a pipe or a private file, and replaces what was there", () => {
  const [database, piped, copied, file] = [trained(), newPath(), trained(), newPath()];
  ok(["-d", copied, "-Me", "gone@friends.test"]);
  ok(["-d", piped, "-R"], ok(["-d", database, "-D"]));
  ok(["-d", database, "-D", file]);
  ok(["-d", copied, `--restore=${file}`]);
  const ratings = ratingsBy("-d", database);
  expect(new Set(ratings).size).toBeGreaterThan(2);
  expect([ratingsBy("-d", piped), ratingsBy("-d", copied)]).toEqual([ratings, ratings]);
  expect([ok(["-d", copied, "-e", "gone@friends.test"]), fs.statSync(file).mode & 0o777]).toEqual([
    "NO\n",
    0o600,
  ]);
});

test("a dump replaces an earlier backup or an empty file, and nothing else, also behind a link", async () => {
  const [database, earlier, empty] = [
    trained(),
    newPath(fs.readFileSync(fixture("backups/version-1.gz"))),
    newPath(""),
  ];
  for (const file of [earlier, empty]) {
    ok(["-d", database, "-D", file]);
    expect((await backupIn(file)).data.lessons).toHaveLength(80);
  }
  const others = [
    mbox([good()]),
    gzipSync("notes"),
    gzipSync("notes").subarray(0, 5),
    fs.readFileSync(fixture("shared/version-1.gz")),
  ];
  for (const content of others) {
    const [file, link] = [newPath(content), newPath()];
    fs.symlinkSync(file, link);
    for (const path of [file, link])
      expect(chaff(["-d", database, "-D", path])).toMatchObject({
        status: 2,
        error: expect.stringContaining("not a backup"),
      });
    expect(fs.readFileSync(file).equals(Buffer.from(content))).toBe(true);
  }
});

test("two databases that merge each other's backups end with the later answer and the later entries", () => {
  const [a, b, message] = [trained(), trained(), good("Shop news", { from: "news@shop.test" })];
  const exchange = () => {
    const [ofA, ofB] = [a, b].map((database) => newPath(ok(["-d", database, "-D"])));
    ok(["-d", a, "-E", ofB]);
    ok(["-d", b, "-E", ofA]);
    const isOn = (database, flags, address) => ok(["-d", database, flags, address]) === "YES\n";
    const [inA, inB] = [a, b].map((database) => ({
      verdict: json(["-d", database], message).verdict,
      ratings: ratingsBy("-d", database),
      listed: [isOn(database, "-e", "news@shop.test"), isOn(database, "-ye", "news@shop.test")],
    }));
    expect(inB).toEqual(inA);
    return inA;
  };
  ok(["-d", a, "-ymm"], message);
  ok(["-d", b, "-aM"], message);
  expect(exchange()).toMatchObject({ verdict: "good", listed: [true, false] });
  ok(["-d", b, "-am"], message);
  // Saying the same again changes no lesson, but is the later word.
  ok(["-d", a, "-M"], message);
  expect(exchange()).toMatchObject({ verdict: "good", listed: [false, false] });
});

test("a released backup of the add-on comes back whole", async () => {
  const [database, file] = [newPath(), newPath()];
  ok(["-d", database, "-R", fixture("backups/version-1.gz")]);
  ok(["-d", database, "-D", file]);
  const [before, after] = [await backupIn(fixture("backups/version-1.gz")), await backupIn(file)];
  const plain = ({ data, places }) =>
    JSON.stringify([data, places], (_, value) => (value?.forEachCell ? cellsOf(value) : value));
  const cellsOf = (model) => {
    const cells = [];
    model.forEachCell((...cell) => cells.push(cell.join()));
    return cells.sort();
  };
  expect(before.data.lessons.length).toBeGreaterThan(0);
  expect(JSON.parse(plain(after))).toEqual(JSON.parse(plain(before)));
});

test("qsf's dump brings its counts and its lists", () => {
  const md5 = (text) => createHash("md5").update(text).digest("hex");
  const counts = (words, numbers) => words.split(" ").map((word) => `!${md5(word)}\t${numbers}`);
  const lines = [
    "COUNT-SPAM 90",
    "COUNT-NONSPAM 90",
    ...counts(WORDS.junk, "80\t0"),
    ...counts(WORDS.good, "0\t80"),
  ];
  const database = newPath();
  ok(["-d", database, "-R"], [...lines, `?${md5("ann@friends.test")}\t1\t0\n`].join("\n"));
  const [forJunk, forGood] = [junk(), good()].map((message) => json(["-d", database], message).rating);
  expect([forJunk > 50, forGood < 50]).toEqual([true, true]);
  expect(ok(["-d", database, "-e", "ann@friends.test"])).toBe("YES\n");
  ok(["-d", database, "-me", "ann@friends.test"]);
  expect(ok(["-d", database, "-e", "ann@friends.test"])).toBe("NO\n");
});

test("a file that cannot be restored changes nothing", () => {
  const database = trained();
  const before = fs.readFileSync(database);
  const dump = ok(["-d", database, "-D"]);
  for (const [input, cause] of [
    ["", "is empty"],
    [junk(), "neither a backup"],
    [dump.slice(0, 999), "cut short"],
  ])
    expect(chaff(["-d", database, "-R"], input)).toMatchObject({
      status: 2,
      error: expect.stringContaining(cause),
    });
  expect(fs.readFileSync(database).equals(before)).toBe(true);
});

test("categories of a classificator file are given their use by name", () => {
  const counts = { offers: { prize: 3 }, work: { agenda: 2 } };
  const file = newPath(
    JSON.stringify({
      categories: { offers: true, work: true },
      docCount: { offers: 3, work: 2 },
      totalDocuments: 5,
      wordFrequencyCount: counts,
    }),
  );
  const restore = ["-d", newPath(), "-R", file];
  expect(chaff(restore)).toMatchObject({ status: 2, error: expect.stringContaining('"offers", "work"') });
  expect(json([...restore, "--category", "offers=junk", "--category", "work=good"])).toMatchObject({
    junk: 3,
    good: 2,
  });
});

test("merging adds what is new, once", () => {
  const [database, other] = [trained(), trained()];
  ok(["-d", other, "-aM"], good("New", { from: "ann@friends.test" }));
  const once = json(["-d", database, "-E", other]);
  expect(once).toMatchObject({ junk: 40, good: 41, listEntries: 1 });
  expect(json(["-d", database, "-E", other])).toEqual(once);
});

test("a shared database or export serves a user who has none, and is never written", async () => {
  const [shared, own] = [trained(), newPath()];
  const before = fs.readFileSync(shared);
  const blob = await writeShared({ own: readContents(shared).models.junk, sources: [] }, 0);
  expect(ratingsBy("-d", own, "-g", shared)).toEqual(ratingsBy("-d", shared));
  const exported = newPath(Buffer.from(await blob.arrayBuffer()));
  const verdicts = [junk(), good()].map((message) => json(["-d", own, "-g", exported], message).verdict);
  expect(verdicts).toEqual(["junk", "good"]);
  expect(json(["-d", own, "-g", shared, "-g", shared, "-m"], junk())).toMatchObject({ junk: 1, good: 0 });
  expect(fs.readFileSync(shared).equals(before)).toBe(true);
});

test("the user's first lessons count beside a shared database", () => {
  const both = ["-d", newPath(), "-g", trained()];
  const message = `Subject: Hello\n\n${mixed(12)} ${prose("tuba oboe harp flute viola horn", 3, 30)}\n`;
  const before = json(both, `${message}again`).rating;
  ok([...both, "-M"], message);
  expect(json(both, `${message}again`).rating).toBeLessThan(before);
});

test("a database of format version 1 opens whole", () => {
  const database = newPath(gunzipSync(fs.readFileSync(fixture("command/version-1.chaffdb.gz"))));
  const verdicts = [junk(), good()].map((message) => json(["-d", database], message).verdict);
  expect(verdicts).toEqual(["junk", "good"]);
  expect([
    ok(["-d", database, "-e", "ann@friends.test"]),
    ok(["-d", database, "-ye", "@deals.test"]),
  ]).toEqual(["YES\n", "YES\n"]);
  expect(json(["-d", database], "Subject: Marked\n\nby hand\n").reason).toEqual({ kind: "taught" });
  expect(json(["-d", database, "-m"], junk())).toMatchObject({ junk: 44, good: 42, listEntries: 2 });
  const { scores, sources } = readContents(database).data;
  expect([scores.length, sources.map(({ format }) => format)]).toEqual([82, ["qsf"]]);
});

test("a database of format version 2 opens whole, with its record of senders", () => {
  const database = newPath(gunzipSync(fs.readFileSync(fixture("command/version-2.chaffdb.gz"))));
  expect([junk(), good()].map((message) => json(["-d", database], message).verdict)).toEqual([
    "junk",
    "good",
  ]);
  const posing = good("Hello", { from: "Anna Lindqvist <anna@elsewhere.test>" });
  expect(json(["-d", database], posing).warnings).toMatchObject([
    { kind: "name", known: "anna@lindqvist.test" },
  ]);
  expect(json(["-d", database, "-m"], junk())).toMatchObject({ junk: 41, good: 41 });
});

test("a database of format version 3 opens whole, with the times of what was removed", () => {
  const database = newPath(gunzipSync(fs.readFileSync(fixture("command/version-3.chaffdb.gz"))));
  expect([junk(), good()].map((message) => json(["-d", database], message).verdict)).toEqual([
    "junk",
    "good",
  ]);
  expect(json(["-d", database, "-E", fixture("backups/version-4.gz")])).toMatchObject({
    junk: 31,
    good: 31,
    listEntries: 2,
  });
  expect(readContents(database).data).toMatchObject({
    nextBucketId: 4,
    said: expect.arrayContaining([expect.objectContaining({ kind: "entry", key: "deny gone@pest.test" })]),
  });
});

test("teaching prunes at the size limit, unless -N leaves that to -p", async () => {
  const database = trained();
  await updateDatabase(database, (present) => {
    present.data.settings.sizeLimitMb = 1;
    return present;
  });
  const letters = (n) =>
    [...n.toString(26)].map((digit) => String.fromCharCode(97 + Number.parseInt(digit, 26))).join("");
  const wordy = (n) => junk(`Words ${n}`, { body: many(1000, (word) => letters(n * 1e5 + word)).join(" ") });
  ok(["-d", database, "-NT", newPath(mbox(many(40, wordy))), GOOD_MBOX]);
  const { counts } = json(["-d", database, "-Nm"], wordy(98));
  expect(counts * 32).toBeGreaterThan(2 ** 20);
  const copy = newPath(fs.readFileSync(database));
  expect(json(["-d", copy, "-p"]).counts).toBeLessThan(counts * 0.8);
  expect(json(["-d", database, "-m"], wordy(99)).counts).toBeLessThan(counts * 0.8);
  expect(ok(["-d", database], junk())).toMatch(/^X-Spam: YES/);
});
