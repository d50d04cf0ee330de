import type { Verdict } from "../decision/verdict";

/** Enough to find a message again after its id has lapsed with a move or a restart. */
export interface MessageRef {
  id: number;
  folderId: string;
  /** A hash of its Message-ID, date, sender and subject. Unlike its identity, it needs no reading. */
  fingerprint: number;
  headerMessageId: string;
  size: number;
  /** Its date, which narrows a search. Records from version 1.0 lack it. */
  time?: number;
}

/** A message as its host listed it at one moment. */
export interface Message extends MessageRef {
  sender: string;
  subject: string;
  recipients: string[];
  time: number;
  read: boolean;
  /** Thunderbird's mark on mail that came since the folder was last looked at. */
  isNew: boolean;
  junk: boolean;
  tags: string[];
  headersOnly: boolean;
  /** Flagged as replied to, where the host can tell. */
  isAnswered?: boolean;
  /** What the command said of it when it came, where no history holds that. */
  verdict?: Verdict;
  /** Its sender, if it never passed a mail server. In Sent that is the user, whom no account may name. */
  madeBy?: string;
}

/** Fingerprints are stored, so this 52-bit hash must never change. The size would differ from folder to folder. */
export function fingerprintOf(
  message: Pick<Message, "headerMessageId" | "time" | "sender" | "subject">,
): number {
  const text = `${message.headerMessageId}\n${message.time}\n${message.sender}\n${message.subject}`;
  let low = 0x811c9dc5;
  let high = 0x2545f491;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    low = Math.imul(low ^ code, 0x01000193);
    high = Math.imul(high + code, 0x9e3779b1) ^ (high >>> 15);
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}

export function refOf({ id, folderId, fingerprint, headerMessageId, size, time }: MessageRef): MessageRef {
  return { id, folderId, fingerprint, headerMessageId, size, time };
}

/** What to do to a message. A field that is left out leaves that side of it alone. */
export interface MailChange {
  junk?: boolean;
  read?: boolean;
  addTags?: string[];
  removeTags?: string[];
  moveTo?: string;
}
