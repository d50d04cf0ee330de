import { describe, expect, test } from "vitest";
import { analysed, attachment, htmlMail, mail, multipart, textsOf } from "../made-mail";

const wordsOf = (raw) => textsOf(raw, "word");
const plain = (body, charset?, encoding = "8bit") =>
  mail(
    [
      `Content-Type: text/plain${charset ? `; charset=${charset}` : ""}`,
      `Content-Transfer-Encoding: ${encoding}`,
    ],
    body,
  );

/** Writes text in a legacy charset, by trying which bytes the platform decodes to each character. */
function encode(text: string, charset: string): Buffer {
  const decode = (...bytes) => new TextDecoder(charset).decode(Uint8Array.from(bytes), { stream: true });
  const bytesOf = new Map();
  for (let first = 0; first < 256; first++) {
    const alone = decode(first);
    if (alone) bytesOf.set(alone, [first]);
    else for (let second = 0x40; second < 256; second++) bytesOf.set(decode(first, second), [first, second]);
  }
  return Buffer.from([...text].flatMap((character) => bytesOf.get(character)));
}

describe("the same text gives the same words", () => {
  const text = "Grüße aus Köln:\nder Kaffee kostet 3 €, voilà";
  const utf8 = Buffer.from(text);
  const uuencoded = [utf8.subarray(0, 45), utf8.subarray(45)].map((line) => {
    const bits = [...line, 0, 0].map((byte) => byte.toString(2).padStart(8, "0")).join("");
    const digits = bits.match(/.{6}/g).slice(0, Math.ceil(line.length / 3) * 4);
    return String.fromCharCode(
      32 + line.length,
      ...digits.map((six) => 32 + (Number.parseInt(six, 2) || 64)),
    );
  });

  const forms = {
    base64: plain(utf8.toString("base64").replace(/.{20}/g, "$&\n"), "utf-8", "BASE64"),
    "base64 with CRLF inside": plain(
      Buffer.from(text.replace("\n", "\r\n")).toString("base64"),
      "utf-8",
      "base64",
    ),
    "base64 before a list's footer": plain(`${utf8.toString("base64")}\n\n-- \nthe list`, "utf-8", "base64"),
    "base64 padded on each line": plain(
      `${utf8.subarray(0, 7).toString("base64")}\n${utf8.subarray(7).toString("base64")}`,
      "utf-8",
      "base64",
    ),
    "quoted-printable": plain(
      "Gr=C3=BC=C3=9Fe aus K=C3=\n=B6ln:\nder Kaf= \nfee kostet 3 =e2=82=ac, voil=C3=A0",
      "utf-8",
      "quoted-printable",
    ),
    uuencode: plain(`begin 644 a\n${uuencoded.join("\n")}\n\`\nend`, "utf-8", "x-uuencode"),
    "windows-1252": plain(encode(text, "windows-1252"), "cp1252"),
    "iso-8859-15": plain(encode(text, "iso-8859-15"), '"ISO-8859-15"'),
    "UTF-16 with a byte-order mark": plain(
      Buffer.from(`\ufeff${text}`, "utf16le").toString("base64"),
      "utf-16",
      "base64",
    ),
    "UTF-16BE": plain(Buffer.from(text, "utf16le").swap16().toString("base64"), "utf-16be", "base64"),
    "UTF-7": plain("Gr+APwA3w-e aus K+APY-ln:\nder Kaffee kostet 3 +IKw-, voil+AOA-", "utf-7"),
    "UTF-8 labelled as Latin-1": plain(utf8, "iso-8859-1"),
    "windows-1252 labelled as UTF-8": plain(encode(text, "windows-1252"), "utf-8"),
    "an unknown charset": plain(utf8, "default_charset"),
    "no charset": plain(encode(text, "windows-1252")),
    CRLF: Buffer.from(plain(text, "utf-8").toString().replaceAll("\n", "\r\n")),
    "flowed lines": plain(text.replace("Kaffee", "Kaf \nfee"), "utf-8; format=flowed; delsp=yes"),
    "HTML entities": htmlMail(
      "Gr&uuml;&#223;e aus K&#xf6;ln:<br>der Kaffee kostet 3&nbsp;&euro;, voil&agrave;",
    ),
    "HTML that names its own charset": mail(
      ["Content-Type: text/html"],
      encode(`<meta charset="iso-8859-15">${text}`, "iso-8859-15"),
    ),
    "nested parts": multipart("mixed", [multipart("related", [plain(text, "utf-8")]), attachment("a.bin")]),
    "an inner boundary that starts with the outer": multipart(
      "mixed",
      [multipart("related", [plain(text)], "b1")],
      "b",
    ),
    "a multipart that is never closed": mail(["Content-Type: multipart/mixed; boundary=b"], `--b\n\n${text}`),
    "a multipart with the wrong boundary": mail(["Content-Type: multipart/mixed; boundary=b"], text),
    "an attached message": multipart("mixed", [mail(["Content-Type: message/rfc822"], plain(text, "utf-8"))]),
    "a digest": multipart("digest", [Buffer.concat([Buffer.from("\n"), plain(text, "utf-8")])]),
    "no headers": utf8,
  };

  test.each(Object.entries(forms))("as %s", async (_, raw) => {
    const expected = await wordsOf(plain(text, "utf-8"));
    expect(expected).toEqual(expect.arrayContaining(["grüsse", "aus köln", "€", "voilà"]));
    expect(await wordsOf(raw)).toEqual(expected);
  });
});

describe.each([
  ["windows-1251", "Только сегодня скидка на все товары нашего магазина", "скидка"],
  ["koi8-r", "Только сегодня скидка на все товары нашего магазина", "сегодня скидка"],
  ["windows-1253", "Μεγάλη προσφορά μόνο για σήμερα στο κατάστημα", "προσφορά"],
  ["windows-1255", "מבצע מיוחד רק היום על כל המוצרים בחנות", "מיוחד"],
  ["windows-1256", "عرض خاص اليوم على جميع المنتجات في المتجر", "عرض خاص"],
  ["windows-874", "วันนี้มีสินค้าราคาพิเศษสำหรับลูกค้าทุกท่าน", "ราคา"],
  ["shift_jis", "今すぐ無料で登録してください", "無料"],
  ["euc-jp", "今すぐ無料で登録してください", "登録"],
  ["euc-kr", "오늘만 모든 상품을 할인하고 있습니다", "모든 상품을"],
  ["gbk", "您好，我们公司有免费的发票可以提供", "免费"],
  ["big5", "您好，我們公司有免費的發票可以提供", "我們 公司"],
])("text in %s", (charset, text, word) => {
  test("is split into words, with the right label, a wrong one or none", async () => {
    const expected = await wordsOf(plain(text, "utf-8"));
    expect(expected).toContain(word);
    const bytes = encode(text, charset);
    for (const label of [charset, "us-ascii", "utf-8", undefined]) {
      expect(await wordsOf(plain(bytes, label))).toEqual(expected);
    }
  });
});

test("ISO-2022-JP is known by its escapes", async () => {
  expect(await wordsOf(plain("\x1b$BL5NA\x1b(B"))).toEqual(["無料"]);
});

test.each([
  ["encoded words", Buffer.from("=?iso-8859-1?Q?Sch=F6ne_?=\n =?utf-8?B?R3LDvMOfZQ==?=")],
  [
    "a character split over two encoded words",
    Buffer.from("=?utf-8?Q?Sch=C3?= =?utf-8?Q?=B6ne_Gr=C3=BC=C3=9Fe?="),
  ],
  ["raw UTF-8", Buffer.from("Schöne Grüße")],
  ["raw Latin-1", Buffer.from("Schöne Grüße", "latin1")],
])("a subject is read from %s", async (_, subject) => {
  const { facts } = await analysed(Buffer.concat([Buffer.from("Subject: "), subject, Buffer.from("\n\nHi")]));
  expect(facts.headers.subject).toBe("Schöne Grüße");
});

test.each([
  "filename*=utf-8''r%C3%A9sum%C3%A9.exe",
  'filename*1="xe"; filename*0="resume.e"',
  'filename="=?utf-8?B?csOpc3Vtw6kuZXhl?="',
  "FILENAME = resume.EXE",
])("an attachment's name is read from %s", async (parameter) => {
  const raw = mail(["Content-Type: application/x-thing", `Content-Disposition: attachment;\n ${parameter}`]);
  expect(await textsOf(raw, "attachment")).toContain(".exe");
});
