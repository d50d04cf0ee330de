// Mail that lies in Junk only because the deny-list or a rule put it there.
import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readContents } from "../../src/command/database/contents";
import { DAY_MS } from "../../src/engine/time";
import { mbox } from "../support/command";
import { many } from "../support/letters";
import { GOOD_MBOX, good, JUNK_MBOX, json, junk, newPath, ok, trained } from "./support/chaff";

const FROM = "news@gazette.test";
const deny = (database) => ok(["-d", database, "-ymm", "-e", FROM]);
const lessonsOf = (database) =>
  readContents(database).data.lessons.filter(({ sender }) => sender?.address === FROM);
const issues = many(8, (n) => junk(`Issue ${n}`, { from: FROM }));
const withIssues = newPath(fs.readFileSync(JUNK_MBOX, "latin1") + mbox(issues));

test("a fresh training leaves it out, and learns the sender's mail in the good folder", () => {
  const database = newPath();
  deny(database);
  const kept = newPath(fs.readFileSync(GOOD_MBOX, "latin1") + mbox([good("First issue", { from: FROM })]));
  expect(json(["-d", database, "-T", withIssues, kept])).toMatchObject({ taught: 81, blocked: 8 });
  expect(lessonsOf(database)).toMatchObject([{ category: 0 }]);
});

test("training again takes back what an earlier training made of it, but not the user's answer", () => {
  const database = newPath();
  ok(["-d", database, "-T", withIssues, GOOD_MBOX]);
  ok(["-d", database, "-m"], issues[0]);
  expect(lessonsOf(database)).toHaveLength(8);
  deny(database);
  expect(ok(["-d", database, "-T", withIssues, GOOD_MBOX])).toMatch("deny-list or a rule junks them: 8");
  expect(lessonsOf(database)).toMatchObject([{ origin: "user" }]);
});

test("the self-test comes out as it does without it", () => {
  const database = newPath();
  deny(database);
  const figures = (folder) => ({ ...json(["-d", database, "-B", folder, GOOD_MBOX]), seconds: 0 });
  expect(figures(withIssues)).toEqual({ ...figures(JUNK_MBOX), blocked: 8 });
});

test("the nightly run makes neither a lesson nor a score of it", () => {
  const [database, maildir] = [trained(), newPath()];
  deny(database);
  for (const folder of ["cur", ".Junk/cur"]) fs.mkdirSync(join(maildir, folder), { recursive: true });
  for (const [index, verdict] of ["junk", "good", "unsure"].entries()) {
    const [path, time] = [join(maildir, ".Junk/cur", `${index}:2,`), new Date(Date.now() - 2 * DAY_MS)];
    fs.writeFileSync(path, `X-Chaff-Verdict: ${verdict}\n${issues[index]}`);
    fs.utimesSync(path, time, time);
  }
  const { scores } = readContents(database).data;
  const result = json(["-d", database, "-T", join(maildir, ".Junk"), maildir]);
  expect(result).toMatchObject({ quiet: true, taught: 0, blocked: 3 });
  expect([lessonsOf(database), readContents(database).data.scores]).toEqual([[], scores]);
});
