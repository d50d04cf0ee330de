import type { Decision } from "../../engine/decide";
import { refOf } from "../../engine/message-ref";
import type { HistoryDraft } from "../../store/history";
import type { Message } from "../../thunderbird/message";

/** Long enough for any real sender or subject, and a bound on the history's size. */
const MAX_TEXT = 300;

export function newRow(message: Message, identity: string, decision: Decision): HistoryDraft {
  return {
    ...decision,
    time: Date.now(),
    sender: message.sender.slice(0, MAX_TEXT),
    subject: message.subject.slice(0, MAX_TEXT),
    deeds: [],
    movedTo: null,
    taught: null,
    taughtBucketId: null,
    problem: null,
    identity,
    place: refOf(message),
    originFolderId: message.folderId,
    discarded: false,
  };
}
