// No API tells whether Thunderbird's own junk filter is on, but it leaves a trace: it flags a message
// as junk within moments of its coming in, before or after that message is announced as new mail.
import type { Message } from "../engine/mail/message-ref";
import { BUILT_IN_FILTER_MS } from "../engine/trails/windows";

/** When each message was flagged, or announced without a flag, oldest first. */
const flaggedAt = new Map<number, number>();
const announcedAt = new Map<number, number>();

/** For a junk flag that Chaff did not set. Each of these gives the folder in which it has found the trace. */
export function noteFlagged(message: Message): string | undefined {
  return message.isNew ? note([message], flaggedAt, announcedAt) : undefined;
}

/** The event's headers are from before the filter ran. A flag from the server would be on them already. */
export function noteAnnounced(messages: readonly Message[]): string | undefined {
  const unflagged = messages.filter(({ junk }) => !junk);
  return note(unflagged, announcedAt, flaggedAt);
}

function note(
  messages: readonly Message[],
  own: Map<number, number>,
  other: Map<number, number>,
): string | undefined {
  const now = Date.now();
  for (const times of [own, other]) {
    for (const [fingerprint, time] of times) {
      if (time > now - BUILT_IN_FILTER_MS) break;
      times.delete(fingerprint);
    }
  }
  for (const { fingerprint } of messages) if (!own.has(fingerprint)) own.set(fingerprint, now);
  return messages.find(({ fingerprint }) => other.has(fingerprint))?.folderId;
}
