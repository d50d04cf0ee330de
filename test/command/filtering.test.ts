import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CHAFF, ENVELOPE } from "../support/command";
import { GTUBE } from "../support/letters";
import { chaff, good, json, junk, newPath, ok, run, scratch, trained } from "./support/chaff";

const database = trained();
const filtered = (args, message) => ok(["-d", database, ...args], message);
const AS_JUNK = "X-Spam: YES\nX-Chaff-Verdict: junk\n";
const AS_GOOD = "X-Spam: NO\nX-Chaff-Verdict: good\n";

test("a message comes out with its verdict, and otherwise byte for byte", () => {
  const message = `${good()}caf\xe9 \0\xff\r\nFrom here\nno final newline`;
  expect(filtered([], ENVELOPE + message)).toBe(ENVELOPE + AS_GOOD + message);
  const other = junk();
  expect(filtered([], `X-Spam: NO\n${other}`)).toBe(AS_JUNK + other);
});

test("the database is ~/.chaffdb unless another is named, with or without qsf's backend", () => {
  copyFileSync(database, join(scratch, ".chaffdb"));
  expect(ok([], junk())).toContain(AS_JUNK);
  expect(ok([`-dGDBM:${database}`], junk())).toContain(AS_JUNK);
});

test("bundled letters, long names and their starts mean the same", () => {
  const message = junk("Offer");
  const rating = json(["-d", database], message).rating;
  const stars = "*".repeat(Math.floor(rating / 5));
  const expected = `X-Spam: YES\nX-Spam-Rating: ${rating}\nX-Spam-Level: ${stars}\nX-Chaff-Verdict: junk\n${message.replace("Offer", "[SPAM] Offer")}`;
  expect(filtered(["-sraANL90", "-X", "9", "-P", newPath()], message)).toBe(expected);
  expect(filtered(["--subject", "--add-rating", "--asterisk", "--threshold=90"], message)).toBe(expected);
  expect(filtered(["--subject", "--add", "--ast", "--lev", "90"], message)).toBe(expected);
});

test("markers apply to junk only, and cannot add a line", () => {
  const args = ["-S", "-Müll\r\nBcc: x", "-H", "JUNK\nX-Evil: 1"];
  const message = junk("Offer");
  expect(filtered(args, message)).toBe(
    `X-Spam: JUNK X-Evil: 1\nX-Chaff-Verdict: junk\n${message.replace("Offer", "-M\xc3\xbcll Bcc: x Offer")}`,
  );
  const other = good();
  expect(filtered(args, other)).toBe(AS_GOOD + other);
});

test("-n adds no header, and -Q leaves a short message alone", () => {
  const message = junk();
  const { tokens } = json(["-d", database], message);
  expect(filtered(["-n"], message)).toBe(message);
  expect(filtered(["-sr", "-Q", String(tokens)], message)).toBe(message);
  expect(filtered(["-Q", String(tokens - 1)], message)).toBe(AS_JUNK + message);
});

test("-t answers with its exit code, and with -r prints the rating", () => {
  expect(chaff(["-d", database, "-t"], junk())).toEqual({ status: 1, out: "", error: "" });
  const message = good();
  const { rating } = json(["-d", database], message);
  expect(filtered(["-tr"], message)).toBe(`${rating}\n`);
  expect(chaff(["-d", database, "-t", "-L", String(rating)], message).status).toBe(1);
  expect(chaff(["-d", database, "-t", "-L", String(rating + 1)], message).status).toBe(0);
});

test("a database that knows too little doubts only plain deceit; GTUBE is junk all the same", () => {
  const young = newPath();
  ok(["-d", young, "-m"], junk());
  expect(ok(["-d", young, "-r"], junk())).toMatch(/^X-Spam: NO\nX-Spam-Rating: 0\nX-Chaff-Verdict: good\n/);
  expect(ok(["-d", young], good("Locked", { from: "Barclays <alerts@quietmeadow.example>" }))).toMatch(
    /^X-Spam: NO\nX-Chaff-Verdict: unsure\nX-Chaff-Warning: organisation;/,
  );
  expect(ok(["-d", young, "-r"], good("Test", { body: GTUBE }))).toMatch(
    /^X-Spam: YES\nX-Spam-Rating: 100\n/,
  );
});

test("-v and --explain give the reason and the clues", () => {
  const message = junk();
  expect(filtered(["-v"], message)).toBe(`${AS_JUNK}X-QSF-Info: its rating\n${message}`);
  expect(filtered(["-vv"], message).match(/^X-QSF-Info: [ -~]+$/gm)).toHaveLength(11);
  expect(filtered(["--explain"], message)).toMatch(
    /^Verdict: junk\nRating: \d+\nReason: [^\n]*It reads like your junk\.[^\n]*\n\nClues for junk:\n {2}\+/,
  );
  const { clues } = json(["-d", database, "--explain"], message);
  expect(clues[0]).toMatchObject({ good: 0, pull: expect.toSatisfy((pull) => pull > 0) });
});

test("a sender's direction overrides and control characters reach no terminal", () => {
  const own = trained();
  for (const subject of ["Plans", "Minutes", "Notes"])
    ok(["-d", own, "-M"], good(subject, { from: "Anna Lindqvist <anna@lindqvist.test>" }));
  const from = 'Anna Lindqvist <"an\u202ena\u009b\u2066"@deals.test>';
  const message = Buffer.from(good("Steered", { from })).toString("latin1");
  for (const flags of [["--explain"], ["--explain", "--json"]]) {
    const shown = Buffer.from(ok(["-d", own, ...flags], message), "latin1").toString();
    expect(shown).toMatch(/an.+na.+@deals\.test/);
    expect(shown).not.toMatch(/[\u0080-\u009f\u202a-\u202e\u2066-\u2069]/);
  }
});

test("-O lists each token with the number of times that it was found", () => {
  const lines = filtered(["-O"], "Subject: Hello\n\nspade rake spade\n").split("\n");
  expect(lines).toEqual(expect.arrayContaining(["spade\t2", "rake\t1", "spade rake\t1", "subject:hello\t1"]));
});

test("a message far past the reading limit streams through whole, on a small heap", () => {
  const message = `X-Long: ${"h".repeat(20e6)}\nX-Spam: YES\n${good()}${"0123456789 abcdefghi\n".repeat(3e6)}`;
  const { status, out } = run(
    process.execPath,
    ["--max-old-space-size=48", CHAFF, "-n", "-d", database],
    message,
  );
  expect([status, out === message.replace("X-Spam: YES\n", "")]).toEqual([0, true]);
});

describe("when filtering fails, the message passes unchanged and the cause is named", () => {
  const bytes = readFileSync(database, "latin1");
  const middle = bytes.length >> 1;
  const message = `X-Spam-Level: kept\n${junk()}`;

  test.each([
    ["missing", newPath(), /is missing/],
    ["cut short", newPath(bytes.slice(0, middle)), /is damaged/],
    ["changed", newPath(`${bytes.slice(0, middle)}????${bytes.slice(middle + 4)}`), /is damaged/],
    ["foreign", newPath("qsf's own file"), /not a Chaff database/],
    ["newer", newPath(bytes.replace(/^chaff-database \d/, "chaff-database 9")), /newer Chaff/],
    ["a folder", scratch, /cannot be read/],
  ])("with a database that is %s", (_, path, cause) => {
    const error = expect.stringMatching(cause);
    expect(chaff(["-d", path, "-srv"], message)).toEqual({ status: 0, out: message, error });
    expect(chaff(["-d", path, "-tr"], message)).toEqual({ status: 0, out: "", error });
  });

  test.each([
    [["-Z"], /unknown option -Z/],
    [["-L", "101"], /-L \(--level\) takes a whole number from 0 to 100/],
    [["-S"], /-S needs a value/],
    [["stray"], /unexpected argument "stray"/],
    [["-d", "mysql:database=mail"], /MySQL/],
    [["-ga", "-gb", "-gc"], /twice at most/],
  ])("with the options %j", (args, cause) => {
    const error = expect.stringMatching(cause);
    expect(chaff(args, message)).toEqual({ status: 2, out: message, error });
    expect(chaff(["-t", ...args], message)).toEqual({ status: 0, out: "", error });
  });

  test("but output that cannot be written is a failure", () => {
    const { status, error } = run(
      "sh",
      ["-c", 'ulimit -f 0; "$0" -d "$1" > "$2"', CHAFF, database, newPath()],
      message,
    );
    expect([status, error]).toEqual([2, expect.stringContaining("EFBIG")]);
  });
});

test("the help names every option, and so does the manual page", () => {
  const flags = readFileSync(new URL("../../src/command/options/flags.ts", import.meta.url), "utf8");
  const names = [...flags.matchAll(/^ {2}"?([a-z-]+)"?: (?:flag|valued|\{ type)/gm)].map(
    ([, name]) => `--${name}`,
  );
  expect(names.length).toBeGreaterThan(30);
  for (const text of [ok(["-h"]), readFileSync(join(CHAFF, "../chaff.1"), "utf8").replaceAll("\\-", "-")])
    expect(names.filter((name) => !text.includes(name))).toEqual([]);
  expect(ok(["-V"])).toMatch(/^chaff \d+\.\d+\.\d+\n/);
});
