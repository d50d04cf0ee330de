// The .doc of Word 97 and later, by Microsoft's [MS-DOC]: a table lists the pieces of its text.
import { find, read } from "cfb";
import type { AttachedText } from "../../engine/mail/attached-text";
import { DOCUMENT_LIMITS } from "../../engine/mail/limits";
import { fieldLinks } from "./field-links";

/** Places in the document's head, and two of its flags. */
const FLAGS_AT = 0x0a;
const PIECE_TABLE_AT = 0x1a2;
const ENCRYPTED = 0x100;
const SECOND_TABLE = 0x200;
/** Blocks of formatting may stand before the pieces. */
const FORMATTING = 1;
/** In a piece's place, this bit means one byte a character, and the place doubled. */
const NARROW = 0x4000_0000;
const [FIELD_START, FIELD_RESULT, FIELD_END] = ["\x13", "\x14", "\x15"];
const INSTRUCTION = new RegExp(`${FIELD_START}[^${FIELD_START}${FIELD_RESULT}${FIELD_END}]*`, "g");

/** Throws for a file that is damaged or encrypted. */
export function oldWordText(bytes: Uint8Array): AttachedText {
  const file = read(bytes, { type: "array" });
  const streamOf = (name: string): DataView =>
    new DataView(Uint8Array.from(find(file, `/${name}`)?.content ?? []).buffer);
  const document = streamOf("WordDocument");
  const flags = document.getUint16(FLAGS_AT, true);
  if (flags & ENCRYPTED) throw new Error("The document is encrypted.");
  const all = textOfPieces(document, streamOf(flags & SECOND_TABLE ? "1Table" : "0Table"));
  return {
    text: all.replace(INSTRUCTION, "").replace(/\p{Cc}/gu, "\n"),
    links: fieldLinks(all.match(INSTRUCTION)?.join(" ") ?? ""),
  };
}

/** The table has 4 bytes for where each piece starts in the text, 4 for the end, and then 8 for each piece. */
function textOfPieces(document: DataView, table: DataView): string {
  let at = document.getUint32(PIECE_TABLE_AT, true);
  while (table.getUint8(at) === FORMATTING) at += 3 + table.getUint16(at + 1, true);
  const count = (table.getUint32(at + 1, true) - 4) / 12;
  const startOf = (piece: number): number => table.getUint32(at + 5 + 4 * piece, true);
  let text = "";
  for (let piece = 0; piece < count && text.length < DOCUMENT_LIMITS.bytes; piece++) {
    const length = startOf(piece + 1) - startOf(piece);
    const place = table.getUint32(at + 9 + 4 * count + 8 * piece + 2, true);
    const [encoding, start, size] =
      place & NARROW ? ["windows-1252", (place - NARROW) / 2, length] : ["utf-16le", place, 2 * length];
    // As a stream, since Node 20 else reads windows-1252 as Latin-1.
    text += new TextDecoder(encoding).decode(new Uint8Array(document.buffer, start, size), { stream: true });
  }
  return text;
}
