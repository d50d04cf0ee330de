import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { PROJECT } from "../support/build";
import { Dovecot, PASSWORD } from "../support/dovecot";
import { GOOD_MBOX, good, JUNK_MBOX, junk, newPath, trained } from "./support/chaff";
import { MailServer } from "./support/mail-server";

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

async function expectInstallToWork(source, checkout) {
  const prefix = newPath();
  fs.mkdirSync(prefix);
  exec(prefix, "npm", "install", "--global", "--prefix", prefix, "--prefer-offline", "--no-audit", source);
  fs.rmSync(checkout, { recursive: true });
  const installed = join(prefix, "lib/node_modules/chaff");
  // No native library, so that it runs wherever Node does.
  expect(fs.readdirSync(installed, { recursive: true }).filter((path) => path.endsWith(".node"))).toEqual([]);
  expect(fs.readFileSync(join(prefix, "share/man/man1/chaff.1"), "utf8")).toMatch(
    /^\.TH CHAFF 1 .*allowlist/s,
  );
  expect(fs.readFileSync(join(installed, "artifacts/command/THIRD-PARTY-LICENSES.md"), "utf8")).toMatch(
    /email-providers.*unhomoglyph.*unpdf.*PDF\.js.*Unicode's/s,
  );

  const server = await new MailServer(join(prefix, "bin"), join(installed, "recipes")).start();
  onTestFinished(() => server.stop());
  expect(server.chaff(["-d", join(server.home, "new"), "-T", JUNK_MBOX, GOOD_MBOX]).status).toBe(0);
  await server.lmtp(junk("Offer"));
  await server.lmtp(good("Notes"));
  expect([server.find("Offer").folder, server.find("Notes").folder]).toEqual(["Junk", "INBOX"]);
  await server.move("Offer", "Junk", "INBOX");
  expect(server.chaff(["--json"], server.find("Offer").text).out).toMatch(/"verdict":"good".*"taught"/);

  const dovecot = await Dovecot.start();
  onTestFinished(() => dovecot.stop());
  dovecot.createMailbox("kim", "INBOX");
  const account = [
    "--watch",
    `imap://kim@127.0.0.1:${dovecot.imapPort}`,
    "--password-file",
    newPath(PASSWORD),
  ];
  const watch = ["-d", trained(), ...account, "--once"];
  exec(prefix, join(prefix, "bin/chaff"), ...watch);
  dovecot.deliver("kim", [junk("Offer")]);
  exec(prefix, join(prefix, "bin/chaff"), ...watch);
  expect(dovecot.subjects("kim", "Junk")).toEqual(["Offer"]);
  expect(fs.existsSync(join(installed, "recipes/systemd/chaff-watch.service"))).toBe(true);
}

test("installed from the tarball of npm pack, the command filters under LMTP and learns from a move", async () => {
  const checkout = freshCheckout();
  // Installing from a git URL covers a checkout without them.
  fs.symlinkSync(join(PROJECT, "node_modules"), join(checkout, "node_modules"));
  const tarball = exec(checkout, "npm", "pack", "--silent").trim();
  await expectInstallToWork(join(checkout, tarball), checkout);
});

test("installed from a git URL, the command filters under LMTP and learns from a move", async () => {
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
  await expectInstallToWork(`git+file://${checkout}`, checkout);
});
