import { decodeText } from "../../engine/mail/charset";
import { decodeBase64 } from "../../engine/mail/transfer-encoding";
import { type Item, LEFT_OUT } from "./entry";
import { unfold } from "./folded-lines";
import { findPatterns } from "./free-text";

const ATTRIBUTE = /^([\w-]{1,100})(?:;[\w;-]{1,100})?:([:<]?)(.*)/s;
const MAIL_ATTRIBUTE =
  /^(?:e?mail|x?mozillasecondemail|rfc822mailbox|mail(?:alternate|local)address|othermailbox|proxyaddresses)$/;
const MEMBER_ATTRIBUTE = /^(?:unique)?member$/;
/** A member of a mailing list is named as `cn=Ann Lee,mail=ann@example.org`. */
const MEMBER_ADDRESS = /(?:^|(?<!\\),) ?mail=([^,]*)$/i;

export function isLdif(text: string): boolean {
  return /^(?:dn::? ?\S{1,40}=|dn:: ?\w|objectclass:)/im.test(text);
}

/** The addresses of each contact, and of each mailing list's members (RFC 2849). */
export function ldifItems(text: string): Item[] {
  const items: Item[] = [];
  /** Such a record says how to change a directory, which may be to take an address away. */
  let isChange = false;
  for (const line of unfold(text)) {
    const [, key, form, written = ""] = ATTRIBUTE.exec(line.text) ?? [];
    const name = key?.toLowerCase() ?? "";
    const value = () => (form === ":" ? decodeText(decodeBase64(written.trim())) : written).trim();
    if (name === "dn") isChange = false;
    if (name === "changetype") isChange = value().toLowerCase() !== "add";
    const address = MAIL_ATTRIBUTE.test(name)
      ? value()
      : MEMBER_ATTRIBUTE.test(name) && MEMBER_ADDRESS.exec(value())?.[1];
    if (address) items.push({ ...line, ...(isChange || form === "<" ? LEFT_OUT : findPatterns(address)) });
    else if (!key && /^[^#].*@/.test(line.text)) items.push({ ...line, ...LEFT_OUT });
  }
  return items;
}
