import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { hashToken, kindOfToken, namedTokensOf } from "../../../../src/engine/tokens/token-hash";
import { SIGNS } from "../../../../src/engine/tokens/token-kinds";
import { analysed, attachment, htmlMail, mail, multipart, textsOf } from "../made-mail";

const newsletter = readFileSync(new URL("../../../fixtures/mail/newsletter.eml", import.meta.url));
const text = (body) => mail(["Content-Type: text/plain; charset=utf-8"], body);
const wordsOf = (raw) => textsOf(raw, "word");
const filler = (count) => Array.from({ length: count }, (_, i) => `w${i}`).join(" ");

describe("words", () => {
  test("come with their pairs and with punctuation, each once", async () => {
    expect(await wordsOf(text("Buy now!!!! Buy now"))).toEqual([
      "buy",
      "now",
      "buy now",
      "!!",
      "now !!",
      "!! buy",
    ]);
  });

  test.each(["FREE", "ｆｒｅｅ", "𝐅𝐫𝐞𝐞", "f\u200br\u200de\ufeffe", "fr\u00adee"])(
    "%s is folded",
    async (word) => {
      expect(await wordsOf(text(word))).toEqual(["free"]);
    },
  );

  test("that name parts of a JavaScript object are ordinary", async () => {
    const raw = mail(["__proto__: x", "X-Mailer: constructor"], "constructor __proto__ toString");
    expect(await wordsOf(raw)).toEqual(expect.arrayContaining(["constructor", "proto", "tostring"]));
    expect(await textsOf(raw, "header", "x-mailer")).toContain("constructor");
  });

  test("are taken from the start and the end of a long text", async () => {
    const words = await wordsOf(text(filler(5000)));
    expect(words).toEqual(expect.arrayContaining(["w0", "w399", "w4920", "w4999"]));
    expect(words).not.toContain("w2500");
  });

  test("are found after any amount of padding", async () => {
    expect(await wordsOf(text(`${"\u200c\u00a0".repeat(50_000)} hello`))).toEqual(["hello"]);
  });

  test("that are ignored give no token anywhere, however they are written", async () => {
    const raw = mail(
      ["Subject: Acme news", "Organization: ACME"],
      "Hello from Ａcme, see http://x.test/acme",
    );
    const { named } = await analysed(raw, ["aCME"]);
    expect(named.filter(({ text }) => text.includes("acme"))).toEqual([]);
    expect(named).toContainEqual({ kind: "subject", text: "news" });
  });
});

describe("hashes", () => {
  test("are distinct, carry their kind and follow from the names", async () => {
    const { tokens, named } = await analysed(newsletter);
    expect(named.map(hashToken)).toEqual([...tokens]);
    expect([...tokens].map(kindOfToken)).toEqual(named.map(({ kind }) => kind));
    expect(new Set(tokens).size).toBe(tokens.length);
  });

  test("stay as stored databases have them", () => {
    expect([
      hashToken({ kind: "word", text: "free" }),
      hashToken({ kind: "subject", text: "für dich" }),
      hashToken({ kind: "header", header: "from", text: "shop.test" }),
    ]).toMatchInlineSnapshot(`
      [
        282220045579508,
        603339601018776,
        918068337963298,
      ]
    `);
  });

  test("do not collide among a million similar tokens", () => {
    const hashes = Array.from({ length: 1_000_000 }, (_, i) =>
      hashToken({ kind: "word", text: i % 2 ? `w${i}` : `w${i % 1000} w${Math.floor(i / 1000)}` }),
    );
    expect(new Set(hashes).size).toBe(hashes.length);
  });

  test("a bit of text is split as it would be in a message", async () => {
    const { named } = await analysed(
      mail(["Subject: Win $5, FAST!", "From: Big Shop", "X-Mailer: Bulk Tool"]),
    );
    expect(namedTokensOf("Win $5, FAST!", { kind: "subject" })).toHaveLength(11);
    expect(named).toEqual(
      expect.arrayContaining([
        ...namedTokensOf("Win $5, FAST!", { kind: "subject" }),
        ...namedTokensOf("Big Shop", { kind: "header", header: "From" }),
        ...namedTokensOf("Bulk Tool", { kind: "header", header: "X-Mailer" }),
      ]),
    );
  });
});

describe("a newsletter of today", () => {
  test("gives its route and authentication results, but not the server's verdict", async () => {
    const under = (header) => textsOf(newsletter, "header", header);
    expect(await under("received")).toEqual(expect.arrayContaining(["203.0.113.57", "203.0", "garden.test"]));
    expect(await under("authentication-results")).toEqual(expect.arrayContaining(["dmarc pass", "spf pass"]));
    expect(await under("x-spam-status")).toEqual([]);
    expect(await under("dkim-signature")).toEqual(["", "garden.test", "spring"]);
  });

  test("gives no token for a signature, a tracking id or a date", async () => {
    const texts = (await analysed(newsletter)).named.map((token) => token.text).join("\n");
    expect(texts).not.toMatch(/zk3v|7c1f9|48213977|4xk9|9d4a|aoju|shortrest|tailof|2026|utm/);
  });

  test("gives the text that is seen, and nothing else", async () => {
    const words = await wordsOf(newsletter);
    expect(words).toEqual(expect.arrayContaining(["march is", "seedlings", "the guide", "🍅"]));
    expect(words.join(" ")).not.toMatch(/preview|untitled|helvetica|margin/);
  });
});

describe("HTML", () => {
  test.each([
    '<div style="display: none">secret</div>',
    '<div style="DISPLAY:NONE !important"><p style="display:block">secret</p></div>',
    "<span hidden>secret</span>",
    "<span style=visibility:hidden>secret</span>",
    '<span style="opacity:0">secret</span>',
    '<span style="font-size:1px"><b style="font-size:2em">secret</b></span>',
    '<div style="max-height:0;overflow:hidden">secret</div>',
    '<div style="position:absolute;left:-9999px">secret</div>',
    '<font color="#FFFFFE">secret</font>',
    '<table bgcolor=black><tr><td style="color:rgb(0, 0, 0)">secret</table>',
    '<span style="display&#58;none">secret</span>',
    '<p class="a b">secret</p><style>/* c */ i, p.b { display: none }</style>',
    "<template>secret</template>",
  ])("hides %s", async (html) => {
    const raw = htmlMail(`before ${html} after`);
    expect(await wordsOf(raw)).toEqual(["before", "after", "before after"]);
    expect(await textsOf(raw, "sign")).toContain("hiddenText");
  });

  test.each([
    "sh<!-- x -->own",
    "s<b>ho</b><nonsense>wn",
    's<span style="display:none">xx</span>hown',
    "<script>a = '<p>secret'</script><title>secret</title>shown",
    '<img title="a > b">shown',
    '<table><td bgcolor="navy"><font color=white>shown</font></td>',
    '<div style="font-size:0"><p style="font-size:14px">shown</p></div>',
    '<div style="height:0">shown</div>',
    "<p hidden>secret<div>shown</div>",
    "<table><tr><td hidden><b>secret<tr><td>shown</table>",
    "<style>@media print { p { display: none } }</style><p>shown",
  ])("shows %s", async (html) => {
    expect(await wordsOf(htmlMail(html))).toEqual(["shown"]);
  });

  test.each(["alternative", "mixed"])(
    "is not masked by a long harmless text in multipart/%s",
    async (subtype) => {
      const words = await wordsOf(multipart(subtype, [text(filler(3000)), htmlMail("<p>cheap pills")]));
      expect(words).toContain("cheap pills");
      expect(words.includes("w1")).toBe(subtype === "mixed");
    },
  );
});

test("a link gives its host and its registered domain, in text as in HTML", async () => {
  for (const raw of [
    text("See https://Shop.Example.co.uk."),
    htmlMail('<a href="//shop.example.co.uk:8080">x</a>'),
  ]) {
    expect(await textsOf(raw, "link")).toEqual(["shop.example.co.uk", "example.co.uk", ".co.uk"]);
  }
});

test("an attachment gives its type, its extension and a digest of its content, however encoded", async () => {
  const tokens = await textsOf(attachment("Bill.PDF", "one", "application/pdf"), "attachment");
  expect(tokens).toEqual(["application/pdf", ".pdf", expect.stringMatching(/^#[\da-f]{12}$/)]);
  expect(await textsOf(mail(["Content-Type: image/png"], "one"), "attachment")).toContain(tokens[2]);
  expect(await textsOf(attachment("Bill.PDF", "two"), "attachment")).not.toContain(tokens[2]);
});

describe("signs", () => {
  const link = (target, shown = "here") => htmlMail(`<a href="${target}">${shown}</a>`);
  const image = attachment("a.gif", "x", "image/gif");
  const examples = {
    programAttached: attachment("a.scr "),
    archiveAttached: attachment("a.iso"),
    macroDocumentAttached: attachment("a.xlsm"),
    webPageAttached: attachment("a.html", "<p>x", "text/html"),
    doubleExtension: attachment("bill.pdf.exe"),
    oneImage: image,
    severalImages: multipart("mixed", [image, image]),
    consonantRun: text("xkcdqwrt"),
    vowelRun: text("aeiouae"),
    badFirstCharacter: text("buy .viagra"),
    manyHyphens: text("v-i_a-g-ra"),
    longWord: text("ab".repeat(16)),
    mixedScriptWord: text("p\u0430ypal"),
    styledLetters: text("𝐅𝐫𝐞𝐞"),
    invisibleCharacters: text("fr\u200bee"),
    disguisedLetters: text("a ᴘʀɪᴢᴇ"),
    reversedText: text("a \u202eezirp\u202c"),
    subjectInCapitals: mail(["Subject: READ THIS"]),
    fromConsonantRun: mail(["From: xkcdqwrt@a.test"]),
    fromVowelRun: mail(["From: aeiouae@a.test"]),
    returnPathConsonantRun: mail(["Return-Path: <xkcdqwrt@a.test>"]),
    returnPathVowelRun: mail(["Return-Path: <aeiouae@a.test>"]),
    addressInName: mail(['From: "help@bank.test" <help@bank.test.bad.test>']),
    ambiguousSender: mail(["From: <a@a.test> <b@b.test>"]),
    replyToElsewhere: mail(["From: a@a.test", "Reply-To: a@b.test"]),
    commentInWord: htmlMail("vi<!-- x -->agra"),
    externalImage: htmlMail('<img src="https://a.test/a.png">'),
    fontTag: htmlMail("<FONT>a</FONT>"),
    hiddenText: htmlMail("<p hidden>a"),
    ipAddressLink: text("http://192.0.2.1/a"),
    integerLink: link("http://3221225985/"),
    escapedLink: link("http://%62ad.test/"),
    userInLink: link("https://bank.test@bad.test/"),
    misleadingLink: link("https://bad.test/", "www.<b>example</b>.com/login"),
    punycodeName: link("https://xn--pypal-4ve.test/"),
    mixedScriptName: link("https://p\u0430ypal.test/"),
    noText: image,
    encrypted: multipart("encrypted", [mail(["Content-Type: application/pgp-encrypted"], "Version: 1")]),
    tooComplex: multipart("mixed", Array(600).fill(text("a"))),
  };

  test.each(SIGNS)("%s is noticed", async (sign) => {
    expect(await textsOf(examples[sign], "sign")).toContain(sign);
  });

  test("an ordinary letter has none", async () => {
    const headers = [
      'From: "ann@example.com" <ann@example.com>',
      "Reply-To: ann@mail.example.com",
      "Subject: The FAQ",
      "Content-Type: text/html",
    ];
    const body =
      'A well-known page: <a href="https://www.example.com/a%20b">example.com</a>, <a href="http://a.test">notes.txt</a>';
    expect(await textsOf(mail(headers, body), "sign")).toEqual([]);
  });
});
