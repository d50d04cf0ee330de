import type { Decision } from "../../engine/decision/decide";
import type { HistoryDraft, HistoryRow } from "../../engine/history/history-row";
import { sketchOf } from "../../engine/likeness/sketch";
import { type MailChange, type Message, refOf } from "../../engine/mail/message-ref";
import type { Analysis } from "../../engine/tokens/analysis";
import type { Clock } from "../pipeline";

/** Long enough for any real sender or subject, and a bound on the history's size. */
export const MAX_TEXT = 300;

export function newRow(clock: Clock, message: Message, identity: string, decision: Decision): HistoryDraft {
  return {
    ...decision,
    time: clock.now(),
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

/** What a row keeps of a message that was read. */
export function traitsOf(message: Message, analysis: Analysis): Pick<HistoryRow, "subject" | "sketch"> {
  return { subject: subjectAsWritten(message, analysis), sketch: sketchOf(analysis.tokens) };
}

/** Thunderbird's index keeps a subject without its "Re:". */
export function subjectAsWritten({ subject }: Pick<Message, "subject">, { facts }: Analysis): string {
  const written = facts.headers.subject.replace(/\s+/g, " ").trim();
  // The index alone knows the subject of encrypted mail.
  return (written.endsWith(subject.replace(/\s+/g, " ").trim()) ? written : subject).slice(0, MAX_TEXT);
}

export function ownTagsAfter(
  ownTags: readonly string[],
  { addTags = [], removeTags = [] }: MailChange,
): string[] {
  return [...new Set([...ownTags.filter((tag) => !removeTags.includes(tag)), ...addTags])];
}
