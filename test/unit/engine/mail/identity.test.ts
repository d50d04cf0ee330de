import { describe, expect, test } from "vitest";
import { analyse, MAX_MESSAGE_BYTES } from "../../../../src/engine/analyse";
import { analysed, mail, multipart } from "../made-mail";

const THUNDERBIRD =
  "X-Account-Key: account2\nX-UIDL: 0000a1\nX-Mozilla-Status: 0001\nX-Mozilla-Status2: 00000000\n" +
  `X-Mozilla-Keys: chaff-unsure\n ${" ".repeat(60)}\n`;
const MBOX_LINE = "From - Tue Mar  3 08:15:42 2026\n";
const crlf = (text) => text.replaceAll("\n", "\r\n");

const COPIES = Object.entries({
  "with CRLF": crlf,
  "in a POP3 folder": (text) => crlf(`${THUNDERBIRD}${text}\n`),
  "in an mbox that quotes once": (text) => `${MBOX_LINE}${text.replace(/^From /gm, ">From ")}\n\n`,
  "in an mbox that quotes again": (text) => MBOX_LINE + THUNDERBIRD + text.replace(/^>*From /gm, ">$&"),
  "with the mbox line after Thunderbird's headers": (text) => `${THUNDERBIRD}>${MBOX_LINE}${text}`,
  "with another program's status": (text) =>
    text.replace("\n\n", "\nStatus: RO\nX-Keywords: a\nX-UID: 7\n\n"),
});

describe.each([
  ["a short message", "From here on\n>From before\nStatus: fine\n"],
  ["a message longer than is read", "From a\n\n\n\n\n\n".repeat(400_000)],
])("%s", (_, body) => {
  const original = `From: a@a.test\nMessage-ID: <1@a.test>\nSubject: Hello\n\n${body}`;

  test.each(COPIES)("is the same %s, cut or not", async (_, copy) => {
    const expected = await analysed(Buffer.from(original));
    expect(await analysed(Buffer.from(copy(original)))).toEqual(expected);
    expect(await analysed(copy(original).slice(0, MAX_MESSAGE_BYTES))).toEqual(expected);
  });
});

test("two mails with one Message-ID differ", async () => {
  const mails = [
    mail(["Message-ID: <1@a.test>", "Subject: a"], "one"),
    mail(["Message-ID: <1@a.test>", "Subject: a"], "two"),
    mail(["Message-ID: <1@a.test>", "Subject: b"], "one"),
  ];
  const identities = await Promise.all(mails.map(async (raw) => (await analysed(raw)).identity));
  expect(new Set(identities).size).toBe(3);
});

test("a second delivery differs by the server's stamp alone", async () => {
  const delivered = (id) =>
    analysed(mail([`Received: from mx.test by imap.home.test id ${id}`, "Message-ID: <1@a.test>"], "one"));
  expect((await delivered(1)).identity).not.toBe((await delivered(2)).identity);
});

test("bytes and a binary string are read alike", async () => {
  const raw = mail(["Subject: Grüße"], "Привет 💌");
  expect(await analysed(raw.toString("latin1"))).toEqual(await analysed(raw));
});

test("an empty message is unreadable", async () => {
  await expect(analyse(new Uint8Array(), { ignoredWords: [] })).rejects.toMatchObject({
    code: "messageUnreadable",
  });
});

describe("facts", () => {
  const factsOf = async (...headers) => (await analysed(mail(headers))).facts;

  test.each([
    ["Boss <BOSS@Good.test>", ["boss@good.test"]],
    ["boss@good.test (The Boss)", ["boss@good.test"]],
    ["boss@good.test <boss@good.test>", ["boss@good.test"]],
    ['"boss"@good.test', ["boss@good.test"]],
    ["Boss <boss@good.test> <x@bad.test>", ["boss@good.test", "x@bad.test"]],
    ["boss@good.test <x@bad.test>", ["boss@good.test", "x@bad.test"]],
    ["boss@good.test\nFrom: x@bad.test", ["boss@good.test", "x@bad.test"]],
    ['<boss@good.test> "<x@bad.test>', ["boss@good.test", "x@bad.test"]],
    ["<boss@good.test> (<x@bad.test>", ["boss@good.test", "x@bad.test"]],
    ['"Boss \\" <boss@good.test>" <x@bad.test>', ["x@bad.test"]],
    ["=?utf-8?Q?Boss_<boss@good.test>?= <x@bad.test>", ["x@bad.test"]],
    ['x@bad.test (a (b") boss@good.test)', ["x@bad.test"]],
    ["Boss", []],
  ])("From: %s", async (from, addresses) => {
    expect((await factsOf(`From: ${from}`)).from).toEqual(addresses);
  });

  test("a From too long to read names no sender", async () => {
    expect((await factsOf(`From: <boss@good.test>${" ".repeat(70_000)}<x@bad.test>`)).from).toEqual([]);
  });

  test("hold the recipients, the return path and the headers that rules read", async () => {
    const facts = await factsOf(
      "Return-Path: <Bounce@a.test>",
      "Delivered-To: trap@b.test",
      'To: team: "Doe, J" <j@b.test>,\n k@b.test;',
      "Cc: =?utf-8?Q?J=C3=BCrgen?= <l@b.test>",
      "List-Id: <talk.a.test>",
    );
    expect(facts).toMatchObject({
      returnPath: "bounce@a.test",
      recipients: ["trap@b.test", "j@b.test", "k@b.test", "l@b.test"],
      headers: { cc: "Jürgen <l@b.test>", listId: "<talk.a.test>", subject: "" },
    });
    expect((await factsOf("Return-Path: <>")).returnPath).toBeNull();
  });

  test.each([
    [["mx.test; spf=pass;\n DMARC = fail (p=none)"], true],
    [["mx.test;dmarc=fail action=none", "mx.test; dmarc=pass"], true],
    [["mx.test; dmarc=pass", "old.test; dmarc=fail"], false],
    [["mx.test; arc=pass (i=1 dmarc=fail); dmarc=pass"], false],
    [[], false],
  ])("Authentication-Results %j: DMARC failed is %s", async (values, failed) => {
    const headers = values.map((value) => `Authentication-Results: ${value}`);
    expect((await factsOf("Subject: a", ...headers)).authentication.sender === "failed").toBe(failed);
  });

  test("GTUBE is found in any text part, however encoded", async () => {
    const gtube = "XJS*C4JDBQADN1.NSBN3*2IDNEN*GTUBE-STANDARD-ANTI-UBE-TEST-EMAIL*C.34X";
    const encoded = mail(["Content-Transfer-Encoding: base64"], btoa(`${"word ".repeat(2000)}${gtube}`));
    const raw = multipart("alternative", [encoded, mail(["Content-Type: text/html"])]);
    expect((await analysed(raw)).facts.gtube).toBe(true);
    expect((await factsOf("Subject: GTUBE")).gtube).toBe(false);
  });
});
