import fc from "fast-check";
import { expect, test } from "vitest";
import { HeaderEditor } from "../../src/command/filter/header-editor";
import { withoutVerdictMarks } from "../../src/command/verdict-marks";

function edited(message, { subjectMarker = null, size = message.length } = {}) {
  const editor = new HeaderEditor({ headers: ["X-Spam: YES"], subjectMarker });
  const bytes = Buffer.from(message, "latin1");
  const pieces = [];
  for (let at = 0; at < bytes.length; at += size) pieces.push(editor.push(bytes.subarray(at, at + size)));
  return Buffer.concat([...pieces, editor.finish()]).toString("latin1");
}

const LONG = "x".repeat(9000);

test.each([
  ["LF", "A: b\n\nbody\n", "X-Spam: YES\nA: b\n\nbody\n"],
  ["CRLF", "A: b\r\n\r\nbody\r\n", "X-Spam: YES\r\nA: b\r\n\r\nbody\r\n"],
  ["an mbox line", "From a 1\nA: b\r\n\r\n", "From a 1\nX-Spam: YES\r\nA: b\r\n\r\n"],
  ["a From header with a space", "From : a\n\n", "X-Spam: YES\nFrom : a\n\n"],
  ["no body and no final newline", "A: b", "X-Spam: YES\nA: b"],
  ["no header", "\nX-Spam: body", "X-Spam: YES\n\nX-Spam: body"],
  ["a first line that would continue ours", " b\nA: b\n\n", " b\nX-Spam: YES\nA: b\n\n"],
  [
    "planted verdicts",
    "x-spam : NO\n\tmore\nA: b\nX-SPAM-RATING:0\nX-Chaff-Verdict: good\n\n",
    "X-Spam: YES\nA: b\n\n",
  ],
  ["a long planted verdict", `A: ${LONG}\nX-Spam: ${LONG}\n ${LONG}\n\n`, `X-Spam: YES\nA: ${LONG}\n\n`],
  ["a verdict in the body", "A: b\r\n\r\nX-Spam: NO\r\n", "X-Spam: YES\r\nA: b\r\n\r\nX-Spam: NO\r\n"],
  ["another filter's header", "X-Spam-Status: No\n\n", "X-Spam: YES\nX-Spam-Status: No\n\n"],
])("marks a message with %s, however its bytes arrive", (_, message, expected) => {
  for (const size of [1, 2, 5000, message.length]) expect(edited(message, { size })).toBe(expected);
});

test.each([
  ["subject:\tHi\n\nSubject: body", "subject:\t[S] Hi\n\nSubject: body"],
  ["Subject:\r\n =?utf-8?q?Hi?=\r\n\r\n", "Subject:[S] \r\n =?utf-8?q?Hi?=\r\n\r\n"],
  ["Subject: [S] Hi\n\n", "Subject: [S] Hi\n\n"],
  ["A: b\r\n\r\nbody", "A: b\r\nSubject: [S]\r\n\r\nbody"],
  ["A: b", "A: b\nSubject: [S]\n"],
])("marks the subject of %j", (message, expected) => {
  for (const size of [1, message.length])
    expect(edited(message, { subjectMarker: "[S]", size }).replace(/^X-Spam: YES\r?\n/, "")).toBe(expected);
});

const LINE_ENDS = ["\n", "\r\n", "\r\r\n"];
test.each(LINE_ENDS.flatMap((first) => LINE_ENDS.map((second) => [first, second])))(
  "the body comes out as it went in, after a header that ends in %j and a blank line that ends in %j",
  (header, blank) => {
    const body = "It said:\nX-Spam: YES\n  and then\r\nSubject: Tea\nX-Chaff-Verdict: junk\n\nWhy?\n";
    for (const size of [1, 2, 1000]) {
      const marked = edited(`Subject: Hi${header}${blank}${body}`, { subjectMarker: "[S]", size });
      expect(marked.replace(/^X-Spam: YES\r?\n/, "")).toBe(`Subject: [S] Hi${header}${blank}${body}`);
      expect(withoutVerdictMarks(marked, "[S]")).toBe(`Subject: Hi${header}${blank}${body}`);
    }
  },
);

test("taking the marks off gives back every byte", () => {
  const bytes = (max) =>
    fc.uint8Array({ maxLength: max }).map((each) => Buffer.from(each).toString("latin1"));
  const value = bytes(40).map((text) => text.replace(/[\r\n]/g, ""));
  const header = fc
    .tuple(fc.constantFrom("Subject", "To", "Received"), value)
    .map((pair) => pair.join(": x"));
  const parts = [
    fc.array(header, { minLength: 1 }),
    fc.constantFrom("\n", "\r\n"),
    bytes(200),
    fc.integer({ min: 1, max: 99 }),
  ];
  fc.assert(
    fc.property(...parts, (headers, end, body, size) => {
      const message = [...headers, "", body].join(end);
      expect(withoutVerdictMarks(edited(message, { subjectMarker: "[SPAM]", size }))).toBe(message);
    }),
  );
});
