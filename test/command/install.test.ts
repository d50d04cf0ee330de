import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PROJECT } from "../support/build";
import { GOOD_MBOX, good, JUNK_MBOX, junk, newPath, run } from "./support/chaff";

const NOT_SOURCES = [".git", "node_modules", "dist", "artifacts"];

function exec(cwd, program, ...args) {
  // As from a shell: the settings of the npm that runs the tests must not reach this one.
  const env = Object.entries(process.env).filter(
    ([name]) => !/^npm_(?!config_(?:registry|cafile|cache))|^NODE_ENV$/.test(name),
  );
  return execFileSync(program, args, { cwd, env: Object.fromEntries(env), encoding: "utf8", stdio: "pipe" });
}

function freshCheckout() {
  const folder = newPath();
  for (const name of fs.readdirSync(PROJECT).filter((each) => !NOT_SOURCES.includes(each)))
    fs.cpSync(join(PROJECT, name), join(folder, name), { recursive: true });
  return folder;
}

function expectInstallToWork(source, checkout) {
  const prefix = newPath();
  fs.mkdirSync(prefix);
  exec(prefix, "npm", "install", "--global", "--prefix", prefix, "--prefer-offline", "--no-audit", source);
  fs.rmSync(checkout, { recursive: true });
  const installed = (args, input?) =>
    run(join(prefix, "bin/chaff"), ["-d", join(prefix, "db"), ...args], input);
  expect(installed(["-T", JUNK_MBOX, GOOD_MBOX])).toMatchObject({ status: 0, error: "" });
  expect([junk(), good()].map((message) => installed([], message).out.split("\n")[0])).toEqual([
    "X-Spam: YES",
    "X-Spam: NO",
  ]);
}

test("installed from the tarball of npm pack, the command trains and filters", () => {
  const checkout = freshCheckout();
  const tarball = exec(checkout, "npm", "pack", "--silent").trim();
  expectInstallToWork(join(checkout, tarball), checkout);
});

test("installed from a git URL, the command trains and filters", () => {
  const checkout = freshCheckout();
  exec(checkout, "git", "init", "--quiet");
  exec(checkout, "git", "add", ".");
  exec(
    checkout,
    "git",
    "-c",
    "user.name=Test",
    "-c",
    "user.email=test@chaff.invalid",
    "commit",
    "--no-gpg-sign",
    "-m",
    "Sources",
  );
  expectInstallToWork(`git+file://${checkout}`, checkout);
});
