// Attachments that can carry the whole message: web pages, SVG pictures, texts and documents.

import { type Binary, toBytes } from "./binary";
import { dataIn } from "./data-address";
import { documentKindOf } from "./document-kind";
import { type Link, readHtml } from "./html/page";
import { DOCUMENT_LIMITS, MAX_ATTACHED_PAGE_BYTES, MAX_ATTACHED_PAGES } from "./limits";
import type { Mail } from "./mime";
import { isCalendar } from "./parts/calendar";
import { textOfPart } from "./parts/text-part";
import { decodeBase64 } from "./transfer-encoding";

export interface AttachedText {
  text: string;
  links: Link[];
}

/** Null for a file that is damaged, encrypted or past a limit. It never rejects. */
export type DocumentReader = (bytes: Uint8Array) => Promise<AttachedText | null>;

const PAGE_TYPE = /^(?:text\/html|application\/xhtml\+xml|image\/svg\+xml)$/;
const PAGE_NAME = /\.(?:[sx]?html?|svg)[.\s]*$/i;
/** Word opens a page that is named like one of its own files. */
const PAGE_START = /^(?:\xef\xbb\xbf)?\s{0,99}<(?:!doctype )?html\b/i;
const TEXT_NAME = /\.(?:te?xt|csv|log|md)[.\s]*$/i;
/** A page in a browser can send its visitor on, or show another page, without a link. */
const REDIRECT =
  /(?:\blocation(?:\.href)?\s{0,9}=|\.(?:replace|assign|open)\(|;\s{0,9}url=|<i?frame\b[^<>]{0,200}?\ssrc=)\s{0,9}["'`]?(https?:\/\/[^\s"'`<>]+)/gi;
/** How `http` starts in base64, in which such scripts hide the address. */
const ENCODED_ADDRESS = /(?<=["'`])aHR0c[\w+/]{10,2000}/g;
const HTML_ELEMENT = /<(?:html|body|div|p|table)[\s>]/i;
/** What a picture holds and does not show. */
const UNDRAWN = /<(?:desc|metadata)(?=[\s>])(?![^<>]{0,500}\/>)/gi;
const HIDING_ATTRIBUTE = /\s(display|visibility|opacity)=["'](none|hidden|0)["']/g;
const SVG_IN_ADDRESS = /^data:image\/svg\+xml/i;

export async function readAttachedTexts(
  { attachments, descriptions }: Pick<Mail, "attachments" | "descriptions">,
  readDocument: DocumentReader | undefined,
): Promise<AttachedText[]> {
  const pages: Binary[] = [];
  const documents: Binary[] = [];
  const plain: AttachedText[] = [];
  for (const { type, name, content, charset } of attachments) {
    if (!content) continue;
    if (PAGE_TYPE.test(type) || PAGE_NAME.test(name)) pages.push(content);
    else if (documentKindOf(content)) documents.push(content);
    else if (PAGE_START.test(content)) pages.push(content);
    else if (type.startsWith("text/") || TEXT_NAME.test(name) || isCalendar(content)) {
      if (plain.length < MAX_ATTACHED_PAGES) plain.push(textOfFile(content, charset));
    }
  }
  const texts = [
    ...pages.slice(0, MAX_ATTACHED_PAGES).map(textOfPage),
    ...descriptions
      .slice(0, MAX_ATTACHED_PAGES)
      .map((html) => readHtml(html.slice(0, MAX_ATTACHED_PAGE_BYTES))),
    ...plain,
  ];
  const small = documents.filter(({ length }) => length <= DOCUMENT_LIMITS.bytes);
  for (const document of small.slice(0, DOCUMENT_LIMITS.files)) {
    const text = await readDocument?.(toBytes(document));
    if (text) texts.push(text);
  }
  return texts;
}

function textOfFile(content: Binary, charset = ""): AttachedText {
  const type = isCalendar(content) ? "text/calendar" : "text/plain";
  const start = content.slice(0, MAX_ATTACHED_PAGE_BYTES);
  return { text: textOfPart(type, start, new Map([["charset", charset]])), links: [] };
}

/** Of pictures that stand in their own `data:` address. */
export function textsOfDataPictures(addresses: readonly string[]): AttachedText[] {
  return addresses
    .filter((address) => SVG_IN_ADDRESS.test(address))
    .slice(0, MAX_ATTACHED_PAGES)
    .map((address) => textOfPage(dataIn(address)?.content ?? ""));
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
