import { expect, test } from "vitest";
import { analyse } from "../../../../src/engine/analyse";
import { MAX_ATTACHED_PAGE_BYTES, PDF_LIMITS } from "../../../../src/engine/mail/limits";
import { pdfText } from "../../../../src/formats/pdf/pdf-text";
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
  const { named } = await analyse(raw, { ignoredWords: [], named: true }, pdfText);
  const of = (wanted) => named.filter(({ kind }) => kind === wanted).map(({ text }) => text);
  return { words: of("word").filter((word) => /^[a-z]+$/.test(word)), site: of("link")[0] };
}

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
  ["too large", Buffer.concat([PDF, Buffer.alloc(PDF_LIMITS.bytes + 1 - PDF.length, "\n")])],
])("a PDF that is %s leaves the rest to be read", async (_, pdf) => {
  expect((await read(withFiles(page("a.svg", PICTURE), page("a.pdf", pdf)))).words).toEqual([
    "enclosed",
    "cash",
    "bonus",
  ]);
  expect((await read(withFiles(page("a.pdf", pdf)))).words).toEqual(["enclosed"]);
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
