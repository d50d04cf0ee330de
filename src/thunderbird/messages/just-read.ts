// Junking a message makes Thunderbird show the next, often its near copy, and mark that read before anyone has read it.

import type { Message } from "../../engine/mail/message-ref";

const KEPT_MS = 30_000;

const readAt = new Map<number, number>();

export function noteRead({ fingerprint }: Message): void {
  const now = Date.now();
  for (const [earlier, time] of readAt) {
    if (time >= now - KEPT_MS) break;
    readAt.delete(earlier);
  }
  readAt.delete(fingerprint);
  readAt.set(fingerprint, now);
}

/** The message as it was at a time not long ago. */
export function asReadAt(message: Message, time: number): Message {
  return (readAt.get(message.fingerprint) ?? -Infinity) >= time ? { ...message, read: false } : message;
}
