import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { emptyContents, readContents } from "../../src/command/database/contents";
import { readSummary } from "../../src/command/database/lookup";
import { updateDatabase } from "../../src/command/database/update";
import { CHAFF } from "../support/command";
import { many } from "../support/letters";
import { until } from "../support/waiting";
import { chaff, GOOD_MBOX, good, JUNK_MBOX, junk, newPath, ok, run, start, trained } from "./support/chaff";

const lessonsIn = (database) => readContents(database).data.lessons.length;
const modeOf = (path) => fs.statSync(path).mode & 0o777;

test("twelve writers at once lose no update, and leave one private file", async () => {
  const folder = newPath();
  const database = join(folder, "db");
  const writers = many(12, (n) =>
    start(["-d", database, "-aM"], good(`Note ${n}`, { from: `friend${n}@office.test` })),
  );
  expect(await Promise.all(writers.map(({ status }) => status))).toEqual(many(12, () => 0));
  const { lessons, lists } = readContents(database).data;
  expect([lessons.length, lists.length]).toEqual([12, 12]);
  expect([fs.readdirSync(folder), modeOf(database), modeOf(folder)]).toEqual([["db"], 0o600, 0o700]);
});

test("a writer holds up no reader, and killing it leaves the old database and no lock", async () => {
  const database = trained();
  const before = fs.readFileSync(database);
  // Training holds the lock while it waits for mail from this pipe.
  const pipe = newPath();
  execFileSync("mkfifo", [pipe]);
  const stuck = start(["-d", database, "-T", pipe, GOOD_MBOX]);
  const feed = await fs.promises.open(pipe, "w");
  await until(() => fs.existsSync(`${database}.chaff-tmp`), "the writer's lock");
  const next = start(["-d", database, "-m"], junk());

  expect(ok(["-d", database], junk())).toMatch(/^X-Spam: YES/);
  expect(fs.readFileSync(database).equals(before)).toBe(true);
  stuck.child.kill("SIGKILL");
  expect(await next.status).toBe(0);
  expect([lessonsIn(database), fs.existsSync(`${database}.chaff-tmp`)]).toEqual([81, false]);
  await feed.close();
});

test("the half-written file of a killed writer is harmless", () => {
  const database = trained();
  fs.writeFileSync(`${database}.chaff-tmp`, Buffer.alloc(3e6, "half"));
  ok(["-d", database, "-m"], junk());
  expect([lessonsIn(database), fs.existsSync(`${database}.chaff-tmp`)]).toEqual([81, false]);
});

test("a write that runs out of room fails, and leaves the old database", () => {
  const database = trained();
  const before = fs.readFileSync(database);
  const { status, error } = run("sh", ["-c", 'ulimit -f 8; "$0" -d "$1" -m', CHAFF, database], junk());
  expect([status, error]).toEqual([2, expect.stringContaining("could not be written")]);
  expect([fs.readFileSync(database).equals(before), fs.existsSync(`${database}.chaff-tmp`)]).toEqual([
    true,
    false,
  ]);
});

test("nothing overwrites a damaged database", () => {
  const bytes = fs.readFileSync(trained(), "latin1").slice(0, -9);
  const database = newPath(bytes);
  const sound = trained();
  for (const args of [
    ["-m"],
    ["-T", JUNK_MBOX, GOOD_MBOX],
    ["-Me", "a@b.test"],
    ["-R", sound],
    ["-E", sound],
    ["-p"],
  ]) {
    expect(chaff(["-d", database, ...args], junk())).toMatchObject({
      status: 2,
      error: expect.stringContaining("damaged"),
    });
  }
  expect(chaff(["-d", sound, "-D", database]).status).toBe(2);
  expect(fs.readFileSync(database, "latin1")).toBe(bytes);
});

test("teaching keeps a link to the database, and the rights that its owner gave it", () => {
  const [database, link] = [trained(), newPath()];
  fs.chmodSync(database, 0o644);
  fs.symlinkSync(database, link);
  ok(["-d", link, "-m"], junk());
  expect([lessonsIn(database), modeOf(database), fs.lstatSync(link).isSymbolicLink()]).toEqual([
    81,
    0o644,
    true,
  ]);
});

test("a large database is read block by block, which gives the same counts and finds damage", async () => {
  const contents = emptyContents();
  const model = contents.models.junk;
  const tokens = Float64Array.from({ length: 300_000 }, (_, n) => 1 + n * 29_999_999_989);
  model.learn(tokens, 0, 2);
  model.learn(tokens.subarray(0, 1000), 1, 5);
  const database = newPath();
  await updateDatabase(database, () => contents);
  const asked = Float64Array.from([2, ...tokens.subarray(500, 1500)]);
  expect(readSummary(database).junk.lookUp(asked, 2)).toEqual(model.lookUp(asked, 2));

  const damaged = newPath(fs.readFileSync(database).fill(0, 1e6, 2e6));
  const { junk: stored } = readSummary(damaged);
  expect(() => stored.lookUp(asked, 2)).toThrow("is damaged");
  expect(() => readContents(damaged)).toThrow("is damaged");
});
