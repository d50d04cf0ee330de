import { decodeText } from "../../engine/mail/charset";
import { decodeTransfer } from "../../engine/mail/transfer-encoding";
import { type Item, LEFT_OUT } from "./entry";
import { unfold } from "./folded-lines";
import { findPatterns } from "./free-text";

const PROPERTY = /^(?:[\w-]{1,100}\.){0,9}([\w-]{1,100}) ?((?:;(?:"[^"]{0,300}"|[^:"]){0,500})?):(.*)/s;

export function isVcard(text: string): boolean {
  return /^[ \t]*BEGIN: ?VCARD[ \t]*$/im.test(text);
}

/** The addresses of vCard 2.1, 3 and 4: each card's own, and the members of a group. */
export function vcardItems(text: string): Item[] {
  const items: Item[] = [];
  const lines = unfold(text.replace(/^[ \t]+(?=(?:BEGIN|END):VCARD)/gim, ""));
  /** Above 1 within the card of a contact's assistant, which vCard 2.1 puts inside the contact's. */
  let depth = 0;
  let previous = "";
  for (const line of lines.filter(({ text }) => text)) {
    const [, key = "", parameters = "", value = ""] = PROPERTY.exec(line.text) ?? [];
    const name = key.toUpperCase();
    const isAddress = name === "EMAIL" || (name === "MEMBER" && /^mailto:/i.test(value));
    if (name === "BEGIN") depth = previous === "AGENT" ? depth + 1 : 1;
    else if (name === "END") depth = Math.max(0, depth - 1);
    else if (isAddress && depth <= 1 && value.trim()) {
      const isCutOff = line === lines.at(-1) && !text.endsWith("\n");
      items.push({ ...line, ...(isCutOff ? LEFT_OUT : findPatterns(decoded(value, parameters))) });
    } else if (depth === 0 && line.text.includes("@")) items.push({ ...line, ...LEFT_OUT });
    previous = name;
  }
  return items;
}

function decoded(value: string, parameters: string): string {
  const encoding = /quoted-printable|base64|encoding=b\b/i.exec(parameters)?.[0];
  if (!encoding) return value.replace(/\\n/gi, ",").replaceAll("\\", "");
  const bytes = decodeTransfer(value, /^q/i.test(encoding) ? encoding : "base64");
  return /[^\0-\xff]/.test(bytes) ? bytes : decodeText(bytes, /charset="?([\w-]+)/i.exec(parameters)?.[1]);
}
