// Attachments that can carry the whole message: web pages, SVG pictures and PDFs.

import { type Binary, toBytes } from "./binary";
import { type Link, readHtml } from "./html/page";
import { MAX_ATTACHED_PAGE_BYTES, MAX_ATTACHED_PAGES, PDF_LIMITS } from "./limits";
import type { Attachment } from "./mime";
import { textOfPart } from "./parts/text-part";
import { decodeBase64, unescapeHex } from "./transfer-encoding";

export interface AttachedText {
  text: string;
  links: Link[];
}

/** Null for a file that is damaged, encrypted or past a limit. It never rejects. */
export type PdfReader = (bytes: Uint8Array) => Promise<AttachedText | null>;

const PAGE_TYPE = /^(?:text\/html|application\/xhtml\+xml|image\/svg\+xml)$/;
const PAGE_NAME = /\.(?:[sx]?html?|svg)[.\s]*$/i;
/** Readers accept a PDF whatever its type and name, and with stray bytes before its start. */
const PDF_START_BYTES = 1024;
/** A page in a browser can send its visitor on, or show another page, without a link. */
const REDIRECT =
  /(?:\blocation(?:\.href)?\s{0,9}=|\.(?:replace|assign|open)\(|;\s{0,9}url=|<i?frame\b[^<>]{0,200}?\ssrc=)\s{0,9}["'`]?(https?:\/\/[^\s"'`<>]+)/gi;
/** How `http` starts in base64, in which such scripts hide the address. */
const ENCODED_ADDRESS = /(?<=["'`])aHR0c[\w+/]{10,2000}/g;
const HTML_ELEMENT = /<(?:html|body|div|p|table)[\s>]/i;
/** What a picture holds and does not show. */
const UNDRAWN = /<(?:desc|metadata)(?=[\s>])(?![^<>]{0,500}\/>)/gi;
const HIDING_ATTRIBUTE = /\s(display|visibility|opacity)=["'](none|hidden|0)["']/g;
const SVG_IN_ADDRESS = /^data:image\/svg\+xml([^,]{0,100}),/i;

export async function readAttachedTexts(
  attachments: readonly Attachment[],
  readPdf: PdfReader | undefined,
): Promise<AttachedText[]> {
  const pages: Binary[] = [];
  const pdfs: Binary[] = [];
  for (const { type, name, content } of attachments) {
    if (!content) continue;
    if (PAGE_TYPE.test(type) || PAGE_NAME.test(name)) pages.push(content);
    else if (content.slice(0, PDF_START_BYTES).includes("%PDF-") && content.length <= PDF_LIMITS.bytes)
      pdfs.push(content);
  }
  const texts = pages.slice(0, MAX_ATTACHED_PAGES).map(textOfPage);
  for (const pdf of pdfs.slice(0, PDF_LIMITS.files)) {
    const text = await readPdf?.(toBytes(pdf));
    if (text) texts.push(text);
  }
  return texts;
}

/** Of pictures that stand in their own `data:` address. */
export function textsOfDataPictures(addresses: readonly string[]): AttachedText[] {
  return addresses
    .filter((address) => SVG_IN_ADDRESS.test(address))
    .slice(0, MAX_ATTACHED_PAGES)
    .map((address) => {
      const [start = "", parameters = ""] = SVG_IN_ADDRESS.exec(address) ?? [];
      const data = unescapeHex(address.slice(start.length), /%[\da-f]{2}/gi);
      return textOfPage(/base64/i.test(parameters) ? decodeBase64(data) : data);
    });
}

function textOfPage(content: Binary): AttachedText {
  const source = textOfPart("text/html", content.slice(0, MAX_ATTACHED_PAGE_BYTES), new Map());
  const { text, links } = readHtml(/<svg/i.test(source) ? svgAsHtml(source) : source);
  const redirects = [
    ...Array.from(source.matchAll(REDIRECT), ([, target = ""]) => target),
    ...(source.match(ENCODED_ADDRESS) ?? []).map(decodeBase64),
  ];
  return { text, links: [...links, ...redirects.map((target) => ({ target, text: "" }))] };
}

/** XML has sections, prefixes and empty elements that HTML lacks, and a `tspan` can start a line. */
function svgAsHtml(source: string): string {
  const html = source
    .replace(/<!\[CDATA\[|\]\]>|<(?:script|style|title)\b[^<>]{0,2000}\/>/gi, "")
    .replace(/<(?:\w{1,20}:text\b|(?:\w{1,20}:)?tspan\b[^<>]{0,500}?\sd?y=)/gi, " $&")
    .replace(UNDRAWN, "$& hidden")
    .replace(HIDING_ATTRIBUTE, ' style="$1:$2"');
  // A picture has its own scale, so no size of its letters is too small.
  return HTML_ELEMENT.test(html) ? html : html.replace(/\bfont(?:-size)?:/g, "x:");
}
