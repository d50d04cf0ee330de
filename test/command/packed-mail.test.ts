import * as fs from "node:fs";
import { join } from "node:path";
import { deflateRawSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { chaff, good, JUNK_MBOX, json, newPath, trained } from "./support/chaff";

const MESSAGE = good("Minutes");
const GZIPPED = gzipSync(MESSAGE).toString("latin1");
const DEFLATED = deflateRawSync(MESSAGE).toString("latin1");
/** Chaff looks no further than the signature. */
const PACKED = [
  ["Zstandard", `\x28\xb5\x2f\xfd${DEFLATED}`],
  ["bzip2", `BZh91AY&SY:${DEFLATED}`],
  ["xz", `\xfd7zXZ\0${DEFLATED}`],
  ["Dovecot's LZ4", `Dovecot-LZ4\r\x2a\x9b\xc5\0\x01\0\0${DEFLATED}`],
  ["Dovecot's encryption", `CRYPTED\x03\x07\x02${DEFLATED}`],
];

function maildirOf(...files) {
  const maildir = newPath();
  fs.mkdirSync(join(maildir, "cur"), { recursive: true });
  for (const [n, file] of files.entries())
    fs.writeFileSync(join(maildir, `cur/${n}.M1.box:2,S`), file, "latin1");
  return maildir;
}

test.each(PACKED)("mail in %s is refused by its name, and nothing is learned", (format, packed) => {
  const database = newPath();
  for (const args of [["-T", JUNK_MBOX, maildirOf(MESSAGE, packed)], ["-M"]]) {
    const { status, error } = chaff(["-d", database, ...args], packed);
    expect([status, error.includes(`(${format})`), error.includes("doveadm")]).toEqual([2, true, true]);
  }
  expect(fs.existsSync(database)).toBe(false);
});

test("in a Maildir gzip is unpacked, and a file of an unknown kind is named and left out", () => {
  const args = ["-d", newPath(), "--json", "-T", JUNK_MBOX, maildirOf(GZIPPED, DEFLATED)];
  const { out, error } = chaff(args);
  expect([JSON.parse(out).read, error]).toEqual([
    41,
    "chaff: 1.M1.box:2,S holds no mail. It was left out.\n",
  ]);
});

test("packed bytes on standard input are neither learned nor marked", () => {
  const database = trained();
  const error = expect.stringContaining("unpack it first");
  expect(chaff(["-d", database, "-m"], GZIPPED)).toMatchObject({ status: 2, error });
  expect(chaff(["-d", database], DEFLATED)).toMatchObject({ status: 0, out: DEFLATED, error });
  expect(json(["-d", database], `X-Stray: \0\n${MESSAGE}`).verdict).toBe("good");
});
