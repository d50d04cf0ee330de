import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { openLocked } from "../../src/command/database/lock";
import { CHAFF } from "../support/command";
import { GTUBE } from "../support/letters";
import { chaff, good, junk, newPath, ok, run, scratch, trained } from "./support/chaff";
import { OWNER } from "./support/mail-server";

const problemsIn = ({ out }) =>
  Object.fromEntries(JSON.parse(out).checks.flatMap(({ name, ok, text }) => (ok ? [] : [[name, text]])));
const check = (database) => problemsIn(chaff(["-d", database, "--check", "--json"]));

test("GTUBE is junk with no database, and makes none", () => {
  const [database, message] = [newPath(), good("Test", { body: GTUBE })];
  expect(ok(["-d", database], message)).toBe(`X-Spam: YES\nX-Chaff-Verdict: junk\n${message}`);
  expect([chaff(["-d", database, "-t"], message).status, fs.existsSync(database)]).toEqual([1, false]);
});

test("a sound installation gets a line for each check, and is left as it was", () => {
  const database = trained();
  expect(ok(["-d", database, "--check"]).match(/^ok +\w+/gm)).toEqual(
    ["database", "rights", "lock", "memory", "GTUBE"].map((name) => `ok      ${name}`),
  );
  expect(fs.existsSync(`${database}.chaff-tmp`)).toBe(false);
});

test("a database that is missing, young or damaged is named, with the way to mend it", () => {
  const young = newPath();
  expect(check(young)).toEqual({ database: expect.stringMatching(/is missing.*-T/) });
  ok(["-d", young, "-m"], junk());
  expect(check(young)).toEqual({ database: expect.stringMatching(/1 junk and 0 good.*too few.*-T/) });
  expect(check(newPath(fs.readFileSync(young).subarray(0, -1)))).toEqual({
    database: expect.stringMatching(/damaged.*-R/),
    GTUBE: expect.stringMatching(/not marked.*damaged/),
  });
});

test("a lock that is taken is named, and not waited for", async () => {
  const database = trained();
  const held = await openLocked(`${database}.chaff-tmp`, "fail");
  expect(check(database)).toEqual({ lock: expect.stringContaining("another command is teaching") });
  fs.closeSync(held);
});

test("rights that keep the account from teaching are named", () => {
  const [command, folder] = [newPath(), newPath()];
  fs.chmodSync(scratch, 0o755);
  fs.cpSync(dirname(CHAFF), command, { recursive: true });
  fs.cpSync(trained(), join(folder, "db"));
  run("chown", ["-R", `${OWNER.uid}`, folder]);
  const args = [join(command, "chaff.cjs"), "-d", join(folder, "db"), "--check", "--json"];
  const rightsWith = (fileMode, folderMode) => {
    fs.chmodSync(join(folder, "db"), fileMode);
    fs.chmodSync(folder, folderMode);
    return problemsIn(run(process.execPath, args, "", { uid: OWNER.uid, gid: OWNER.gid })).rights;
  };
  expect([rightsWith(0o600, 0o500), rightsWith(0o400, 0o700), rightsWith(0o666, 0o700)]).toEqual([
    expect.stringContaining(`needs to write in ${folder}`),
    expect.stringContaining("cannot read and write"),
    expect.stringContaining("chmod o-w"),
  ]);
});

test("a broken installation does not exit with the code for junk", () => {
  const command = newPath();
  fs.cpSync(CHAFF, join(command, "chaff.cjs"));
  fs.cpSync(join(dirname(CHAFF), "rolldown-runtime.cjs"), join(command, "rolldown-runtime.cjs"));
  expect(run(process.execPath, [join(command, "chaff.cjs"), "-t"], good()).status).toBe(2);
});
