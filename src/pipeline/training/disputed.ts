import type { Analysis } from "../../engine/tokens/analysis";
import { MAX_TEXT } from "../filtering/history-rows";
import type { DisputedMessage } from "../results";

export const MOST_DISPUTED_NAMED = 50;

/** How training's report names a message that Chaff still disagrees about. */
export function namingOf(
  { facts: { headers } }: Analysis,
  message: DisputedMessage["message"],
): DisputedMessage {
  return {
    sender: headers.from.slice(0, MAX_TEXT),
    subject: headers.subject.slice(0, MAX_TEXT),
    message: message && { id: message.id, folderId: message.folderId },
  };
}
