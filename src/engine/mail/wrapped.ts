import type { Binary } from "./binary";
import type { Mail } from "./mime";

/** A bounce or a filter's report, taken apart. */
export interface Wrapped {
  /** The message that it holds, or that message's headers. */
  raw: Binary;
  /** All the rest. */
  notice: Mail;
}

export function aroundAttachedMessage(mail: Mail): Wrapped | undefined {
  if (!mail.attachedMessage) return undefined;
  const { raw, parts } = mail.attachedMessage;
  const texts = mail.texts.filter((text) => !parts.has(text));
  const attachments = mail.attachments.filter((attachment) => !parts.has(attachment));
  return { raw, notice: { ...mail, texts, attachments } };
}
