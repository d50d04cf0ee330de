// Block…: what could be blocked of a message's sender, what that would cost, and doing it.

import browser from "webextension-polyfill";
import { ChaffError } from "../../engine/chaff-error";
import { decide } from "../../engine/decision/decide";
import {
  addressToUnallow,
  type Blockable,
  blockChoicesFor,
  covers,
} from "../../engine/senders/block-choices";
import { carriedOf, patternsOf, soleSender } from "../../engine/senders/sender-lists";
import { toListPattern } from "../../engine/senders/wide-patterns";
import type { Store } from "../../store/store";
import type { Message } from "../../thunderbird/messages/message";
import { openDialog } from "../../thunderbird/window/opening";
import { subjectAsWritten } from "../actions/history-rows";
import { actionOf, alsoDone, recordAction } from "../actions/last-action";
import type { BlockOffer, Calls, Failure, Outcome } from "../api";
import { loadFolderMap } from "../folder-map";
import { decisionContextFor } from "../new-mail/decision-context";
import { filterMessages } from "../new-mail/filter";
import { analysesOf, readAll, readOne } from "../reading/read-messages";
import { report } from "../runtime/failures";
import { runInOrder } from "../runtime/tasks";
import { settleAfterListing } from "../settling/settle";
import { addToUndo, type Changes } from "../settling/undo-record";
import { editListsUndoably } from "../teaching/senders";
import { goodSenders, inboxMail } from "./reach";

const DIALOG = { page: "ui/block/block.html", width: 560, height: 520 };
const CLEARED_AT_ONCE = 100;

export function openBlockDialog({ id }: Message): Promise<void> {
  return openDialog(browser.runtime.getURL(`${DIALOG.page}?message=${id}`), DIALOG.width, DIALOG.height);
}

export async function blockOffer(store: Store, message: Message): Promise<BlockOffer> {
  const analysis = await readOne(store, message);
  const { facts } = analysis;
  const book = store.lessons.senders;
  const carrier = carriedOf(facts, book) && soleSender(facts);
  const [{ ownAddresses }, isListed, good, inbox] = await Promise.all([
    loadFolderMap(store),
    store.lists.lookUp(patternsOf(facts)),
    goodSenders(store, analysis.identity),
    inboxMail(store, carrier),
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
export async function block(store: Store, wish: Parameters<Calls["block"]>[0]): Promise<Outcome> {
  const pattern = toListPattern(wish.pattern);
  if (!pattern) throw new ChaffError("invalidAddress", wish.pattern);
  const covered = wish.clearInbox ? coveredBy(pattern, await inboxMail(store, wish.carrier ?? null)) : [];
  return runInOrder(async () => {
    const time = Date.now();
    const unallowed = wish.address && wish.address !== pattern ? [wish.address] : [];
    const entry = { list: "deny", pattern, origin: "manual", time } as const;
    let isNews = await editListsUndoably(store, 1, time, [
      ...unallowed.map((each) => ({ list: "allow", pattern: each, entry: null }) as const),
      { list: "deny", pattern, entry },
    ]);
    const lists = [{ list: entry.list, pattern, before: entry, repeats: time }];
    const failures: Failure[] = [];
    for (let start = 0; start < covered.length; start += CLEARED_AT_ONCE) {
      const { undo, moved } = await clear(store, covered.slice(start, start + CLEARED_AT_ONCE), failures);
      const also = { moved, cleared: 0, offered: 0 };
      if (isNews) await addToUndo(store, time, undo, also);
      // The sender was blocked already, so the moves are all that there is to undo.
      else isNews = await recordAction(store, actionOf("list", 1, { ...undo, time, also, lists }));
    }
    if (!isNews) return { done: 1, failures };
    if (wish.clearInbox) await settleAfterListing(store, time);
    return { done: 1, failures, ...(await alsoDone(store, time)) };
  });
}

function coveredBy(pattern: string, mail: readonly [Blockable, Message[]][]): Message[] {
  return mail.flatMap(([sender, own]) => (covers(pattern, sender) ? own : []));
}

/** Read mail goes too. What the user called good, or a more exact entry allows, stays. */
async function clear(
  store: Store,
  messages: readonly Message[],
  failures: Failure[],
): Promise<{ undo: Changes; moved: number }> {
  const reads = await readAll(store, messages);
  const context = await decisionContextFor(store, analysesOf(reads));
  const due = reads.filter(({ analysis, failure }) => {
    report(failures, failure);
    return analysis && decide(analysis, context).verdict === "junk";
  });
  const filtered = await filterMessages(store, due, { approve: () => true });
  for (const failure of filtered.failures) report(failures, failure);
  const moved = filtered.failures.filter((failure) => failure === null).length;
  return { undo: filtered.undo, moved };
}
