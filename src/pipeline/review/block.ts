// Block…: what could be blocked of a message's sender, what that would cost, and doing it.

import { ChaffError, type Failure } from "../../engine/chaff-error";
import { decide } from "../../engine/decision/decide";
import type { Message } from "../../engine/mail/message-ref";
import {
  addressToUnallow,
  type Blockable,
  blockChoicesFor,
  covers,
} from "../../engine/senders/block-choices";
import { carriedOf, patternsOf, soleSender } from "../../engine/senders/sender-lists";
import { toListPattern } from "../../engine/senders/wide-patterns";
import { report } from "../common/failures";
import { loadFolderMap } from "../common/folder-map";
import { analysesOf, readAll, readOne } from "../common/read-messages";
import { inTurn } from "../common/tasks";
import { decisionContextFor } from "../filtering/decision-context";
import { filterMessages } from "../filtering/filter";
import { subjectAsWritten } from "../filtering/history-rows";
import { settleAfterListing } from "../filtering/settle";
import { actionOf, alsoDone, recordAction } from "../learning/last-action";
import { editListsUndoably } from "../learning/senders";
import { addToUndo, type Changes } from "../learning/undo-record";
import type { InTurn, Pipeline } from "../pipeline";
import type { Outcome } from "../results";
import { goodSenders, inboxMail } from "./reach";
import type { BlockOffer, BlockWish } from "./results";

const CLEARED_AT_ONCE = 100;

export async function blockOffer(pipeline: Pipeline, message: Message): Promise<BlockOffer> {
  const { records } = pipeline;
  const analysis = await readOne(pipeline, message);
  const { facts } = analysis;
  const book = records.lessons.senders;
  const carrier = carriedOf(facts, book) && soleSender(facts);
  const [{ ownAddresses }, isListed, good, inbox] = await Promise.all([
    loadFolderMap(pipeline),
    records.lists.lookUp(patternsOf(facts)),
    goodSenders(records, analysis.identity),
    inboxMail(pipeline, carrier),
  ]);
  const choices = blockChoicesFor(facts, isListed, ownAddresses, book).map((choice) => ({
    ...choice,
    goodHit: good.reduce((sum, each) => sum + (covers(choice.pattern, each) ? each.count : 0), 0),
    inInbox: coveredBy(choice.pattern, inbox).length,
  }));
  return {
    sender: message.sender,
    subject: subjectAsWritten(message, analysis),
    address: addressToUnallow(facts, book),
    carrier,
    goodMail: good.reduce((sum, { count }) => sum + count, 0),
    choices,
  };
}

/** One Undo takes back the entry and the moves. Nothing is learned: the user may block mail that is no junk. */
export async function block(pipeline: Pipeline, wish: BlockWish): Promise<Outcome> {
  const pattern = toListPattern(wish.pattern);
  if (!pattern) throw new ChaffError("invalidAddress", wish.pattern);
  const covered = wish.clearInbox ? coveredBy(pattern, await inboxMail(pipeline, wish.carrier ?? null)) : [];
  return inTurn(pipeline, async (turn) => {
    const time = turn.clock.now();
    const unallowed = wish.address && wish.address !== pattern ? [wish.address] : [];
    const entry = { list: "deny", pattern, origin: "manual", time } as const;
    let isNews = await editListsUndoably(turn, 1, time, [
      ...unallowed.map((each) => ({ list: "allow", pattern: each, entry: null }) as const),
      { list: "deny", pattern, entry },
    ]);
    const lists = [{ list: entry.list, pattern, before: entry, repeats: time }];
    const failures: Failure[] = [];
    for (let start = 0; start < covered.length; start += CLEARED_AT_ONCE) {
      const { undo, moved } = await clear(turn, covered.slice(start, start + CLEARED_AT_ONCE), failures);
      const also = { moved, cleared: 0, offered: 0 };
      if (isNews) await addToUndo(turn, time, undo, also);
      // The sender was blocked already, so the moves are all that there is to undo.
      else
        isNews = await recordAction(
          turn.records,
          actionOf(turn.clock, "list", 1, { ...undo, time, also, lists }),
        );
    }
    if (!isNews) return { done: 1, failures };
    if (wish.clearInbox) await settleAfterListing(turn, time);
    return { done: 1, failures, ...(await alsoDone(turn.records, time)) };
  });
}

function coveredBy(pattern: string, mail: readonly [Blockable, Message[]][]): Message[] {
  return mail.flatMap(([sender, own]) => (covers(pattern, sender) ? own : []));
}

/** Read mail goes too. What the user called good, or a more exact entry allows, stays. */
async function clear(
  pipeline: InTurn,
  messages: readonly Message[],
  failures: Failure[],
): Promise<{ undo: Changes; moved: number }> {
  const reads = await readAll(pipeline, messages);
  const context = await decisionContextFor(pipeline, analysesOf(reads));
  const due = reads.filter(({ analysis, failure }) => {
    report(failures, failure);
    return analysis && decide(analysis, context).verdict === "junk";
  });
  const filtered = await filterMessages(pipeline, due, { approve: () => true });
  for (const failure of filtered.failures) report(failures, failure);
  const moved = filtered.failures.filter((failure) => failure === null).length;
  return { undo: filtered.undo, moved };
}
