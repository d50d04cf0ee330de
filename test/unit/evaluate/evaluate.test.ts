import { execFile } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { rankingError } from "../../evaluate/figures";
import { goodLetter, junkLetter, many } from "../../support/letters";
import { topicLetter } from "../../support/topics";

const MAIN = fileURLToPath(new URL("../../evaluate/main.ts", import.meta.url));
const evaluate = (...args) => promisify(execFile)(process.execPath, ["--import", "tsx", MAIN, ...args]);

function indexOf(lines: string[], files: Record<string, string>): string {
  const folder = mkdtempSync(join(tmpdir(), "chaff-index-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries({ ...files, index: lines.join("\r\n") }))
    writeFileSync(join(folder, name), text);
  return join(folder, "index");
}

test("the ranking error counts a wrong pair as one and a tie as half", () => {
  const outcomes = Object.entries({ spam: [1, 3], ham: [1, 2] }).flatMap(([label, scores]) =>
    scores.map((score) => ({ label, score })),
  );
  expect(rankingError(outcomes)).toBe(37.5);
});

test("evaluate prints a line for each message, rated before it is taught", async () => {
  const index = indexOf(["spam a b.eml", "", "spam a b.eml", "ham empty", "spam gtube"], {
    "a b.eml": "From x@a.test Tue Mar  3 08:15:42 2026\nSubject: pills\n\nCheap pills",
    empty: "",
    gtube: "\nXJS*C4JDBQADN1.NSBN3*2IDNEN*GTUBE-STANDARD-ANTI-UBE-TEST-EMAIL*C.34X",
  });
  expect((await evaluate(index)).stdout).toMatch(
    /^spam -0\.75 good\nspam 0\.\d+ good\nham 0 unsure\nspam \S+ junk\n$/,
  );
  expect((await evaluate("--frozen", index)).stdout).toMatch(/^(spam -0\.75 good\n){2}/);
});

test("evaluate --life lets a label through only where the user answers", async () => {
  const files = Object.fromEntries(many(4, (n) => [n, junkLetter(`Prize ${n}`)]));
  const scores = async (fate) => {
    const { stdout } = await evaluate(
      "--life",
      indexOf(
        many(4, (n) => `spam ${fate} ${n}`),
        files,
      ),
    );
    return stdout
      .trim()
      .split("\n")
      .map((line) => Math.sign(line.split(" ")[1]));
  };
  expect(await scores("answers")).toEqual([-1, 1, 1, 1]);
  expect(await scores("ignores")).toEqual([-1, -1, -1, -1]);
  await expect(scores("burns")).rejects.toThrow("line 1: expected spam or ham, then one of server");
});

test("evaluate --train first trains from another index, and reports the self-test", async () => {
  const mailbox = (count) => {
    const letters = many(count, (n) => [
      ["ham", goodLetter(`Notes ${n}`)],
      ["spam", junkLetter(`Prize ${n}`)],
    ]).flat();
    return indexOf(
      letters.map(([label], n) => `${label} ${n}`),
      Object.fromEntries(letters.map(([, text], n) => [n, text])),
    );
  };
  const { stdout, stderr } = await evaluate("--train", mailbox(20), "--frozen", mailbox(1));
  expect(stdout).toMatch(/^ham \S+ good\nspam \S+ junk\n$/);
  expect(stderr).toContain("caught 20 of 20, lost 0 of 20; too little junk and good mail to tell");
});

test("evaluate --buckets takes none as mail of no bucket, in training too", async () => {
  const mailbox = (from, count) => {
    const letters = many(count, (n) => [
      ["work", topicLetter("Work", from + n)],
      ["none", topicLetter("Family", from + n)],
    ]).flat();
    return indexOf(
      letters.map(([label], n) => `${label} ${n}`),
      Object.fromEntries(letters.map(([, text], n) => [n, text])),
    );
  };
  const { stdout, stderr } = await evaluate("--buckets", "--train", mailbox(0, 20), mailbox(20, 1));
  expect(stdout).toMatch(/^work \S+ work\nnone \S+ unsure\n$/);
  expect(stderr).toContain("0 errors in 2 messages");
});

test.each([
  ["junk a.eml", "labelled junk"],
  ["spam", "line 1"],
  ["spam missing.eml", "missing.eml"],
])("evaluate names what is wrong with the index line %j", async (line, cause) => {
  await expect(evaluate(indexOf([line], { "a.eml": "Hi" }))).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringContaining(cause),
  });
});
