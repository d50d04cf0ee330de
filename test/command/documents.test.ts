import { execFileSync, spawn } from "node:child_process";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { CHAFF } from "../support/command";
import { docOf, docxOf, run as runOf } from "../support/documents";
import { endlessPdf, pdfBomb, pdfOf, withPdf } from "../support/pdfs";
import { findPs } from "../support/programs";
import { until } from "../support/waiting";
import { good, newPath, run } from "./support/chaff";

const OFFER = pdfOf(["jackpot"], { link: "https://lucky-draw.example/" });

test.each([
  ["unpacks to a gigabyte", pdfBomb],
  ["would take years", endlessPdf],
])("a PDF that %s is given up under a cap on memory and time, and the next is read", (_, make) => {
  const capped = 'ulimit -v 2097152; ulimit -t 20; exec "$@"';
  const args = ["-c", capped, "sh", process.execPath, CHAFF, "-d", newPath(), "-O"];
  const { status, out, error } = run("sh", args, withPdf(good("Minutes"), make("casino"), OFFER));
  const tokens = out.split("\n").map((line) => line.split("\t")[0]);
  expect([status, error, tokens.includes("casino")]).toEqual([0, "", false]);
  expect(tokens).toEqual(expect.arrayContaining(["subject:minutes", "jackpot", "link:lucky-draw.example"]));
});

test("Word's documents are read, and of one that unpacks to too much only the start", () => {
  const large = docxOf([runOf("casino"), "<w:r/>".repeat(2 ** 21), runOf("salad")]);
  const { out } = run(
    process.execPath,
    [CHAFF, "-d", newPath(), "-O"],
    withPdf(good(), large, docOf("jack", "pot")),
  );
  const tokens = out.split("\n").map((line) => line.split("\t")[0]);
  expect(["casino", "jackpot", "salad"].filter((word) => tokens.includes(word))).toEqual([
    "casino",
    "jackpot",
  ]);
});

test("a stuck reader ends with a command that is killed", async () => {
  // It stands for the command, which on a busy machine would give the reader up before this test sees it stuck.
  const script = `const reader = child_process.fork(process.argv[1], { execArgv: [], serialization: "advanced" });
    reader.once("message", () => reader.send(fs.readFileSync(process.argv[2])))`;
  const args = ["-e", script, join(CHAFF, "../document-reader.cjs"), newPath(endlessPdf("casino"))];
  const child = spawn(process.execPath, args, { stdio: "ignore" });
  onTestFinished(() => void child.kill("SIGKILL"));
  const processes = () =>
    execFileSync(findPs(), ["-A", "-o", "pid=,ppid=,stat=,time="], { encoding: "utf8" })
      .split("\n")
      .map((line) => line.trim().split(/\s+/));
  const [reader] = await until(
    () => processes().find(([, parent, , time]) => Number(parent) === child.pid && /:0[2-9]/.test(time)),
    "the reader to be busy",
  );
  child.kill("SIGKILL");
  await until(
    () => !processes().some(([pid, , state]) => pid === reader && state[0] !== "Z"),
    "the reader to end",
  );
});
