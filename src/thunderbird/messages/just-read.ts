// Junking a message makes Thunderbird show the next, often its near copy, and mark that read before anyone has read it.

import type { Message } from "../../engine/mail/message-ref";
import { toMessage } from "./message";

const KEPT_MS = 30_000;

const readAt = new Map<number, number>();

export function listenToReading(): void {
  messenger.messages.onUpdated.addListener((header, { read }) => {
    if (!read) return;
    const now = Date.now();
    for (const [fingerprint, time] of readAt) {
      if (time >= now - KEPT_MS) break;
      readAt.delete(fingerprint);
    }
    const { fingerprint } = toMessage(header);
    readAt.delete(fingerprint);
    readAt.set(fingerprint, now);
  });
}

/** The message as it was at a time not long ago. */
export function asReadAt(message: Message, time: number): Message {
  return (readAt.get(message.fingerprint) ?? -Infinity) >= time ? { ...message, read: false } : message;
}
