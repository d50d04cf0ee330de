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

/** A message as Thunderbird's index had it at one moment. */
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
