// Small files in the word processors' formats.
import { utils, write } from "cfb";
import { zipSync } from "fflate";

const zipOf = (files) =>
  Buffer.from(
    zipSync(Object.fromEntries(Object.entries(files).map(([path, xml]) => [path, Buffer.from(xml)]))),
  );

export const run = (text, format = "") =>
  `<w:r><w:rPr>${format}</w:rPr><w:t xml:space="preserve">${text}</w:t></w:r>`;

/** Each paragraph is the XML of its runs. `more` holds further files by their paths. */
export function docxOf(paragraphs: string[], { link = "", more = {} } = {}) {
  const body = paragraphs.map((runs) => `<w:p>${runs}</w:p>`).join("");
  const relation = link && `<Relationship Id="r1" Type="http://schemas.example/hyperlink" Target="${link}"/>`;
  return zipOf({
    "[Content_Types].xml": "<Types/>",
    ...more,
    "word/_rels/document.xml.rels": `<Relationships>${relation}</Relationships>`,
    "word/document.xml": `<?xml version="1.0"?><w:document xmlns:w="http://schemas.example/main"><w:body>${body}</w:body></w:document>`,
  });
}

export function odtOf(text: string) {
  const content = Buffer.from(
    `<office:document-content><office:text>${text}</office:text></office:document-content>`,
  );
  const mimetype = [Buffer.from("application/vnd.oasis.opendocument.text"), { level: 0 }];
  return Buffer.from(zipSync({ mimetype, "content.xml": content }));
}

/** Word 97's format, with a piece of one byte a character and a piece of two, which is stored first. */
export function docOf(narrow: string, wide: string, flags = 0x200) {
  const head = Buffer.alloc(1024);
  head.writeUInt16LE(0xa5ec, 0);
  head.writeUInt16LE(flags, 0x0a);
  const pieces = Buffer.alloc(28);
  pieces.writeUInt32LE(narrow.length, 4);
  pieces.writeUInt32LE(narrow.length + wide.length, 8);
  pieces.writeUInt32LE(0x4000_0000 + 2 * (head.length + 2 * wide.length), 14);
  pieces.writeUInt32LE(head.length, 22);
  const file = utils.cfb_new();
  utils.cfb_add(
    file,
    "WordDocument",
    Buffer.concat([head, Buffer.from(wide, "utf16le"), Buffer.from(narrow, "latin1")]),
  );
  utils.cfb_add(file, "1Table", Buffer.concat([Buffer.from([1, 2, 0, 9, 9, 2, 28, 0, 0, 0]), pieces]));
  return Buffer.from(write(file, { type: "buffer" }));
}
