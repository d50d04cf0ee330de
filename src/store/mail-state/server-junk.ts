// What Chaff has found among the mail that others put in the junk folders.

import type { Decision } from "../../engine/decision/decide";
import type { Label } from "../../engine/decision/verdict";
import type { MessageRef } from "../../engine/mail/message-ref";

/** A message in a junk folder that looks good, or comes from an allowed sender or a contact. */
export interface MaybeNotJunk extends Pick<Decision, "rating" | "reason"> {
  identity: string;
  message: MessageRef;
  sender: string;
  subject: string;
  sketch?: string;
  /** The message's own date. */
  time: number;
  foundAt: number;
  /** What the user had said of it before it was found there, which is no answer to that. */
  taught?: Label | null;
}

/** How a junk folder stood when it was last looked through. */
export interface JunkFolderCheck {
  time: number;
  total: number;
  unread: number;
  /** Whether the model could judge. */
  ready: boolean;
  /** The fingerprints of the messages that were rated, the latest last. */
  rated: number[];
}
