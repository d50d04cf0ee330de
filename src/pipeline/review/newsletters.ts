// The user's newsletters, counted from the folders as they are now. Nothing of them is stored.

import { decide } from "../../engine/decision/decide";
import { groupBy } from "../../engine/group-by";
import { correctionTopic } from "../../engine/kinds/corrections";
import { glanceAt } from "../../engine/kinds/glance";
import type { Message } from "../../engine/mail/message-ref";
import { mailboxOf } from "../../engine/senders/mailbox";
import { carriedOf, soleSender } from "../../engine/senders/sender-lists";
import { isConfirmed, isWantedMail, unsubscribeWayOf } from "../../engine/senders/unsubscribing";
import { DAY_MS } from "../../engine/time";
import type { Analysis } from "../../engine/tokens/analysis";
import { loadFolderMap } from "../common/folder-map";
import { newestMailIn } from "../common/list-mail";
import { analysesOf, readInBatches } from "../common/read-messages";
import { analyseOptions, decisionContextFor } from "../filtering/decision-context";
import { subjectAsWritten } from "../filtering/history-rows";
import type { Pipeline } from "../pipeline";
import type { Newsletter } from "./results";
import { newsletterKeyOf } from "./unsubscribe";

const DAYS = 90;
const MOST_LISTED_A_FOLDER = 3000;
const MOST_LISTED = 15_000;
/** The newest message of each is read, those who wrote most first. */
const MOST_SENDERS = 300;

/** Those with the most unread mail first. */
export async function newsletters(pipeline: Pipeline): Promise<Newsletter[]> {
  const { ownAddresses } = await loadFolderMap(pipeline);
  const bySender = groupBy(await receivedMail(pipeline), ({ sender }) => mailboxOf(sender).address);
  const senders = [...bySender]
    .flatMap(([address, mail]) => (ownAddresses.has(address) ? [] : { message: likeliestIssue(mail), mail }))
    .sort((a, b) => b.mail.length - a.mail.length)
    .slice(0, MOST_SENDERS);
  const found: { message: Message; mail: Message[]; analysis: Analysis }[] = [];
  for await (const batch of readInBatches(pipeline, senders, analyseOptions(pipeline.records), {
    batchSize: MOST_SENDERS,
  }))
    for (const read of batch)
      if (read.analysis && (read.analysis.facts.unsubscribe || read.analysis.kind === "newsletter"))
        found.push(read);
  const context = await decisionContextFor(pipeline, analysesOf(found));
  const wanted = found
    .map((each) => ({ ...each, decision: decide(each.analysis, context) }))
    .filter(({ decision }) => isWantedMail(decision) || decision.reason.kind === "notReady");

  return Array.from(
    groupBy(wanted, ({ analysis }) => newsletterKeyOf(analysis.facts)),
    ([key, writers]): Newsletter => {
      const [{ message, analysis, decision }] = writers as [(typeof writers)[number]];
      const mail = writers.flatMap((each) => each.mail);
      return {
        key,
        sender: writers.length > 1 ? analysis.facts.headers.listId : message.sender,
        messageId: message.id,
        subject: subjectAsWritten(message, analysis),
        came: mail.length,
        read: mail.filter(({ read }) => read).length,
        bucketId: decision.bucketId,
        isSortable: correctionTopic(analysis) !== null,
        blockable:
          writers.length > 1 ||
          analysis.kindReason === "discussion" ||
          carriedOf(analysis.facts, pipeline.records.lessons.senders)
            ? null
            : soleSender(analysis.facts),
        way:
          isConfirmed(analysis.facts) && isWantedMail(decision)
            ? unsubscribeWayOf(analysis.facts.unsubscribe)
            : null,
      };
    },
  ).sort((a, b) => b.came - b.read - (a.came - a.read) || b.came - a.came);
}

/** A shop's newest message may be a receipt or a code. */
function likeliestIssue(mail: readonly Message[]): Message {
  const isIssue = ({ sender, subject }: Message): boolean => {
    const { stays, topic } = glanceAt({ ...mailboxOf(sender), subject });
    return !stays && (topic === "offer" || topic === "other");
  };
  return mail.find(isIssue) ?? (mail[0] as Message);
}

/** Newest first. Deleted mail came too. On Gmail one message lies in several folders. */
async function receivedMail(pipeline: Pipeline): Promise<Message[]> {
  const folders = await loadFolderMap(pipeline);
  const since = pipeline.clock.now() - DAYS * DAY_MS;
  const mail = new Map<number, Message>();
  for (const { id } of new Set([...folders.watched, ...folders.all])) {
    const isReceived = folders.isFilterable(id) || (folders.isIn(id, "trash") && !folders.isJunk(id));
    if (!isReceived || !folders.isEnabled(id) || mail.size >= MOST_LISTED) continue;
    // One folder that cannot be listed must not hide the others.
    const listed = await newestMailIn(pipeline, id)
      .then((each) => each.take(MOST_LISTED_A_FOLDER, since))
      .catch(() => []);
    for (const message of listed)
      if (!message.junk && !mail.has(message.fingerprint)) mail.set(message.fingerprint, message);
  }
  return [...mail.values()].sort((a, b) => b.time - a.time);
}
