// Word's .docx and OpenDocument's .odt, which are zips of XML files.
import { decodeHTML } from "entities/decode";
import type { AttachedText } from "../../engine/mail/attached-text";
import { DOCUMENT_LIMITS } from "../../engine/mail/limits";
import type { Bytes, Chunk } from "../encodings/bytes";
import { filesOfZip, UnpackingLimit } from "../mail-files/archives";
import { fieldLinks } from "./field-links";

const BODY = /^(?:word\/document\w*|content)\.xml$/;
/** Headers, footers and notes, and the lists of what each part links to. */
const BESIDE_BODY = /^word\/(?:(?:header|footer|footnotes)\d*\.xml|_rels\/[^/]+\.rels)$/;
const TAG_AND_TEXT = /<(\/?)(\w{1,40}:)?([\w-]{1,40})(?![\w:-])([^<>]*)>([^<]*)/g;
const LINK = /\s(?:Target|xlink:href)=["'](https?:[^"']+)/;
const BREAK = /^(?:p|h|br|cr|tab|s|line-break)$/;
const SWITCHED_OFF = /val=["'](?:0|false|off)/;

export async function zippedText(bytes: Uint8Array): Promise<AttachedText> {
  const zip = new Blob([bytes as Bytes]);
  const parts: AttachedText[] = [];
  for await (const { path, chunks } of filesOfZip(zip, "", new UnpackingLimit(zip, ""))) {
    if (BODY.test(path)) parts.unshift(textOfXml(await startOf(chunks)));
    else if (BESIDE_BODY.test(path)) parts.push(textOfXml(await startOf(chunks)));
  }
  return { text: parts.map(({ text }) => text).join("\n"), links: parts.flatMap(({ links }) => links) };
}

async function startOf(chunks: AsyncIterable<Chunk>): Promise<string> {
  const decoder = new TextDecoder();
  let xml = "";
  for await (const { bytes } of chunks) {
    xml += decoder.decode(bytes, { stream: true });
    if (xml.length >= DOCUMENT_LIMITS.xmlLength) break;
  }
  // Where the chunks end differs between hosts.
  return xml.slice(0, DOCUMENT_LIMITS.xmlLength);
}

/** Word shows what stands in `t`, unless its run is hidden. OpenDocument shows what stands by its `text:` tags. */
export function textOfXml(xml: string): AttachedText {
  let text = "";
  let instructions = "";
  let isHidden = false;
  const targets: string[] = [];
  for (const [, slash, prefix, name = "", attributes = "", after = ""] of xml.matchAll(TAG_AND_TEXT)) {
    const opens = slash === "";
    if (BREAK.test(name)) text += "\n";
    if (name === "r") isHidden = false;
    else if (name === "vanish" && opens) isHidden = !SWITCHED_OFF.test(attributes);
    else if (name === "instrText" && opens) instructions += after;
    else if (name === "fldChar" || name === "fldSimple") instructions += ` ${attributes} `;
    else if (prefix === "text:" || (name === "t" && opens && !isHidden)) text += after;
    targets.push(...(LINK.exec(attributes)?.slice(1) ?? []));
  }
  const links = targets.map((target) => ({ target: decodeHTML(target), text: "" }));
  return { text: decodeHTML(text), links: [...links, ...fieldLinks(decodeHTML(instructions))] };
}
