import { randomBytes } from "node:crypto";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { MboxSplitter } from "../../../../src/formats/mail-files/mbox";
import { readMailFile } from "../../../../src/formats/mail-files/read-mail-file";
import { failure, SAVED_OR_GZIPPED } from "../helpers";

const SEPARATOR = "From ann@example.org Mon Jan  5 10:00:00 2026\n";
const mail = (subject, body = "Hello\n", headers = "") =>
  `${headers}From: ann@example.org\nSubject: ${subject}\n\n${body}`;
const mbox = (messages, separator = SEPARATOR) =>
  messages.map((text) => `${separator}${text.replace(/^>*From /gm, ">$&")}\n`).join("");

async function readAll(content, maxMessageBytes = 1 << 20) {
  const messages = [];
  for await (const message of readMailFile(new File([content], "inbox"), { maxMessageBytes }))
    messages.push(message);
  return messages;
}
const textOf = (raw) => Buffer.from(raw).toString();
const texts = async (content, limit = undefined) =>
  (await readAll(content, limit)).map(({ raw }) => textOf(raw));

describe("an mbox", () => {
  const messages = [mail("one", "From here on\n>From quoted\n"), mail("two"), mail("three", "Bye\n")];

  test("gives back exactly the messages that went in", async () => {
    expect(await texts(mbox(messages))).toEqual(messages);
  });

  test.each(Object.entries(SAVED_OR_GZIPPED))("gives the same messages saved as %s", async (_, save) => {
    const found = await texts(save(mbox(messages)));
    expect(found.map((text) => text.replaceAll("\r\n", "\n").trim())).toEqual(
      messages.map((text) => text.trim()),
    );
  });

  test.each([
    "From - Mon Jan 05 10:00:00 2026\n",
    "From \n",
    "From ann@example.org\n",
    "From 1791234567890@xxx Mon Jan 05 10:00:00 +0000 2026\n",
    "From ???@??? Mon Jan 05 10:00:00 2026\n",
    "From ann at example.org  Mon Jan  5 10:00:00 2026\n",
    `${SEPARATOR}>${SEPARATOR}`,
  ])("is cut at the separator %j", async (separator) => {
    expect(await texts(mbox(messages, separator))).toEqual(messages);
  });

  test("that was appended to while gzipped is read to its end", async () => {
    expect(await texts(Buffer.concat(messages.map((text) => gzipSync(mbox([text])))))).toEqual(messages);
  });

  test("needs no blank line before a separator", async () => {
    expect(await texts(SEPARATOR + mail("one") + SEPARATOR + mail("two"))).toEqual([
      mail("one"),
      mail("two"),
    ]);
  });

  test("is not cut at an unquoted sentence that starts with From", async () => {
    const letter = mail(
      "one",
      "Hi\n\nFrom 10:00 to 12:00 we meet.\nPlace: the hall\n\nFrom Ann\nwith love\n",
    );
    expect(await texts(`${SEPARATOR}${letter}\n`)).toEqual([letter]);
  });

  test("leaves out the messages that Thunderbird has flagged as deleted", async () => {
    const kept = mail(
      "kept",
      "X-Mozilla-Status: 0008\n",
      "X-Mozilla-Status: 0001\nX-Mozilla-Status2: 00010000\n",
    );
    const deleted = mail("deleted", "Hi\n", "X-Mozilla-Status: 0009\n");
    const deletedOnServer = mail("gone", "Hi\n", "X-Mozilla-Status: 0001\nX-Mozilla-Status2: 00200000\n");
    expect(await texts(mbox([deleted, kept, deletedOnServer]))).toEqual([kept]);
  });

  test("has a long message cut short, and the next one whole", async () => {
    const long = mail("long", "x".repeat(3_000_000));
    expect(await texts(mbox([long, mail("next")]), 100)).toEqual([long.slice(0, 100), mail("next")]);
  });

  test("reports progress in the gzipped file's own bytes", async () => {
    const packed = gzipSync(
      mbox(Array.from({ length: 300 }, () => mail("a", `${randomBytes(1000).toString("hex")}\n`))),
    );
    const progress = (await readAll(packed)).map(({ bytesRead }) => bytesRead);
    expect(progress).toHaveLength(300);
    expect(progress).toEqual(progress.toSorted((a, b) => a - b));
    expect(progress[0]).toBeLessThan(packed.length);
    expect(progress.at(-1)).toBe(packed.length);
  });

  test("gives the same messages wherever its chunks are cut", () => {
    const line = fc.constantFrom("", "From me", ">From you", SEPARATOR.trim(), "Key: value", "y".repeat(900));
    const body = fc.array(line, { maxLength: 12 }).map((lines) => `${lines.join("\n")}\n`);
    const property = fc.property(
      fc.array(body, { minLength: 1 }),
      fc.integer({ min: 5, max: 3000 }),
      (bodies, size) => {
        const sent = bodies.map((text) => mail("a", text));
        const bytes = Buffer.from(mbox(sent).slice(SEPARATOR.length));
        const splitter = new MboxSplitter(1 << 20);
        const found = [];
        for (let at = 0; at < bytes.length; at += size)
          found.push(...splitter.push(bytes.subarray(at, at + size)));
        expect([...found, ...splitter.finish()].map(textOf)).toEqual(sent);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

describe("an .eml file", () => {
  const message = mail("one", `>From stays quoted\n\n${SEPARATOR}Subject: forwarded\n\n`);

  test("is one message, unchanged, gzipped or not", async () => {
    expect(await texts(message)).toEqual([message]);
    expect(await texts(gzipSync(message))).toEqual([message]);
  });

  test("is cut at the limit", async () => {
    expect(await texts(message, 30)).toEqual([message.slice(0, 30)]);
  });
});

const packed = gzipSync(mbox([mail("one", randomBytes(100_000).toString("hex"))]));
test.each([
  ["an empty file", "", "fileEmpty"],
  ["a letter", "From Ann, with love\n\nHello", "fileNotMail"],
  ["a vCard", "BEGIN:VCARD\nFN:Ann\nEND:VCARD\n", "fileNotMail"],
  ["a folder's index", '// <!-- <mdb:mork:z v="1.4"/> -->\n', "fileNotMail"],
  ["a picture", Buffer.from("\x89PNG\r\n\x1a\n\0\0", "latin1"), "fileNotMail"],
  ["gzip that is cut off", packed.subarray(0, -5000), "fileTruncated"],
  ["gzip with a wrong checksum", Buffer.concat([packed.subarray(0, -8), Buffer.alloc(8)]), "fileDamaged"],
])("%s is refused with its name", async (_, content, code) => {
  expect(await failure(readAll(content))).toEqual({ code, detail: "inbox" });
});
