import { randomBytes } from "node:crypto";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { readMailFile } from "../../../../src/formats/mail-files/read-mail-file";
import { failure } from "../helpers";
import { emlx, messagesOf, note, tarOf, zipOf } from "./samples";

const OUTLOOK = Buffer.concat([Buffer.from("d0cf11e0a1b11ae1", "hex"), Buffer.alloc(600)]);
const SEPARATOR = "From - Mon Jan 05 10:00:00 2026\n";
const longNote = (number) => note(number, `${randomBytes(200_000).toString("hex")}\n`);

describe.each([
  ["a zip", async (files) => zipOf(files)],
  ["a zip that only stores", async (files) => zipOf(files, { level: 0 })],
  ["a tar", tarOf],
  ["a gzipped tar", async (files) => gzipSync(await tarOf(files))],
])("%s", (_, pack) => {
  test("gives the messages of a Maildir, and passes over its bookkeeping", async () => {
    const archive = await pack({
      "Maildir/": "",
      "Maildir/dovecot.index.cache": randomBytes(3_000_000),
      "Maildir/cur/1700.M1P1.host:2,S": note(1),
      "Maildir/tmp/1700.M9P1.host": "From: half",
      [`Maildir/.${"long name ".repeat(20)}/new/1700.M2P1.host`]: gzipSync(note(2)),
      "__MACOSX/Maildir/._cur": "\0\x05\x16\x07",
    });
    expect(await messagesOf(archive)).toEqual([note(1), note(2)]);
  });

  test("gives the messages of .eml, .emlx and mbox files", async () => {
    const mbox = `${SEPARATOR}${note(3)}\n${SEPARATOR}${note(4)}\n`;
    const archive = await pack({ "tmp/1.eml": note(1), "../2.emlx": emlx(note(2)), Inbox: mbox, Trash: "" });
    expect(await messagesOf(archive)).toEqual([1, 2, 3, 4].map((number) => note(number)));
  });

  test("names each file that gave no mail, and goes on", async () => {
    const files = {
      "a.msg": OUTLOOK,
      "b.png": randomBytes(2_000_000),
      "c.zip": zipOf({ a: note(2) }),
      d: note(1),
    };
    const skipped = [];
    const onSkipped = ({ code, detail }) => skipped.push([code, detail]);
    expect(await messagesOf(await pack(files), { onSkipped })).toEqual([note(1)]);
    expect(skipped).toEqual([
      ["fileOutlook", "mail/a.msg"],
      ["fileNotMail", "mail/b.png"],
      ["fileOtherArchive", "mail/c.zip"],
    ]);
    expect(await failure(messagesOf(await pack(files)))).toMatchObject({ code: "fileOutlook" });
  });

  test("without mail, or cut off, is refused", async () => {
    expect(await failure(messagesOf(await pack({ "a.msf": "x" })))).toEqual({
      code: "fileNotMail",
      detail: "mail",
    });
    const archive = await pack({ a: longNote(1), b: longNote(2) });
    const cut = archive.subarray(0, archive.length * 0.8);
    expect(await failure(messagesOf(cut))).toEqual({ code: "fileTruncated", detail: "mail" });
  });

  test("reports progress in its own bytes, and can be left early", async () => {
    const file = new File(
      [await pack(Object.fromEntries([...Array(20).keys()].map((n) => [n, longNote(n)])))],
      "a",
    );
    const progress = [];
    for await (const { bytesRead } of readMailFile(file, { maxMessageBytes: 100 }))
      if (progress.push(bytesRead) === 12) break;
    expect(progress).toEqual(progress.toSorted((a, b) => a - b));
    expect(progress[0]).toBeLessThan(progress[11]);
    expect(progress[11]).toBeLessThanOrEqual(file.size);
  });
});

/** A zip whose listing was changed: `offset` is within its first file's record. */
function withListed(offset, value) {
  const zip = zipOf({ a: note(1, "x".repeat(100_000)) });
  zip.writeUInt32LE(value, zip.indexOf("PK\x01\x02") + offset);
  return zip;
}

test.each([
  ["unpacks to 4 GB", withListed(24, 4e9), "archiveTooLarge", "mail"],
  ["unpacks to more than it says", withListed(24, 10), "fileDamaged", "mail/a"],
  ["has a wrong checksum", withListed(16, 1), "fileDamaged", "mail/a"],
  ["has a password", withListed(8, 0x0008_0001), "archiveEncrypted", "mail"],
  ["is Outlook's", zipOf({ "Local/com.microsoft.__Messages/1.xml": "<a/>" }), "fileOutlook", "mail (.olm)"],
])("a zip that %s is refused", async (_, zip, code, detail) => {
  expect(await failure(messagesOf(zip))).toEqual({ code, detail });
});

test("a small gzipped tar is given up once it has unpacked to 500 MB", async () => {
  const entry = (await tarOf({ "a.msf": Buffer.alloc(10 << 20) })).subarray(0, -1024);
  const bomb = Buffer.concat(Array(60).fill(gzipSync(entry)));
  expect(await failure(messagesOf(bomb))).toEqual({ code: "archiveTooLarge", detail: "mail" });
});
