import * as fs from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { readContents } from "../../src/command/database/contents";
import { analyse } from "../../src/engine/analyse";
import { assess } from "../../src/engine/junk/assessment";
import { bookFrom, modelsFrom } from "../../src/engine/lessons/models";
import { readDatabase } from "../../src/formats/database-file";
import { CHAFF, ENVELOPE, mbox } from "../support/command";
import { corpus, goodOf, junkOf } from "../support/corpus";
import { many, prose } from "../support/letters";
import { chaff, GOOD_MBOX, good, JUNK_MBOX, json, junk, newPath, ok, run, trained } from "./support/chaff";

const lessonsIn = (database) => readContents(database).data.lessons;
const HOBBY = "violin rehearsal sonata tempo conductor strings encore overture cello concert";

test("a correction takes effect for mail like it, and the other mark takes it back", () => {
  const database = trained();
  const like = (seed) => good("Rehearsal", { from: "band@music.test", body: prose(HOBBY, seed) });
  const [message, next] = [like(1), like(2)];
  expect(ok(["-d", database, "-m"], message)).toBe("");
  expect(json(["-d", database], message)).toMatchObject({ verdict: "junk", reason: { kind: "taught" } });
  const asJunk = json(["-d", database], next).rating;
  expect(json(["-d", database, "-M"], message)).toMatchObject({ junk: 40, good: 41 });
  expect([asJunk > 50, json(["-d", database], next).verdict]).toEqual([true, "good"]);
});

test("a message counts once, also when it comes back with Chaff's marks", () => {
  const database = trained();
  const message = junk();
  ok(["-d", database, "-m"], message);
  const once = lessonsIn(database);
  ok(["-d", database, "-m"], ok(["-d", database, "-srAv"], ENVELOPE + message));
  ok(["-d", database, "-m", "-S", "Müll:"], ok(["-d", database, "-S", "Müll:"], message));
  expect(lessonsIn(database)).toEqual(once);
});

test("-w multiplies a lesson's weight", () => {
  const message = junk();
  const weightWith = (...args) => {
    const database = newPath();
    ok(["-d", database, "-m", ...args], message);
    return lessonsIn(database)[0].weight;
  };
  expect(weightWith("-w", "3") / weightWith()).toBe(3);
});

test("-T reads Maildirs, without deleted or half-delivered mail, and again learns nothing new", () => {
  const maildir = (messages) => {
    const path = newPath();
    for (const part of ["cur", "new", "tmp"]) fs.mkdirSync(join(path, part), { recursive: true });
    for (const [n, message] of messages.entries())
      fs.writeFileSync(
        join(path, n % 2 ? `cur/${n}:2,S` : `new/${n}`),
        n === 0 ? gzipSync(message) : message,
      );
    for (const name of ["tmp/99", "cur/98:2,ST", "dovecot-uidlist"])
      fs.writeFileSync(join(path, name), good());
    return path;
  };
  const args = ["-d", newPath(), "-T", maildir(many(30, () => junk())), maildir(many(32, () => good())), "1"];
  expect(json(args)).toMatchObject({ read: 62, taught: 62, rounds: 1 });
  expect(ok(args)).toContain("Messages read: 62\nNew to Chaff: 0\n");
});

test("-T shows its progress on a terminal", () => {
  const { status, out } = run("script", [
    "-qec",
    `${CHAFF} -d ${newPath()} -T ${JUNK_MBOX} ${GOOD_MBOX}`,
    "/dev/null",
  ]);
  expect([status, out]).toEqual([
    0,
    expect.stringMatching(/Reading: \d+%.*Learning: \d+%.*Messages read: 80/s),
  ]);
});

test.each([
  [["-m"], /message is empty/],
  [["-mM"], /-m \(--mark-spam\) and -M \(--mark-nonspam\) cannot be used together/],
  [["-m", "-w", "0"], /-w \(--weight\)/],
  [["-T", JUNK_MBOX], /needs two folders/],
  [["-T", JUNK_MBOX, newPath()], /does not exist/],
  [["-T", JUNK_MBOX, newPath("a shopping list")], /holds no mail/],
  [["-T", newPath(""), newPath("")], /neither folder/],
  [["-T", JUNK_MBOX, GOOD_MBOX, "many"], /ROUNDS/],
  [["-B", newPath(junk()), GOOD_MBOX], /too little mail/],
])("teaching that fails says so, and makes no database: case %#", (args, cause) => {
  const database = newPath();
  expect(chaff(["-d", database, ...args])).toEqual({
    status: 2,
    out: "",
    error: expect.stringMatching(cause),
  });
  expect([fs.existsSync(database), fs.existsSync(`${database}.chaff-tmp`)]).toEqual([false, false]);
});

const mail = corpus(0, 600);
const [junkFolder, goodFolder] = [junkOf(mail), goodOf(mail)].map((messages) =>
  newPath(mbox(messages.map((raw) => raw.toString("latin1")))),
);

test("-B tests every message, and saves nothing", () => {
  const database = newPath();
  const result = json(["-d", database, "-B", junkFolder, goodFolder]);
  const sum = (side) => side.junk + side.unsure + side.good;
  expect(sum(result.junk) + sum(result.good) + result.misfiled).toBeGreaterThan(590);
  expect([result.junk.junk > sum(result.junk) / 2, result.good.junk < 5]).toEqual([true, true]);
  expect(fs.existsSync(database)).toBe(false);
});

test("real mail gets the ratings that the add-on makes of the dump", async () => {
  const database = newPath();
  ok(["-d", database, "-T", junkFolder, goodFolder]);
  const blob = new Blob([Buffer.from(ok(["-d", database, "-D"]), "latin1")]);
  const { data } = await readDatabase([{ name: "", blob }], { categories: {} });
  const { lessons, sources, scores, settings } = data;
  const knowledge = { own: modelsFrom(lessons).junk, sources, scores, senders: bookFrom(lessons) };
  const probes = corpus(600, 620).map(({ raw }) => raw);
  const analyses = await Promise.all(probes.map((raw) => analyse(raw, { ignoredWords: [] })));
  const expected = analyses.map((analysis) => assess(knowledge, analysis, settings).rating);
  expect(new Set(expected).size).toBeGreaterThan(3);
  expect(probes.map((raw) => json(["-d", database], raw.toString("latin1")).rating)).toEqual(expected);
});
