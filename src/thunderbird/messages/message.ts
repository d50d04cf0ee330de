import { fingerprintOf, type Message } from "../../engine/mail/message-ref";
import { NO_FOLDER } from "../../pipeline/mail-host";

export function toMessage(header: messenger.messages.MessageHeader): Message {
  const { id, headerMessageId, author, subject, size, junk, tags, headersOnly } = header;
  const time = new Date(header.date).getTime();
  return {
    id,
    folderId: header.folder?.id ?? NO_FOLDER,
    fingerprint: fingerprintOf({ headerMessageId, time, sender: author, subject }),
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
