// The mail of a training request, read once and made into the engine's examples.

import type { Word } from "../../engine/data/user-data";
import { LABELS, type Label, labelOf } from "../../engine/decision/verdict";
import { trustableSender } from "../../engine/senders/sender-lists";
import type { AnalyseOptions, Analysis } from "../../engine/tokens/analysis";
import { type Candidate, chooseMessages, FIRST_RUN_LIMITS } from "../../engine/training/choice";
import { type Example, exampleOf } from "../../engine/training/example";
import { TRAINING_BATCH } from "../../engine/training/plan";
import { report } from "../common/failures";
import { loadFolderMap } from "../common/folder-map";
import { analysesOf, readableWordsOf, readInBatches } from "../common/read-messages";
import { MAX_TEXT, subjectAsWritten } from "../filtering/history-rows";
import type { Core } from "../pipeline";
import type { DisputedMessage } from "../results";
import { blockedAmong } from "./blocked-mail";
import { type ListedMessage, mixed } from "./examples";
import type { TrainingMail } from "./find-mail";

export interface MailExample extends Example, Candidate {
  /** Null for a message from a file. */
  message: ListedMessage | null;
  naming: DisputedMessage;
  /** The sender's address, if it may go on the allow-list. */
  trustedSender: string | null;
  /** Empty unless words are kept readable. */
  words: Word[];
}

const READS_AT_A_TIME = 200;

export const MOST_DISPUTED_NAMED = 50;

/**
 * Gives the examples in batches that fit in memory, each with the share of all mail that is read by then.
 * A choice of recent mail is one batch. After a cancel, the last batch holds what had been read.
 */
export async function* readExamples(
  pipeline: Core,
  mail: Pick<TrainingMail, "sources" | "recentOnly" | "total" | "blocked" | "failures">,
  options: AnalyseOptions,
  { signal, onRead }: { signal: AbortSignal; onRead(done: number, analyses: Analysis[]): void },
): AsyncGenerator<MailExample[]> {
  const folders = await loadFolderMap(pipeline);
  let examples: MailExample[] = [];
  const pace = { batchSize: READS_AT_A_TIME, expected: mail.recentOnly ? 0 : mail.total, signal };
  for await (const batch of readInBatches(pipeline, mixed(mail.sources, signal), options, pace)) {
    const isJunk = ({ category }: { category: number }): boolean => labelOf(category) === "junk";
    const blocked = await blockedAmong(pipeline, analysesOf(batch.filter(isJunk)));
    mail.blocked.push(...blocked);
    for (const read of batch) {
      report(mail.failures, read.failure);
      if (!read.analysis || (isJunk(read) && blocked.has(read.analysis.identity))) continue;
      const { facts } = read.analysis;
      const message = "message" in read ? read.message : null;
      const folderId = message?.folderId ?? "";
      examples.push({
        ...exampleOf(read.analysis, labelOf(read.category), read.time),
        message: message && { ...message, subject: subjectAsWritten(message, read.analysis) },
        naming: namingOf(read.analysis, message),
        folderId,
        accountId: folders.find(folderId)?.accountId ?? "",
        senderKey: facts.from[0] ?? "",
        trustedSender: trustableSender(facts, folders.ownAddresses),
        words: pipeline.records.settings.keepWords ? readableWordsOf(read.analysis) : [],
      });
    }
    onRead(batch.at(-1)?.done ?? 0, analysesOf(batch));
    if (examples.length < TRAINING_BATCH) continue;
    // What a file holds is known only once it is read, so the choice is made again.
    if (mail.recentOnly) examples = recentAmong(examples);
    else yield examples.splice(0);
  }
  if (examples.length > 0) yield mail.recentOnly ? recentAmong(examples) : examples;
}

function recentAmong(examples: readonly MailExample[]): MailExample[] {
  const ofSide = (side: Label): MailExample[] => examples.filter(({ label }) => label === side);
  return LABELS.flatMap((side) => chooseMessages(ofSide(side), FIRST_RUN_LIMITS[side]));
}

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
