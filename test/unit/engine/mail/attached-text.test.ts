import { expect, test } from "vitest";
import { analyse } from "../../../../src/engine/analyse";
import { DOCUMENT_LIMITS, MAX_ATTACHED_PAGE_BYTES } from "../../../../src/engine/mail/limits";
import { documentText } from "../../../../src/formats/documents/document-text";
import { docOf, docxOf, odtOf, run } from "../../../support/documents";
import { many } from "../../../support/letters";
import { encryptedPdf, pdfOf } from "../../../support/pdfs";
import { attachment, htmlMail, mail, multipart } from "../made-mail";

const TARGET = "https://lucky-draw.example/";
const svg = (content) => `<?xml version="1.0"?><svg xmlns="http://www.w3.org/2000/svg">${content}</svg>`;
const PICTURE = svg(`<a href="${TARGET}"><text>cash</text><text>bonus</text></a>`);
const PDF = pdfOf(["cash bonus"], { link: TARGET });
const withFiles = (...files) =>
  multipart("mixed", [mail(["Content-Type: text/plain"], "enclosed"), ...files]);

async function read(raw) {
  const { named } = await analyse(raw, { ignoredWords: [], named: true }, documentText);
  const of = (wanted) => named.filter(({ kind }) => kind === wanted).map(({ text }) => text);
  return { words: of("word").filter((word) => /^[a-z]+$/.test(word)), site: of("link")[0] };
}

const invitation = (...lines) =>
  ["BEGIN:VCALENDAR", "BEGIN:VEVENT", ...lines, "END:VEVENT", "END:VCALENDAR"]
    .join("\r\n")
    .replace(/.{60}/g, "$&\r\n ");
const invited = (...lines) => mail(["Content-Type: text/calendar; method=REQUEST"], invitation(...lines));
const HTML = `<p hidden>salad</p><a href="${TARGET}">cash</a> bonus`;
const DOCX = docxOf([run("cash"), run("bonus")], { link: TARGET });
const page = (name, text) => attachment(name, text);
test.each([
  ["an SVG", attachment("a", PICTURE, "image/svg+xml")],
  ["an SVG known by its name", page("a.SVG", PICTURE)],
  [
    "a drawing program's SVG",
    page(
      "a.svg",
      svg(`<style/><metadata><b>salad</b></metadata><desc>salad</desc><text display="none">salad</text>
        <a xlink:href="${TARGET}"><text style="font-size:2px"><tspan y="1">ca</tspan><tspan>sh</tspan><tspan y="3"><![CDATA[bonus]]></tspan></text></a>`),
    ),
  ],
  [
    "an SVG with a script",
    page("a.svg", svg(`<text>cash bonus</text><script>go(atob("${btoa(TARGET)}"))</script>`)),
  ],
  [
    "a web page",
    mail(
      ["Content-Type: text/html", "Content-Disposition: attachment"],
      `<p hidden>salad</p><form action="${TARGET}">cash bonus`,
    ),
  ],
  ["a page in UTF-16", page("a.shtml", Buffer.from(`\ufeff<a href="${TARGET}">cash bonus`, "utf16le"))],
  [
    "a page that refreshes",
    page("a.xhtml", `<meta http-equiv=refresh content="0; URL=${TARGET}">cash bonus`),
  ],
  ["a page in a frame", page("a.xhtml", `cash bonus<iframe width=9 src="${TARGET}"></iframe>`)],
  ["a compressed PDF", attachment("a.pdf", PDF, "application/pdf")],
  ["a PDF under another name", page("a.dat", Buffer.concat([Buffer.from("stray\n"), PDF]))],
  ["a PDF that spells out its link", page("a.pdf", pdfOf([`cash bonus ${TARGET}`]))],
  ["a PDF in an attached message", mail(["Content-Type: message/rfc822"], page("a.pdf", PDF))],
  ["a picture in its own address", htmlMail(`<img src="data:image/svg+xml;base64,${btoa(PICTURE)}">`)],
  ["a picture within the text", htmlMail(PICTURE)],
  ["a page named as Word's", attachment("a.doc", `<html>${HTML}`, "application/msword")],
  [
    "a text file",
    mail(["Content-Type: text/plain", "Content-Disposition: attachment"], `cash bonus ${TARGET}`),
  ],
  [
    "a table as text",
    mail(["Content-Type: text/csv", "Content-Disposition: attachment"], `cash;bonus\n${TARGET}`),
  ],
  [
    "a text file in UTF-16, known by its name",
    attachment("a.TXT", Buffer.from(`\ufeffcash bonus ${TARGET}`, "utf16le"), "application/force-download"),
  ],
  ["a Word document", page("a.dat", DOCX)],
  [
    "a Word document with split words, hidden and deleted text, a field and a footer",
    page(
      "a.docx",
      docxOf(
        [
          `<w:pPr><w:rPr><w:vanish/></w:rPr></w:pPr>${run("c&#97;")}${run("sh", '<w:vanish w:val="0"/>')}${run(" salad", "<w:vanish/>")}`,
          `<w:r><w:delText>soup</w:delText><w:instrText>HYPERLINK </w:instrText><w:instrText>&quot;${TARGET}&quot;</w:instrText></w:r>`,
        ],
        { more: { "word/footer1.xml": run("bonus"), "word/comments.xml": run("stew") } },
      ),
    ),
  ],
  [
    "a document of Word 97",
    page("a.doc", docOf(`\x13 HYPERLINK "${TARGET}" \\o tip\x14cash\x15\rbo`, "nus\r")),
  ],
  [
    "a document in the Rich Text Format",
    page(
      "a.doc",
      String.raw`{\rtf1\ansi{\fonttbl{\f0 Arial;}}{\*\generator Writer}{\field{\*\fldinst{HYPERLINK "${TARGET}"}}{\*\fldrslt c\'61{\b sh}}}{\v salad}\par bo\u110 xus}`,
    ),
  ],
  [
    "an OpenDocument text",
    page(
      "a.odt",
      odtOf(`<text:h><text:a xlink:href="${TARGET}">ca</text:a>sh</text:h><text:p>bonus</text:p>`),
    ),
  ],
  [
    "Outlook's description of an event",
    invited(`X-ALT-DESC;FMTTYPE=text/html:${HTML.replace(" bonus", "\\nbonus")}`),
  ],
  [
    "Thunderbird's description of an event",
    invited(`DESCRIPTION;ALTREP="data:text/html,${encodeURIComponent(HTML)}":`),
  ],
  [
    "a page within an invitation",
    invited(`ATTACH;FMTTYPE=text/html;ENCODING=BASE64;VALUE=BINARY:${btoa(HTML)}`),
  ],
  [
    "a document within an invitation",
    invited(`ATTACH;VALUE=BINARY;ENCODING=BASE64;X-FILENAME=a.docx:${DOCX.toString("base64")}`),
  ],
  [
    "an attached invitation",
    attachment("a", invitation("SUMMARY:cash", `DESCRIPTION:bonus\\n${TARGET}`), "application/ics"),
  ],
  [
    "an attached invitation's description",
    attachment("a.ics", invitation(`X-ALT-DESC:${HTML}`), "application/ics"),
  ],
])("%s gives its words and its link", async (_, file) => {
  expect(await read(withFiles(file))).toEqual({
    words: ["enclosed", "cash", "bonus"],
    site: "lucky-draw.example",
  });
});

test.each([
  ["cut short", PDF.subarray(0, 200)],
  ["nothing but a first line", "%PDF-1.7\n"],
  ["encrypted", encryptedPdf("cash bonus")],
  ["too large", Buffer.concat([PDF, Buffer.alloc(DOCUMENT_LIMITS.bytes + 1 - PDF.length, "\n")])],
  ["Word's, and cut short", DOCX.subarray(0, -30)],
  ["Word's, and encrypted", docOf("cash", "bonus", 0x300)],
])("a document that is %s leaves the rest to be read", async (_, pdf) => {
  expect((await read(withFiles(page("a.svg", PICTURE), page("a.pdf", pdf)))).words).toEqual([
    "enclosed",
    "cash",
    "bonus",
  ]);
  expect((await read(withFiles(page("a.pdf", pdf)))).words).toEqual(["enclosed"]);
});

test("an invitation that is the whole message gives its description", async () => {
  expect((await read(invited(`X-ALT-DESC:${HTML}`))).words).toEqual(["cash", "bonus"]);
});

test.each([
  [
    "a text file",
    mail(
      ["Content-Type: text/plain; charset=iso-8859-2", "Content-Disposition: attachment"],
      Buffer.from("z\xb3oto", "latin1"),
    ),
  ],
  ["the Rich Text Format", page("a.rtf", String.raw`{\rtf1\ansicpg1250 z\'b3oto}`)],
  ["the Rich Text Format's Unicode", page("a.rtf", String.raw`{\rtf1\uc2 z\u322\'6c\'6coto}`)],
  ["a Word document", page("a.docx", docxOf([run("złoto")]))],
])("%s is read in its own charset, and counts as attached", async (_, file) => {
  const { named, attached } = await analyse(withFiles(file), { ignoredWords: [], named: true }, documentText);
  expect(named.slice(attached.start, attached.end)).toEqual([{ kind: "word", text: "złoto" }]);
});

test("only the first files, pages and bytes are read", async () => {
  const pdfs = [["one", "two", "three", "four"], ["five"], ["six"]].map((pages) =>
    page("a.pdf", pdfOf(pages)),
  );
  const long = page(
    "a.svg",
    svg(`<text>early</text>${" ".repeat(MAX_ATTACHED_PAGE_BYTES)}<text>late</text>`),
  );
  expect((await read(withFiles(...pdfs, long))).words.sort()).toEqual(
    ["enclosed", "one", "two", "three", "five", "early"].sort(),
  );
});

test("long attachments take no word from the body, and share their own", async () => {
  const words = (start, count) =>
    many(count, (n) => start + [...String(n)].map((digit) => "aeioubcdfg"[digit]).join("")).join(" ");
  const body = mail(["Content-Type: text/plain"], words("body", 400));
  const files = [page("a.pdf", pdfOf([words("first", 500)])), page("b.pdf", pdfOf([words("second", 500)]))];
  const found = (await read(multipart("mixed", [...files, body]))).words;
  const count = (start) => found.filter((word) => word.startsWith(start)).length;
  expect(["body", "first", "second"].map(count)).toEqual([400, 50, 50]);
});
