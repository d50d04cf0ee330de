import type { Binary } from "../binary";

/** The object identifiers 1.2.840.113549.1.7.1 and .2, as they are encoded. */
const DATA = "\x2a\x86\x48\x86\xf7\x0d\x01\x07\x01";
const SIGNED_DATA = "\x2a\x86\x48\x86\xf7\x0d\x01\x07\x02";
const CONSTRUCTED = 0x20;
const OCTET_STRING = 0x04;
/** What stands between the identifier of the content and its pieces. */
const WRAPPERS = [0xa0, CONSTRUCTED | OCTET_STRING];

/**
 * The MIME part within S/MIME signed data (RFC 5652), or undefined if this is something else, such as
 * encrypted data. The signature is not checked. What is cut short gives its beginning.
 */
export function signedContent(encoded: Binary): Binary | undefined {
  let stage: "start" | "signed" | "content" = "start";
  let content = "";
  // Each value is a tag, a length and its bytes. Stepping into those that hold others visits all in order.
  for (let at = 0; at + 1 < encoded.length; ) {
    const tag = encoded.charCodeAt(at);
    let length = encoded.charCodeAt(at + 1);
    at += 2;
    if (length >= 0x80) {
      const end = Math.min(encoded.length, at + length - 0x80);
      for (length = 0; at < end; at++) length = length * 256 + encoded.charCodeAt(at);
    }
    if (stage === "content" && tag !== OCTET_STRING && !WRAPPERS.includes(tag)) break;
    if (tag & CONSTRUCTED) continue;
    const value = encoded.slice(at, at + length);
    at += length;
    if (stage === "content") content += value;
    else if (stage === "signed") stage = value === DATA ? "content" : stage;
    else if (value === SIGNED_DATA) stage = "signed";
    else return undefined;
  }
  return stage === "start" ? undefined : content;
}
