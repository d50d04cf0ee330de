import type { Binary } from "./binary";
import { decodeText } from "./charset";
import { decodeHeader, firstHeader, type Headers, parametersOf, splitHeaders } from "./headers";
import { MAX_NESTING, MAX_PARTS } from "./limits";
import { calendarExtras, isCalendar, unfoldCalendar } from "./parts/calendar";
import { displayedAmong, type Part, splitMultipart } from "./parts/multipart";
import { signedContent } from "./parts/signed-data";
import { textOfPart } from "./parts/text-part";
import { decodeTransfer } from "./transfer-encoding";

export interface TextPart {
  html: boolean;
  text: string;
  /** False for what Thunderbird does not display, such as an attached file or the plain alternative to HTML. */
  shown: boolean;
}

export interface Attachment {
  type: string;
  name: string;
  /** Missing for displayed text and for attached messages, which are read instead. */
  content?: Binary;
  charset?: string;
}

export interface Mail {
  headers: Headers;
  /** The first charset that a part names: the best guess for raw bytes in headers. */
  charset?: string;
  texts: TextPart[];
  attachments: Attachment[];
  /** What invitations say of their events in HTML. */
  descriptions: string[];
  /** A part is a calendar. */
  hasEvent?: true;
  /** The first message that is attached, whether a filter calls it the original, and the parts that are its. */
  attachedMessage?: { raw: Binary; markedOriginal: boolean; parts: ReadonlySet<TextPart | Attachment> };
  /** How many parts were met, the message itself among them. */
  parts: number;
  /** The limit on parts or nesting was reached. */
  tooComplex: boolean;
}

/** Where a part stands in its message. */
interface Position {
  depth: number;
  displayed: boolean;
  defaultType: string;
}

/** Thunderbird goes by the name where a part's type says nothing. */
const TYPES_OF_NAMES: readonly [RegExp, string][] = [
  [/\.txt$/i, "text/plain"],
  [/\.html?$/i, "text/html"],
  [/\.eml$/i, "message/rfc822"],
  [/\.ics$/i, "text/calendar"],
  [/\.p7m$/i, "application/pkcs7-mime"],
];

export function readMail(message: Binary): Mail {
  const root = partOf(message);
  const mail: Mail = {
    headers: root.headers,
    texts: [],
    attachments: [],
    descriptions: [],
    parts: 0,
    tooComplex: false,
  };
  readPart(mail, root, { depth: 0, displayed: true, defaultType: "text/plain" });
  return mail;
}

function entityOf(content: Binary): Binary {
  return content.replace(/\r\n/g, "\n").replace(/^>?From .*\n/, "");
}

function partOf(entity: Binary): Part {
  const { headers, body } = splitHeaders(entity);
  const type = /^[\w.+-]{1,40}\/[\w.+-]{1,100}/.exec(firstHeader(headers, "content-type"))?.[0] ?? "";
  return { headers, body, type: type.toLowerCase() };
}

function readPart(mail: Mail, { headers, body, type: named }: Part, position: Position): void {
  mail.parts++;
  const type = named || position.defaultType;
  const parameters = parametersOf(firstHeader(headers, "content-type"));
  const mayNest = position.depth < MAX_NESTING;
  const multipart = type.startsWith("multipart/");
  if (multipart && mayNest && readMultipart(mail, type, body, parameters, position)) return;

  const content = decodeTransfer(body, firstHeader(headers, "content-transfer-encoding"));
  const disposition = firstHeader(headers, "content-disposition");
  const name = decodeHeader(parametersOf(disposition).get("filename") ?? parameters.get("name") ?? "");
  const kind =
    (type === "application/octet-stream" && TYPES_OF_NAMES.find(([end]) => end.test(name))?.[1]) || type;
  const message = kind === "message/rfc822" || kind === "message/global";
  const charset = parameters.get("charset");
  const markedOriginal = parameters.get("x-spam-type") === "original";
  const isFirstMessage = (message || markedOriginal) && !mail.attachedMessage;
  const firstText = mail.texts.length;
  const firstAttachment = mail.attachments.length;
  const signed = /^application\/(?:x-)?pkcs7-mime$/.test(kind) ? signedContent(content) : undefined;
  if ((multipart || message || signed) && !mayNest) mail.tooComplex = true;
  if ((message || signed !== undefined) && mayNest) {
    mail.attachments.push({ type: message ? type : "application/pkcs7-signature", name });
    const inner = partOf(entityOf(signed ?? content));
    const subject = message && decodeHeader(firstHeader(inner.headers, "subject"));
    if (subject) mail.texts.push({ html: false, text: subject, shown: position.displayed });
    readPart(mail, inner, { ...position, depth: position.depth + 1, defaultType: "text/plain" });
  } else if (multipart || /^(?:text|message)\//.test(kind)) {
    // An invitation is displayed even where it is attached.
    const attached = /^attachment/i.test(disposition) && kind !== "text/calendar";
    if (attached) mail.attachments.push({ type, name, content, charset });
    else if (name) mail.attachments.push({ type, name });
    const text = textOfPart(kind, content, parameters);
    mail.texts.push({ html: kind === "text/html", text, shown: position.displayed && !attached });
    mail.charset ??= charset;
  } else {
    mail.attachments.push({ type, name, content, charset });
  }
  if (isFirstMessage) {
    const parts = new Set([...mail.texts.slice(firstText), ...mail.attachments.slice(firstAttachment)]);
    mail.attachedMessage = { raw: entityOf(content), markedOriginal, parts };
  }
  if (kind === "text/calendar" || isCalendar(content)) readInvitation(mail, content, charset);
}

/** An invitation carries files of its own. */
function readInvitation(mail: Mail, content: Binary, charset: string | undefined): void {
  mail.hasEvent = true;
  const { descriptions, files } = calendarExtras(decodeText(unfoldCalendar(content), charset));
  for (const description of descriptions) mail.descriptions.push(description);
  for (const file of files) if (mail.attachments.length < MAX_PARTS) mail.attachments.push(file);
}

/** False if no part was found, as when the boundary is wrong. */
function readMultipart(
  mail: Mail,
  type: string,
  body: Binary,
  parameters: ReadonlyMap<string, string>,
  { depth, displayed }: Position,
): boolean {
  const parts: Part[] = [];
  for (const entity of splitMultipart(
    body,
    parameters.get("boundary") || /^--(\S{1,200})$/m.exec(body)?.[1],
  )) {
    if (parts.push(partOf(entity)) + mail.parts > MAX_PARTS) break;
  }
  const isDisplayed = displayedAmong(type, parts, parameters.get("start"));
  const defaultType = type === "multipart/digest" ? "message/rfc822" : "text/plain";
  for (const part of parts) {
    if (mail.parts >= MAX_PARTS) mail.tooComplex = true;
    else readPart(mail, part, { depth: depth + 1, displayed: displayed && isDisplayed(part), defaultType });
  }
  return parts.length > 0;
}
