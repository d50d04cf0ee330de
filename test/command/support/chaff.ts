import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect } from "vitest";
import { CHAFF, mbox } from "../../support/command";
import { goodLetter, junkLetter, many } from "../../support/letters";

/** Also the home folder of every run. */
export const scratch = fs.mkdtempSync(join(tmpdir(), "chaff-command-"));
afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }));

const ENV = { PATH: process.env.PATH, HOME: scratch };
let named = 0;

export function newPath(content?) {
  const path = join(scratch, `file-${++named}`);
  if (content !== undefined) fs.writeFileSync(path, content, "latin1");
  return path;
}

/** Input and output have a character for each byte. */
export function run(program, args, input = "", options = {}) {
  const { status, stdout, stderr } = spawnSync(program, args, {
    input: Buffer.from(input, "latin1"),
    env: ENV,
    maxBuffer: 2 ** 30,
    ...options,
  });
  return { status, out: stdout.toString("latin1"), error: stderr.toString() };
}

export const chaff = (args, input?) => run(process.execPath, [CHAFF, ...args], input);

/** The output of a run that must succeed without a complaint. */
export function ok(args, input?) {
  const { status, out, error } = chaff(args, input);
  expect({ status, error }).toEqual({ status: 0, error: "" });
  return out;
}

export const json = (args, input?) =>
  JSON.parse(Buffer.from(ok([...args, "--json"], input), "latin1").toString());

export function start(args, input = "") {
  const child = spawn(process.execPath, [CHAFF, ...args], { env: ENV, stdio: ["pipe", "ignore", "inherit"] });
  child.stdin.end(input);
  return { child, status: once(child, "exit").then(([status]) => status) };
}

const lf = (message) => message.replaceAll("\r\n", "\n");
export const junk = (subject = "Claim your prize", options = {}) => lf(junkLetter(subject, options));
export const good = (subject = "Project review", options = {}) => lf(goodLetter(subject, options));

export const JUNK_MBOX = newPath(mbox(many(40, (n) => junk(`Prize ${n}`))));
export const GOOD_MBOX = newPath(mbox(many(40, (n) => good(`Meeting ${n}`))));

let template;

/** A new database that has learned the two mboxes. */
export function trained() {
  if (!template) {
    template = newPath();
    ok(["-d", template, "-T", JUNK_MBOX, GOOD_MBOX]);
  }
  const path = newPath();
  fs.copyFileSync(template, path);
  return path;
}
