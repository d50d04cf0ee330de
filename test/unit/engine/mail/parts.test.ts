import { describe, expect, test } from "vitest";
import { analysed, attachment, htmlMail, mail, multipart, textsOf } from "../made-mail";
import { MULTIPARTS } from "./multipart-examples";

const wordsOf = async (raw) => (await textsOf(raw, "word")).filter((text) => !text.includes(" "));

test("of a multipart, reads an attached web page after the text", async () => {
  const page = mail(["Content-Type: text/html; name=a.html", "Content-Disposition: attachment"], "attached");
  expect(await wordsOf(multipart("mixed", [mail(["Content-Type: text/plain"], "seen"), page]))).toEqual([
    "seen",
    "attached",
  ]);
});

test.each(Object.entries(MULTIPARTS))("of a multipart, reads %s", async (_, raw) => {
  const { named, attached } = await analysed(raw);
  const ofText = named.slice(0, attached?.start).filter(({ kind }) => kind === "word");
  expect(ofText.map(({ text }) => text)).toEqual(["seen"]);
});

test("the words of several parts come in reading order", async () => {
  const parts = [mail(["Content-Type: text/plain"], "one two three"), htmlMail("four")];
  expect(await wordsOf(multipart("mixed", parts))).toEqual(["one", "two", "three", "four"]);
});

test("a uuencoded file within text gives no words", async () => {
  expect(await wordsOf(mail(["A: b"], "before\nbegin 644 a.txt\n%:&5L;&\\`\n`\nend\nafter"))).toEqual([
    "before",
    "after",
  ]);
});

test("an invitation gives its title, place, description and link", async () => {
  const lines = [
    "BEGIN:VCALENDAR\nPRODID:planner\nBEGIN:VEVENT",
    'DESCRIPTION;ALTREP="cid:a":Bring the inv\n oice\\nhttps://pay.exam\n\tple.net/now',
    "SUMMARY;LANGUAGE=fr:R\xc3\n \xa9union\nlocation:Attic",
    "BEGIN:VALARM\nDESCRIPTION:Reminder\nEND:VALARM\nEND:VEVENT\nEND:VCALENDAR",
  ];
  const invitation = mail(
    ["Content-Type: text/calendar; method=REQUEST"],
    Buffer.from(lines.join("\n"), "latin1"),
  );
  const raw = multipart("alternative", [htmlMail("<p></p>"), invitation]);
  expect(await wordsOf(raw)).toEqual(["réunion", "attic", "bring", "the", "invoice"]);
  expect(await textsOf(raw, "link")).toContain("pay.example.net");
});

describe("S/MIME", () => {
  const bytes = (...pieces) => Buffer.concat(pieces.map((piece) => Buffer.from(piece)));
  const sized = (tag, ...content) => {
    const { length } = bytes(...content);
    return bytes([tag, 0x82, length >> 8, length & 255], ...content);
  };
  const openEnded = (tag, ...content) => bytes([tag, 0x80], ...content, [0, 0]);
  const kind = (last) => sized(6, Buffer.from("2a864886f70d0107", "hex"), [last]);
  const smime = (type, value, last, ...content) => {
    const inner = value(
      0x30,
      sized(2, [1]),
      value(0x31),
      value(0x30, kind(1), value(0xa0, ...content)),
      value(0x31, sized(4, "signature")),
    );
    const encoded = value(0x30, kind(last), value(0xa0, inner)).toString("base64");
    return mail(
      [`Content-Type: application/${type}; name=smime.p7m`, "Content-Transfer-Encoding: base64"],
      encoded,
    );
  };
  const letter = "Content-Type: text/html\r\n\r\n<p>signed letter</p>\r\n";
  const pieces = openEnded(0x24, sized(4, letter.slice(0, 33)), sized(4, letter.slice(33)));

  test.each([
    ["in one piece", smime("pkcs7-mime; smime-type=signed-data", sized, 2, sized(4, letter))],
    ["streamed in pieces", smime("x-pkcs7-mime", openEnded, 2, pieces)],
    ["known only by its name", smime("octet-stream", sized, 2, sized(4, letter))],
  ])("that is signed, %s, gives its words and is not encrypted", async (_, raw) => {
    expect(await wordsOf(raw)).toEqual(["signed", "letter"]);
    expect(await textsOf(raw, "sign")).toEqual([]);
  });

  test("that is enveloped is encrypted, whatever it claims", async () => {
    const raw = smime("pkcs7-mime; smime-type=signed-data", sized, 3, sized(4, letter));
    expect(await textsOf(raw, "sign")).toEqual(["encrypted"]);
  });
});

const ARMOUR = "-----BEGIN PGP MESSAGE-----\n\nhQEMA5k0T2x1bGxhYnk3NwEH/2Rlc2s=\n-----END PGP MESSAGE-----";
const PGP_PARTS = [
  mail(["Content-Type: application/pgp-encrypted"], "Version: 1"),
  attachment("msg.asc", ARMOUR),
];
test.each([
  ["PGP/MIME", multipart("encrypted", PGP_PARTS)],
  [
    "PGP/MIME as Exchange rewrites it",
    multipart("mixed", [mail(["Content-Type: text/plain"], ""), ...PGP_PARTS]),
  ],
  ["PGP's text as a file", attachment("note", ARMOUR)],
  ["PGP's bytes as a file", attachment("note.pgp", "\x85\x01\x0c")],
  ["S/MIME known only by its name", attachment("smime.p7m", "0\x05")],
])("a message in %s is encrypted, and not one without text", async (_, raw) => {
  expect(await textsOf(raw, "sign")).toEqual(["encrypted"]);
});
