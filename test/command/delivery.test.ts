// The recipes of the manual, in the real programs.
import * as fs from "node:fs";
import { userInfo } from "node:os";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { CHAFF, ENVELOPE } from "../support/command";
import { findDovecotWithSieve, findProcmail } from "../support/programs";
import { good, junk, newPath, run, scratch, trained } from "./support/chaff";

const MANUAL = fs.readFileSync(new URL("../../docs/command.md", import.meta.url), "utf8");
/** Dovecot refuses to deliver as root, so the mail then belongs to `nobody`. */
const OWNER = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : userInfo();

/** A home with a trained database, and the manual's recipes with their paths leading into it. */
function newHome() {
  const home = newPath();
  fs.chmodSync(scratch, 0o755);
  fs.cpSync(dirname(CHAFF), join(home, "command"), { recursive: true });
  fs.mkdirSync(join(home, "bin"));
  fs.mkdirSync(join(home, "Maildir"));
  fs.symlinkSync(join(home, "command/chaff.cjs"), join(home, "bin/chaff"));
  fs.copyFileSync(trained(), join(home, ".chaffdb"));
  const recipe = (start) =>
    MANUAL.slice(MANUAL.indexOf(`\`\`\`${start}`))
      .match(/\n([\s\S]*?)```/)[1]
      .replace("/usr/local/bin", `${home}/bin:${dirname(process.execPath)}`)
      .replace("/usr/local/lib/dovecot/sieve", `${home}/sieve`);
  const write = (name, text) => {
    fs.mkdirSync(dirname(join(home, name)), { recursive: true });
    fs.writeFileSync(join(home, name), text, { mode: 0o755 });
    return join(home, name);
  };
  const mailIn = (folder) => {
    const path = join(home, "Maildir", folder, "new");
    return fs.readdirSync(path).map((name) => fs.readFileSync(join(path, name), "latin1"));
  };
  return { home, recipe, write, mailIn };
}

test("procmail files junk, delivers good mail, and loses nothing when the database breaks", () => {
  const { home, recipe, write, mailIn } = newHome();
  const rules = write(".procmailrc", `HOME=${home}\nDEFAULT=${home}/Maildir/\n${recipe("procmail")}`);
  const deliver = (message) => expect(run(findProcmail(), ["-m", rules], ENVELOPE + message).status).toBe(0);
  const [unwanted, wanted, unjudged] = [junk("Offer"), `${good()}caf\xe9\n`, junk("Late")];
  deliver(unwanted);
  deliver(`X-Spam: YES\n${wanted}`);
  write(".chaffdb", "broken");
  deliver(unjudged);

  expect(mailIn(".Junk")).toEqual([expect.stringContaining(unwanted.replace("Offer", "[SPAM] Offer"))]);
  expect(
    mailIn("")
      .map((text) => text.replace(/Rating: \d+/, "Rating: N").trimEnd())
      .sort(),
  ).toEqual([unjudged.trimEnd(), `X-Spam: NO\nX-Spam-Rating: N\nX-Chaff-Verdict: good\n${wanted.trimEnd()}`]);
});

test("Dovecot's Sieve files junk, and delivers good mail", () => {
  const lda = findDovecotWithSieve();
  const { home, recipe, write, mailIn } = newHome();
  write("sieve/chaff", recipe("sh\n#!"));
  write(".dovecot.sieve", recipe("sieve"));
  const settings = `base_dir = ${home}/run\nlog_path = ${home}/log\nssl = no\nmail_location = maildir:~/Maildir\npostmaster_address = root@home.test\nstats_writer_socket_path =\n`;
  const config = write("dovecot.conf", settings + recipe("dovecot"));
  run("chown", ["-R", `${OWNER.uid}:${OWNER.gid}`, home]);
  const asOwner = { uid: OWNER.uid, gid: OWNER.gid, cwd: home, env: { HOME: home, USER: "me" } };
  const [unwanted, wanted] = [junk(), good()];
  for (const message of [unwanted, wanted])
    expect(run(lda, ["-c", config], message, asOwner)).toMatchObject({ status: 0, error: "" });

  const unmarked = (folder) =>
    mailIn(folder).map((text) => text.replaceAll("\r", "").replace(/^X-(?:Spam-Rating|Chaff).*\n/gm, ""));
  expect([unmarked(".Junk"), unmarked("")]).toEqual([
    [`X-Spam: YES\n${unwanted}`],
    [`X-Spam: NO\n${wanted}`],
  ]);
});
