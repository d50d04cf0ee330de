import { expect, test } from "vitest";
import { decodeText } from "../../../../src/engine/mail/charset";
import { analysed, mail } from "../made-mail";

const utf8 = (text) => Buffer.from(text).toString("latin1");

test.each([
  "Nog één ding.",
  "Geëerde heer, ideeën?",
  "A reunião é às três: atenção à votação.",
  "INFORMAÇÃO",
  "Hyvää päivää",
  "Größe",
  "Þú ert óþægilegur",
  "hétérogénéité générée",
  "»»»» à\xa0\xa0\xa0\xa0\xa0é",
])("%s in Latin-1 is read so, with that label or without", (text) => {
  for (const label of ["iso-8859-1", "Latin-1", "windows-1252", "us-ascii", ""]) {
    expect(decodeText(text, label)).toBe(text);
  }
});

test.each([
  ["iso-8859-1", "CAF\xc9\xa0!", "CAFÉ\xa0!"],
  ["gb2312", "\xd1\xa7\xcf\xb0", "学习"],
  ["ISO8859_2", "\xbf\xf3\xb3\xe6", "żółć"],
  ["windows-1251", "\xc4\xe0", "Да"],
])("the label %s wins where it fits", (label, bytes, text) => {
  expect(decodeText(bytes, label)).toBe(text);
});

test("a label that does not fit gives way", () => {
  expect(decodeText("\xf1\xea\xe8\xe4\xea\xe0 \xf1\xe5\xe3\xee\xe4\xed\xff", "iso-8859-1")).toBe(
    "скидка сегодня",
  );
  expect(decodeText(utf8("免费"), "gb2312")).toBe("免费");
});

test.each(["utf-8", "iso-8859-1", ""])(
  "a replacement character leaves UTF-8 whole under the label '%s'",
  (label) => {
    expect(decodeText(utf8("It\ufffds a crêpe"), label)).toBe("It\ufffds a crêpe");
  },
);

test("so does one damaged byte", () => {
  expect(decodeText(`It\x92s a ${utf8("crêpe")}`, "utf-8")).toBe("It\ufffds a crêpe");
});

test.each([
  ["=?UTF-7?Q?Sch+APY-ne_T+APw-r?=", "Schöne Tür"],
  ["=?unicode-1-1-utf-7?B?VCtBUHctcg==?=", "Tür"],
  ["=?iso-8859-1*nl?q?=E9=E9n?= keer =?utf-8?q?€?=", "één keer €"],
  ["=?utf-8?B?w6k=?= =?utf-8?B?w6k=?=", "éé"],
  ["=?iso-2022-jp?B?GyRCTDUbKEI=?= =?iso-2022-jp?B?GyRCTkEbKEI=?=", "無料"],
])("the subject %s is decoded", async (subject, text) => {
  expect((await analysed(mail([`Subject: ${subject}`]))).facts.headers.subject).toBe(text);
});
