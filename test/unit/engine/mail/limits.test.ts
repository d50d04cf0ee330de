import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";

const SCRIPT = fileURLToPath(new URL("extreme-mail.ts", import.meta.url));

async function readUnderMemoryCap(group: string) {
  const flags = ["--max-old-space-size=128", "--import", "tsx"];
  const { stdout } = await promisify(execFile)(process.execPath, [...flags, SCRIPT, group]);
  return stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

test("a message past any limit is judged on its headers and its first text", async () => {
  const reports = await readUnderMemoryCap("large");
  expect(reports).toHaveLength(9);
  expect(reports.filter(({ subject, text, tokens }) => !subject || !text || tokens > 2000)).toEqual([]);
});

test("megabytes of any one piece of syntax, in any place, leave a message readable", async () => {
  const reports = await readUnderMemoryCap("runs");
  expect(reports.length).toBeGreaterThan(150);
  expect(reports.filter(({ subject }) => !subject)).toEqual([]);
});
