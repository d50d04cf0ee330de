import type { Binary } from "./binary";
import { decodeText } from "./charset";
import { decodeHeader, firstHeader, type Headers, parametersOf, splitHeaders } from "./headers";
import { MAX_NESTING, MAX_PARTS } from "./limits";
import { decodeTransfer } from "./transfer-encoding";

export interface TextPart {
  html: boolean;
  text: string;
  /** False for the plain alternative to an HTML part, which the reader is not shown. */
  shown: boolean;
}

export interface Attachment {
  type: string;
  name: string;
  /** Missing for text and for attached messages, which are read instead. */
  content?: Binary;
}

export interface Mail {
  headers: Headers;
  /** The first charset that a part names: the best guess for raw bytes in headers. */
  charset?: string;
  texts: TextPart[];
  attachments: Attachment[];
  /** How many parts were met, the message itself among them. */
  parts: number;
  /** The limit on parts or nesting was reached. */
  tooComplex: boolean;
}

export function readMail(message: Binary): Mail {
  const { headers, body } = splitHeaders(message);
  const mail: Mail = { headers, texts: [], attachments: [], parts: 0, tooComplex: false };
  readPart(mail, headers, body, 0);
  return mail;
}

function readPart(
  mail: Mail,
  headers: Headers,
  body: Binary,
  depth: number,
  defaultType = "text/plain",
): void {
  mail.parts++;
  const contentType = firstHeader(headers, "content-type");
  const type = /^[\w.+-]{1,40}\/[\w.+-]{1,100}/.exec(contentType)?.[0].toLowerCase() ?? defaultType;
  const parameters = parametersOf(contentType);
  const multipart = type.startsWith("multipart/");
  const message = type === "message/rfc822" || type === "message/global";
  const tooDeep = (multipart || message) && depth >= MAX_NESTING;
  if (tooDeep) mail.tooComplex = true;
  else if (multipart && readMultipart(mail, type, body, parameters.get("boundary"), depth)) return;

  const content = decodeTransfer(body, firstHeader(headers, "content-transfer-encoding"));
  const disposition = parametersOf(firstHeader(headers, "content-disposition"));
  const name = decodeHeader(disposition.get("filename") ?? parameters.get("name") ?? "");
  if (message && !tooDeep) {
    mail.attachments.push({ type, name });
    const attached = splitHeaders(content.replace(/\r\n/g, "\n").replace(/^>?From .*\n/, ""));
    const subject = decodeHeader(firstHeader(attached.headers, "subject"));
    if (subject) mail.texts.push({ html: false, text: subject, shown: true });
    readPart(mail, attached.headers, attached.body, depth + 1);
  } else if (multipart || /^(?:text|message)\//.test(type)) {
    if (name) mail.attachments.push({ type, name });
    mail.texts.push(textPart(type, content, parameters));
    mail.charset ??= parameters.get("charset");
  } else {
    mail.attachments.push({ type, name, content });
  }
}

function textPart(type: string, content: Binary, parameters: Map<string, string>): TextPart {
  const html = type === "text/html";
  const charset =
    parameters.get("charset") ??
    (html ? /<meta[^<>]{0,200}charset=["']?([\w-]+)/i.exec(content.slice(0, 4096))?.[1] : undefined);
  const text = decodeText(content, charset).replaceAll("\r\n", "\n");
  // With DelSp, a flowed line may break within a word.
  const joined = parameters.get("delsp")?.toLowerCase() === "yes" ? text.replaceAll(" \n", "") : text;
  return { html, text: joined, shown: true };
}

/** False if no part was found, as when the boundary is wrong. */
function readMultipart(
  mail: Mail,
  type: string,
  body: Binary,
  boundary: string | undefined,
  depth: number,
): boolean {
  const before = { parts: mail.parts, texts: mail.texts.length };
  const defaultType = type === "multipart/digest" ? "message/rfc822" : "text/plain";
  for (const entity of partsOf(body, boundary || /^--(\S{1,200})$/m.exec(body)?.[1])) {
    if (mail.parts >= MAX_PARTS) {
      mail.tooComplex = true;
      return true;
    }
    const part = splitHeaders(entity);
    readPart(mail, part.headers, part.body, depth + 1, defaultType);
  }
  const texts = mail.texts.slice(before.texts);
  if (type === "multipart/alternative" && texts.some(({ html }) => html)) {
    for (const text of texts) text.shown &&= text.html;
  }
  return mail.parts > before.parts;
}

function* partsOf(body: Binary, boundary: string | undefined): Generator<Binary> {
  if (!boundary) return;
  const delimiter = `--${boundary.trimEnd()}`;
  const lineEnd = /(--)?[ \t]*(?=\n|$)/y;
  const lineAfter = (position: number) => body.indexOf(`\n${delimiter}`, position) + 1 || -1;
  let start = -1;
  for (let line = body.startsWith(delimiter) ? 0 : lineAfter(0); line >= 0; line = lineAfter(line)) {
    lineEnd.lastIndex = line + delimiter.length;
    const rest = lineEnd.exec(body);
    // An inner boundary may begin with the outer one.
    if (!rest) continue;
    if (start >= 0 && line > start) yield body.slice(start, line - 1);
    start = rest[1] ? -1 : lineEnd.lastIndex + 1;
  }
  if (start >= 0) yield body.slice(start);
}
