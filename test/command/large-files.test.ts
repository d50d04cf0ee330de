import * as fs from "node:fs";
import { expect, test } from "vitest";
import { openFile } from "../../src/command/files";
import { readMailFolder } from "../../src/command/maildir/mail-folder";
import { CHAFF, mbox } from "../support/command";
import { many } from "../support/letters";
import { findGnuTime } from "../support/programs";
import { GOOD_MBOX, good, junk, newPath, run } from "./support/chaff";

/** The hole takes no room on the disk. */
function mboxWithHole(bytes) {
  const half = () => mbox(many(20, () => junk()));
  const path = newPath(half());
  fs.truncateSync(path, bytes);
  fs.appendFileSync(path, `\n\n${half()}`);
  return path;
}

// Reading all of it would take half a minute.
test("a file of more than 4 GiB has its whole size, and its end can be read", async () => {
  const path = mboxWithHole(2 ** 32);
  const file = openFile(path);
  expect(file.size).toBe(fs.statSync(path).size);
  expect((await file.slice(2 ** 32).text()).match(/^From /gm)).toHaveLength(20);
});

test("a large mbox is read whole in little memory, even from a pipe", () => {
  const command = [findGnuTime(), "-f", "%M", process.execPath, CHAFF, "-d", newPath(), "--json", "-T", "-"];
  const { out, error: peakKb } = run("sh", [
    "-c",
    'cat "$0" | "$@"',
    mboxWithHole(400e6),
    ...command,
    GOOD_MBOX,
  ]);
  expect(JSON.parse(out).read).toBe(80);
  expect(Number(peakKb)).toBeLessThan(300e3);
});

const LONG = mbox(many(30, (n) => good(`Note ${n}`, { body: "text\n".repeat(20_000) })));

async function readWhile(content, change) {
  const path = newPath(content);
  const messages = [];
  for await (const { raw } of readMailFolder(path)) if (messages.push(raw) === 1) change(path);
  return messages.length;
}

test("an mbox that grows meanwhile gives the messages that were whole at the start", async () => {
  const next = mbox([good()]);
  expect(await readWhile(LONG, (path) => fs.appendFileSync(path, next))).toBe(30);
  expect(await readWhile(LONG + next.slice(0, -99), (path) => fs.appendFileSync(path, next.slice(-99)))).toBe(
    30,
  );
});

test("an mbox that shrinks meanwhile is refused", async () => {
  await expect(readWhile(LONG, (path) => fs.truncateSync(path, 9))).rejects.toMatchObject({
    code: "fileUnreadable",
  });
});
