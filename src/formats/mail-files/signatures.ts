// Tells a file's format by its first bytes.
import { ChaffError, type ErrorCode } from "../../engine/chaff-error";
import { toBinary } from "../../engine/mail/binary";
import type { Bytes } from "../encodings/bytes";

/** What people keep mail in and Chaff cannot read. Each code's message says what to do instead. */
const UNREADABLE: readonly [signature: string, code: ErrorCode, format: string][] = [
  ["\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "fileOutlook", ".msg"],
  ["!BDN", "fileOutlook", ".pst, .ost"],
  ["\x78\x9f\x3e\x22", "fileOutlook", "winmail.dat"],
  ["\xcf\xad\x12\xfe", "fileOtherMailbox", "Outlook Express"],
  ["\x1a\0\0\x04\0\0", "fileOtherMailbox", "Notes"],
  ["\x01\x01\x01\x01", "fileOtherMailbox", "MMDF"],
  ["BABYL OPTIONS", "fileOtherMailbox", "Rmail"],
  ["*mbx*", "fileOtherMailbox", "UW IMAP mbx"],
  ["Dovecot-LZ4", "fileOtherMailbox", "Dovecot's LZ4"],
  ["CRYPTED\x03\x07", "fileOtherMailbox", "Dovecot's encryption"],
  ["7z\xbc\xaf\x27\x1c", "fileOtherArchive", "7z"],
  ["Rar!\x1a\x07", "fileOtherArchive", "RAR"],
  ["BZh", "fileOtherArchive", "bzip2"],
  ["\xfd7zXZ\0", "fileOtherArchive", "xz"],
  ["\x28\xb5\x2f\xfd", "fileOtherArchive", "Zstandard"],
  ["\x04\x22\x4d\x18", "fileOtherArchive", "LZ4"],
];
/** Office documents share their containers with Outlook's messages and with archives. */
const DOCUMENT_NAME = /\.(?:docx?|xlsx?|pptx?|od[tsp]|xpi)$|thumbs\.db$/i;
const TEXT_START = /^[!-9;-~]+[ \t]*:|^From |^[\t-\r -\xff]*$/;

/** Whether these could be a message as it is, and not packed, encrypted or some other kind of file. */
export function startsAsText(head: Uint8Array): boolean {
  const start = toBinary(head.subarray(0, 100));
  return TEXT_START.test(start) && !UNREADABLE.some(([signature]) => start.startsWith(signature));
}

export function isZip(head: Uint8Array): boolean {
  return ["PK\x03\x04", "PK\x05\x06"].includes(toBinary(head.subarray(0, 4)));
}

export function isTar(head: Bytes): boolean {
  return toBinary(head.subarray(257, 262)) === "ustar" && head.subarray(0, 512).includes(0);
}

/** Throws for a format that is known to be of no use. */
export function refuseUnreadable(head: Uint8Array, name: string): void {
  const start = toBinary(head.subarray(0, 16));
  const [, code, format = ""] = UNREADABLE.find(([signature]) => start.startsWith(signature)) ?? [];
  if (DOCUMENT_NAME.test(name) && (code || isZip(head))) throw new ChaffError("fileNotMail", name);
  if (code) throw new ChaffError(code, name.endsWith(format) ? name : `${name} (${format})`);
}
