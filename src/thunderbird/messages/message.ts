import type { Message } from "../../engine/mail/message-ref";
import { NO_FOLDER } from "../../pipeline/mail-host";

export function toMessage(header: messenger.messages.MessageHeader): Message {
  const { id, headerMessageId, author, subject, size, junk, tags, headersOnly } = header;
  const time = new Date(header.date).getTime();
  return {
    id,
    folderId: header.folder?.id ?? NO_FOLDER,
    // Not the size: it changes with the line ends and status lines of each kind of folder.
    fingerprint: fingerprintOf(`${headerMessageId}\n${time}\n${author}\n${subject}`),
    headerMessageId,
    size,
    sender: author,
    subject,
    recipients: [...header.recipients, ...header.ccList, ...header.bccList],
    time,
    read: header.read ?? true,
    isNew: header.new,
    junk,
    tags,
    headersOnly,
  };
}

/** Fingerprints are stored, so this 52-bit hash must never change. */
function fingerprintOf(text: string): number {
  let low = 0x811c9dc5;
  let high = 0x2545f491;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    low = Math.imul(low ^ code, 0x01000193);
    high = Math.imul(high + code, 0x9e3779b1) ^ (high >>> 15);
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}
