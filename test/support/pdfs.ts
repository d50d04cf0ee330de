// Small made-up PDFs, sound and hostile.
import { deflateSync } from "node:zlib";

const FONTS = "/Font<</F1<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>";

function stream(content: string | Buffer, entries = "") {
  const packed = deflateSync(content).toString("latin1");
  return `<</Length ${packed.length}/Filter/FlateDecode${entries}>>\nstream\n${packed}\nendstream`;
}

/** Each page is a content stream. `more` are further objects, numbered from 3. */
function documentOf(contents: string[], { page = "", resources = "", more = [], trailer = "" } = {}) {
  const first = 3 + more.length;
  const kids = contents.map((_, n) => `${first + 2 * n} 0 R`);
  const objects = [
    "<</Type/Catalog/Pages 2 0 R>>",
    `<</Type/Pages/Kids[${kids.join(" ")}]/Count ${kids.length}>>`,
    ...more,
    ...contents.flatMap((content, n) => [
      `<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Contents ${first + 2 * n + 1} 0 R/Resources<<${FONTS}${resources}>>${page}>>`,
      content,
    ]),
  ];
  let file = "%PDF-1.4\n";
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [index, object] of objects.entries()) {
    table += `${String(file.length).padStart(10, "0")} 00000 n \n`;
    file += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  const end = `trailer\n<</Size ${objects.length + 1}/Root 1 0 R${trailer}>>\nstartxref\n${file.length}\n%%EOF\n`;
  return Buffer.from(file + table + end, "latin1");
}

const written = (text: string) =>
  `BT /F1 9 Tf 12 TL 30 800 Td ${(text.match(/.{1,90}(?:\s|$)/g) ?? []).map((line) => `(${line.trim()}) '`).join(" ")} ET\n`;

/** A page for each text. `link` lies on every page. */
export function pdfOf(pages: string[], { link = "" } = {}) {
  const page = link && `/Annots[<</Subtype/Link/Rect[0 0 99 99]/A<</S/URI/URI(${link})>>>>]`;
  return documentOf(
    pages.map((text) => stream(written(text))),
    { page },
  );
}

/** It asks for a password. */
export function encryptedPdf(text: string) {
  const key = `<${"5a".repeat(32)}>`;
  const trailer = `/Encrypt<</Filter/Standard/V 1/R 2/P -4/O${key}/U${key}>>/ID[<01><01>]`;
  return documentOf([stream(written(text))], { trailer });
}

/** Packed twice, its text is followed by a gigabyte of spaces. */
export function pdfBomb(text: string) {
  const open = { finishFlush: 3 };
  const megabyte = deflateSync(Buffer.alloc(2 ** 20, " "), open).subarray(2);
  const inner = Buffer.concat([deflateSync(written(text), open), ...Array(1024).fill(megabyte)]);
  return documentOf([stream(inner).replace("/FlateDecode", "[/FlateDecode/FlateDecode]")]);
}

/** Each of its forms draws the next ten times, which would take years and little memory. */
export function endlessPdf(text: string) {
  const next = (number: number) => `/XObject<</Next ${number} 0 R>>`;
  const form = (content: string, resources: string) =>
    stream(content, `/Subtype/Form/BBox[0 0 595 842]/Resources<<${FONTS}${resources}>>`);
  const levels = Array.from({ length: 12 }, (_, n) => form("/Next Do\n".repeat(10), next(4 + n)));
  const more = [...levels, form(written("a"), "")];
  return documentOf([stream(`${written(text)}/Next Do`)], { resources: next(3), more });
}

/** A plain-text message, with the files attached. */
export function withPdf(message: string, ...pdfs: Buffer[]) {
  const parts = pdfs.map(
    (pdf) => `--part\nContent-Type: application/pdf; name="invoice.pdf"\nContent-Transfer-Encoding: base64

${pdf.toString("base64").replace(/.{76}/g, "$&\n")}\n`,
  );
  const start = "MIME-Version: 1.0\nContent-Type: multipart/mixed; boundary=part\n\n--part\n$&";
  return `${message.replaceAll("\r\n", "\n").replace("Content-Type: text/plain", start)}${parts.join("")}--part--\n`;
}
