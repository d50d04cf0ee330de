import { expect, test } from "vitest";
import { firstMatchingRule } from "../../../../src/engine/decision/rules";
import { analysed, htmlMail, mail, textsOf } from "../made-mail";

const DISGUISES = ["disguisedLetters", "styledLetters", "invisibleCharacters", "reversedText"];
const plain = (text) => mail(["Content-Type: text/plain; charset=utf-8"], text);
const wordsIn = async (raw) => (await textsOf(raw, "word")).filter((word) => /^[\p{L}\p{M}-]+$/u.test(word));
const disguisesIn = async (raw) => (await textsOf(raw, "sign")).filter((sign) => DISGUISES.includes(sign));

test.each([
  ["small capitals", "ᴄᴀꜱʜ ʙᴏɴᴜꜱ"],
  ["small capitals after a capital", "Cᴀsʜ Bᴏɴᴜs"],
  ["Cyrillic", "саѕһ bоnuѕ"],
  ["Greek", "CΑSΗ ΒΟΝUS"],
  ["Armenian", "casհ bօnսs"],
  ["Cherokee", "ᏟᎪᏚᎻ BONUS"],
  ["Lisu", "ꓚꓮꓢꓧ ꓐꓳꓠꓴꓢ"],
  ["another script's digit", "cash b०nus"],
  ["mathematical letters", "𝐜𝐚𝐬𝐡 𝓫𝓸𝓷𝓾𝓼"],
  ["circles and squares", "ⓒⓐⓢⓗ 🅱🅾🅽🆄🆂"],
  ["brackets", "⒞⒜⒮⒣ 🄑🄞🄝🄤🄢"],
  ["the letters of flags", `${[..."🇨🇦🇸🇭"].join("\u200b")} bonus`],
  ["strokes", "c̶a̶s̶h̶ b̲o̲n̲u̲s̲"],
  ["a dot on every letter", "ċȧṡḣ bonus"],
  ["heaps of marks", "ca\u0301\u0302\u0303\u0308sh bo\u0489nus"],
  ["another script's marks", "ca\u0e31sh bo\u0951nus"],
  ["invisible characters", "ca\u200bsh bo\u{e0041}n\u2062us"],
  ["an override", "\u202esunob hsac\u202c"],
  ["an override within a word", "ca\u202ehs\u202c bonus"],
])("words in %s count as what a reader sees, in the text, the subject and a rule", async (_, text) => {
  expect(await wordsIn(plain(text))).toEqual(["cash", "bonus"]);
  expect(await disguisesIn(plain(text))).not.toEqual([]);
  const subject = mail([`Subject: =?utf-8?b?${Buffer.from(text).toString("base64")}?=`]);
  expect(await textsOf(subject, "subject")).toContain("cash");
  const rule = { field: "subject", contains: "Cash bonus", target: "junk" };
  expect(firstMatchingRule([rule], (await analysed(subject)).facts)).toBe(rule);
});

test.each([
  "<bdo dir=rtl>sunob hsac</bdo>",
  '<p dir=rtl style="unicode-bidi:bidi-override">sunob <b>hsac</b></p>',
  "<style>i{direction:rtl;unicode-bidi:isolate-override}</style><i>hsac</i> bonus",
  "<p>&#x202e;hsac</p><p>bonus</p>",
])("text that markup turns round is read as it shows: %s", async (html) => {
  expect(await wordsIn(htmlMail(html))).toEqual(["cash", "bonus"]);
  expect(await disguisesIn(htmlMail(html))).toEqual(["reversedText"]);
});

test("stretched and vowelled Arabic and Hebrew are the plain words", async () => {
  const raw = plain("هـــديـــة مَجَّانِيَّة שָׁלוֹם");
  expect([await wordsIn(raw), await disguisesIn(raw)]).toEqual([["هدية", "مجانية", "שלום"], []]);
});

test.each([
  "привет как дела",
  "Вера сор",
  "купил iPhone и пользуюсь теперь Gmailом",
  "Привіт її їжа",
  "јас сум ѕвезда",
  "ΚΑΙ ΤΟ email ΜΟΥ",
  "καλημέρα ἀρχῇ",
  "مرحبا بالعالم وGoogle",
  "किताब हिन्दी",
  "น้ำ สวัสดี",
  "việt Nguyễn được",
  "việt Nguyễn".normalize("NFD"),
  "ışık şəhər ɓarawo Ọ̀yọ́",
  "Բարեւ օր",
  "TNFα TNF-α μm",
])("honest writing keeps its letters, and raises no sign: %s", async (text) => {
  expect(await wordsIn(plain(text))).toEqual(text.normalize("NFC").toLowerCase().split(" "));
  expect(await disguisesIn(plain(text))).toEqual([]);
});

test("emoji and a phone number's direction marks are no disguise", async () => {
  expect(await disguisesIn(plain("1️⃣ 🇩🇪🇫🇷🇮🇹 🅰️🅱️ 👩‍👩‍👧 \u202d+1 555\u202c"))).toEqual([]);
});
