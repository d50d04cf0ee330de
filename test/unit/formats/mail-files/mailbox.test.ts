import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { failure } from "../helpers";
import { emlx, messagesOf, note } from "./samples";

const trimmed = (messages) => messages.map((text) => text.replaceAll("\r", "").trim());
const multipart = (number, part) =>
  note(number, `--b\n\nHello\n--b\n${part}\n--b--\n`, 'Content-Type: multipart/mixed; boundary="b"\n');

describe("an .emlx file", () => {
  const message = note(1, "Grüße\n<plist>in the text</plist>\n");

  test("gives its message without the length and the property list", async () => {
    expect(await messagesOf(emlx(message))).toEqual([message]);
    expect(await messagesOf(gzipSync(emlx(message) + emlx(note(2))))).toEqual([message, note(2)]);
  });

  test("is read after its line ends were changed, and refused when cut off", async () => {
    expect(trimmed(await messagesOf(emlx(note(1)).replaceAll("\n", "\r\n")))).toEqual(trimmed([note(1)]));
    expect(await failure(messagesOf(emlx(note(1)).slice(0, 100)))).toEqual({
      code: "fileTruncated",
      detail: "mail",
    });
  });
});

describe("messages that were joined without separators", () => {
  const messages = [
    note(1, "See\nhttp://example.org\n"),
    multipart(2, `Content-Type: message/rfc822\n\n${note(9)}`),
    note(3, "Bye\n-- \nAnn\n", "Received: from a\n\tby b\n"),
    multipart(4, `\n${note(8)}`),
    note(5),
  ];

  test.each([
    ["a blank line", messages.join("\n")],
    ["nothing", messages.join("")],
    ["CRLF", messages.join("\n").replaceAll("\n", "\r\n")],
    ["nothing, after one mbox separator", `From - Mon Jan 05 10:00:00 2026\n${messages.join("")}`],
  ])("by %s are told apart", async (_, text) => {
    expect(trimmed(await messagesOf(text))).toEqual(trimmed(messages));
  });

  test("are told apart behind one that is too long to keep", async () => {
    const found = await messagesOf(note(1, `${"x".repeat(99)}\n`.repeat(400_000)) + note(2), {
      maxMessageBytes: 200,
    });
    expect([found.length, found[0].length, found[1]]).toEqual([2, 200, note(2)]);
  });

  test("are told apart at separators of an unknown form", async () => {
    expect(await messagesOf([1, 2, 3].map((n) => `From Ann am Montag\n${note(n)}\n`).join(""))).toHaveLength(
      3,
    );
  });
});

test.each([
  ["a forward", note(1, `Look\n\n----- Forwarded message from Ann -----\n\n${note(2)}`)],
  ["a forward without a word", note(1, `\n\n${note(2)}`).replace("Note 1", "Fwd: Note 2")],
  ["a quotation", note(1, `She wrote:\n\n${note(2)}`)],
  ["a bounce", note(1, `No such user.\n\n${note(2)}`, "Return-Path: <>\n")],
  [
    "a reply in Outlook's manner",
    note(1, "Yes.\n\nFrom: Ann\nSent: Monday\nTo: Bob\nSubject: Lunch\n\nWell?\n"),
  ],
  ["a message below a stray line", `exported by a tool\n${note(1)}`],
])("%s is one message", async (_, message) => {
  expect(await messagesOf(message)).toEqual([message]);
});

test.each([
  ["d0cf11e0a1b11ae1", "fileOutlook", ".msg"],
  ["2142444e", "fileOutlook", ".pst, .ost"],
  ["cfad12fe", "fileOtherMailbox", "Outlook Express"],
  ["010101010a", "fileOtherMailbox", "MMDF"],
  ["377abcaf271c", "fileOtherArchive", "7z"],
  ["fd377a585a00", "fileOtherArchive", "xz"],
])("a file that starts with %s is refused with its format's name", async (signature, code, format) => {
  const content = Buffer.concat([Buffer.from(signature, "hex"), Buffer.from(note(1))]);
  expect(await failure(messagesOf(content))).toEqual({ code, detail: `mail (${format})` });
});
