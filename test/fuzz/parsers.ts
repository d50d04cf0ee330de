// Each mail parser that Chaff has of its own, with scraps of the syntax that it reads.
import { addressesIn } from "../../src/engine/mail/addresses";
import { textsOfDataPictures } from "../../src/engine/mail/attached-text";
import { bounceIn } from "../../src/engine/mail/bounce";
import { canonicalMessage } from "../../src/engine/mail/canonical";
import { decodeText } from "../../src/engine/mail/charset";
import { parseDeclarations } from "../../src/engine/mail/css/declarations";
import { withUnicodeDomains } from "../../src/engine/mail/domain-spellings";
import { factsOf } from "../../src/engine/mail/facts";
import { decodeHeader, parametersOf, splitHeaders } from "../../src/engine/mail/headers";
import { readHtml } from "../../src/engine/mail/html/page";
import { customersDomain, customersPage } from "../../src/engine/mail/links/open-hosts";
import { realTarget } from "../../src/engine/mail/links/real-target";
import { readMail } from "../../src/engine/mail/mime";
import { calendarExtras } from "../../src/engine/mail/parts/calendar";
import { signedContent } from "../../src/engine/mail/parts/signed-data";
import { textOfPart } from "../../src/engine/mail/parts/text-part";
import { decodeTransfer } from "../../src/engine/mail/transfer-encoding";
import { fold, isReversed } from "../../src/engine/text/fold";
import { addLinks } from "../../src/engine/tokens/link-tokens";
import { firstWords } from "../../src/engine/tokens/text-tokens";
import { TokenSet } from "../../src/engine/tokens/token-set";
import { rtfText } from "../../src/formats/documents/rtf-text";
import { textOfXml } from "../../src/formats/documents/zipped-text";

const scraps = (text: string) => [...text.split("¦"), " ", "\n", "a", "1"];
const HEADERS = scraps(
  "From: ¦Subject:¦\n ¦\n\n¦:¦;¦=¦\"¦\\¦(¦)¦name*0*=¦utf-8''¦%¦*¦=?¦?=¦=?utf-7?q?¦=?gbk?B?¦\xe9¦\r¦>From ",
);
const ENCODED = scraps(
  "=¦==¦=4¦=\n¦QUJD¦+¦-¦\n\n¦--¦M¦`¦\xff\xfe¦\xc3¦\xa9¦\xe4\xb8\xad¦\xef\xbf\xbd¦\x1b$B¦\0¦\t",
);
const VALUES = scraps(
  "color:¦background:¦font:¦display:¦margin:¦--a:¦var(--a¦transform:translate(¦clip:rect(¦position:absolute;¦" +
    "rgb(¦url(¦#fff¦none¦block¦0¦.¦px¦%¦,¦/¦;¦(¦)¦\"¦'¦\\¦/*¦*/¦!¦!important¦-",
);
const SELECTORS = scraps(
  '{¦}¦{color:#fff}¦p¦.a¦#a¦*¦>¦+¦~¦,¦&¦:not(¦:is(¦(¦)¦:nth-of-type(2n)¦[a=¦]¦@media¦;¦"¦\\¦/*',
);
const MARKUP = scraps(
  "<¦>¦</¦<!--¦-->¦=¦\"¦'¦&¦&amp¦<p>¦</p>¦<div>¦</div>¦<b>¦</b>¦<a href=x>¦</a>¦<font color=x>¦<table>¦</table>¦<tr>¦<td>¦" +
    "</td>¦<li>¦<svg>¦<br/>¦<style>¦</style>¦<body a=b>¦<form>¦<details>¦<img alt=x>¦<p style=text-indent:-999px>¦<i class=a>",
);
const WRAPPED = [
  "https://urldefense.com/v3/__",
  "https://urldefense.com/v2/url?u=",
  "https://www.google.com/url?q=",
  "https://a.protection.sophos.com/?u=",
  "https://protect.checkpoint.com/v2/___",
  "https://a--b-c.translate.goog/?_x_tr_enc=0,1&_x_tr_hp=",
];
const LINKS = [...WRAPPED, ...scraps("http://¦www.¦.¦/¦%¦%2F¦*¦**A¦__;¦___¦-¦@¦[¦:¦?¦xn--¦ü")];
const TYPES = [
  "multipart/mixed",
  "multipart/alternative",
  "multipart/related",
  "message/rfc822",
  "text/html",
];
const SIGNED = "\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x07";
const tokens = () => new TokenSet(new Set());

export const PARSERS: Record<string, [parse: (text: string) => unknown, scraps: string[]]> = {
  "the stored form": [canonicalMessage, [...HEADERS, "X-Mozilla-Status: "]],
  headers: [splitHeaders, HEADERS],
  parameters: [parametersOf, HEADERS],
  "encoded words": [decodeHeader, HEADERS],
  addresses: [(text) => addressesIn([text]), [...HEADERS, ...scraps("<¦>¦@¦,¦.¦a@b.c¦'¦[¦]¦\xc3\xbc")]],
  domains: [withUnicodeDomains, scraps("xn--¦-¦.¦9¦kva")],
  multiparts: [
    (text) => readMail(`Content-Type: multipart/mixed; boundary=b\n\n${text}`),
    [
      ...TYPES.map((type) => `\nContent-Type: ${type}; boundary=b\n\n`),
      ...scraps("\n--b¦\n--b\n¦--¦\n\n¦A: "),
    ],
  ],
  "transfer encodings": [
    (text) => ["base64", "quoted-printable", "uuencode"].map((name) => decodeTransfer(text, name)),
    ENCODED,
  ],
  charsets: [
    (text) => ["", "utf-7", "utf-16", "latin1", "gbk"].map((label) => decodeText(text, label)),
    ENCODED,
  ],
  "signed data": [
    (text) => signedContent(`${SIGNED}\x02${text}`),
    scraps(`${SIGNED}\x01¦\x30\x80¦\xa0\x80¦\x24\x80¦\x04\x01¦\x04\x84¦\xff¦\0`),
  ],
  "invitations and other text": [
    (text) =>
      ["text/calendar", "text/enriched", "text/plain"].map((type) => textOfPart(type, text, new Map())),
    scraps('\nbegin 644 a\n¦\nend¦\nSUMMARY¦\nBEGIN:VALARM\n¦\nEND:VALARM\n¦;¦:¦"¦\\¦\n ¦<¦>¦<param>'),
  ],
  "an invitation's files": [
    calendarExtras,
    scraps('\nATTACH¦\nX-ALT-DESC¦;¦:¦"¦=¦;ALTREP="data:text/html¦data:¦,¦;ENCODING=BASE64¦%¦\\'),
  ],
  "a word processor's XML": [
    textOfXml,
    scraps('<¦>¦</¦w:¦<w:t>¦<w:r>¦<w:vanish¦<w:instrText>¦HYPERLINK ¦ Target="¦http:¦"¦&¦&amp'),
  ],
  "the Rich Text Format": [
    rtfText,
    scraps("{¦}¦\\¦\\'¦\\'e9¦\\u¦\\u233¦\\uc¦\\par¦\\v¦\\*¦-¦\\ansicpg¦HYPERLINK ¦http:"),
  ],
  "what servers report": [
    (text) => {
      const message = `Authentication-Results: mx.b.test; ${text}\nFrom: a@b.test`;
      return factsOf(readMail(message), message);
    },
    scraps(
      "\nAuthentication-Results: mx.b.test; ¦\nReceived: from a.test ([192.0.2.1]) by mx.b.test¦\nReceived-SPF: pass¦\n ¦" +
        `dkim=pass;¦${"dkim=pass;".repeat(400)}\nAuthentication-Results: mx.b.test; ¦spf=fail;¦dmarc=¦ smtp.mailfrom=¦ header.i=¦` +
        ' from ¦ by ¦;¦=¦@¦.¦"¦\\¦(¦)¦[',
    ),
  ],
  bounces: [
    (text) => bounceIn(readMail(`From: mailer-daemon@a.test\n\n${text}`)),
    scraps("\nFrom: ¦\nMessage-ID:¦\nX-A:¦\n ¦\n\n¦-¦:"),
  ],
  HTML: [(text) => readHtml(`<style>p b,.a~*{color:red}</style>${text}`), MARKUP],
  attributes: [
    (text) => readHtml(`<style>.a{top:0}</style><font ${text}>x`),
    scraps("class=¦color=¦size=¦=¦\"¦'¦/¦&"),
  ],
  declarations: [parseDeclarations, VALUES],
  "style values": [(text) => readHtml(`<style>p{${text}}</style><p>x`), VALUES],
  "style sheets": [(text) => readHtml(`<style>${text}</style><p class=a>x<b id=a>y</b><p>z`), SELECTORS],
  links: [(text) => [realTarget(text.slice(0, 4000)), addLinks(tokens(), [{ target: text, text }])], LINKS],
  "open hosts": [
    (text) => [customersDomain(text), customersPage(text, "/a"), customersPage("docs.google.com", text)],
    scraps(".¦-¦s3¦oss-¦www.¦weebly.com¦.amazonaws.com¦/¦/d/¦/d/e"),
  ],
  "disguised letters": [
    (text) => [fold(text), isReversed(text)],
    scraps("о¦ж¦α¦A¦ᴀ¦ǫ¦०¦ا¦ـ¦\u0301¦\u0336¦\u0e31¦\u200b¦\u202e¦\u202d¦\u202c¦\u2067¦🅿¦⒫¦🇵¦\ud83c"),
  ],
  "attached pages": [
    (text) => textsOfDataPictures([`data:image/svg+xml,<svg>${text}`]),
    scraps(
      '<¦>¦/>¦"¦<text>¦<tspan ¦y=¦<![CDATA[¦]]>¦<style¦<desc ¦<iframe ¦src=¦location=¦http://¦"aHR0c¦%¦ opacity="0"¦<base href=http://a>¦<a href=b>¦<bdo dir=rtl>',
    ),
  ],
  words: [(text) => firstWords(tokens(), text, 400), scraps("-¦.¦'¦aB¦1a¦+¦中¦\u0301¦\u200b¦http://¦!")],
};
