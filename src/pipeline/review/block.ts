// Block…: what could be blocked of a message's sender, what that would cost, and doing it.

import { ChaffError, type Failure } from "../../engine/chaff-error";
import { decide } from "../../engine/decision/decide";
import { CATEGORY } from "../../engine/decision/verdict";
import { groupBy } from "../../engine/group-by";
import type { Message } from "../../engine/mail/message-ref";
import {
  addressToUnallow,
  type Blockable,
  blockChoicesFor,
  covers,
} from "../../engine/senders/block-choices";
import { mailboxOf } from "../../engine/senders/mailbox";
import { senderInFrom } from "../../engine/senders/sender";
import { carriedOf, patternsOf, soleSender } from "../../engine/senders/sender-lists";
import { toListPattern } from "../../engine/senders/wide-patterns";
import { report } from "../common/failures";
import { loadFolderMap } from "../common/folder-map";
import { newestMailIn } from "../common/list-mail";
import { analysesOf, readAll, readOne } from "../common/read-messages";
import { inTurn } from "../common/tasks";
import { decisionContextFor } from "../filtering/decision-context";
import { filterMessages } from "../filtering/filter";
import { followUpListing } from "../filtering/follow-up";
import { subjectAsWritten } from "../filtering/history-rows";
import { actionOf, addToUndo, alsoDone, type Changes, recordAction } from "../learning/last-action";
import { editListsUndoably } from "../learning/list-edits";
import type { InTurn, Pipeline } from "../pipeline";
import type { Records } from "../records";
import type { Outcome } from "../results";
import type { BlockOffer, BlockWish } from "./results";

const CLEARED_AT_ONCE = 100;

const MOST_ROWS = 5000;
/** Listing takes about a millisecond a message, and the user waits for it. */
const MOST_LISTED_AN_INBOX = 3000;
const MOST_READ = 200;

export async function blockOffer(pipeline: Pipeline, message: Message): Promise<BlockOffer> {
  const { records } = pipeline;
  const analysis = await readOne(pipeline, message);
  const { facts } = analysis;
  const book = records.lessons.senders;
  const carrier = carriedOf(facts, book) && soleSender(facts);
  const [{ ownAddresses }, isListed, good] = await Promise.all([
    loadFolderMap(pipeline),
    records.lists.lookUp(patternsOf(facts)),
    goodSenders(records, analysis.identity),
  ]);
  const choices = blockChoicesFor(facts, isListed, ownAddresses, book).map((choice) => ({
    ...choice,
    goodHit: good.reduce((sum, each) => sum + (covers(choice.pattern, each) ? each.count : 0), 0),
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

/** For each pattern. It is no part of the offer, since listing a large inbox takes seconds. */
export async function countInInbox(
  pipeline: Pipeline,
  { patterns, carrier }: { patterns: string[]; carrier: string | null },
): Promise<number[]> {
  const inbox = await inboxMail(pipeline, carrier);
  return patterns.map((pattern) => coveredBy(pattern, inbox).length);
}

/** One Undo takes back the entry and the moves. Nothing is learned: the user may block mail that is no junk. */
export async function block(pipeline: Pipeline, wish: BlockWish): Promise<Outcome> {
  const { records, clock } = pipeline;
  const pattern = toListPattern(wish.pattern);
  if (!pattern) throw new ChaffError("invalidAddress", wish.pattern);
  const covered = wish.clearInbox ? coveredBy(pattern, await inboxMail(pipeline, wish.carrier ?? null)) : [];
  return inTurn(pipeline, async (turn) => {
    const time = clock.now();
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
      else isNews = await recordAction(records, actionOf(clock, "list", 1, { ...undo, time, also, lists }));
    }
    if (!isNews) return { done: 1, failures };
    if (wish.clearInbox) await followUpListing(turn, time);
    return { done: 1, failures, ...(await alsoDone(records, time)) };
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

/** Of the mail that was learned as good or passed as such, apart from the message in question. */
async function goodSenders(records: Records, except: string): Promise<(Blockable & { count: number })[]> {
  const senders = new Map<string, Blockable & { count: number }>();
  const met = new Set([except]);
  const add = (identity: string, { address, name, writer }: Blockable): void => {
    if (met.has(identity)) return;
    met.add(identity);
    const key = `${address} ${name} ${writer?.address}`;
    senders.set(key, { address, name, writer, count: (senders.get(key)?.count ?? 0) + 1 });
  };
  await records.lessons.forEach(({ model, category, identity, sender }) => {
    if (model !== "junk") return;
    if (category === CATEGORY.junk) met.add(identity);
    else if (sender) add(identity, sender);
  });
  for (const { identity, sender } of await records.history.latest("good", MOST_ROWS))
    add(identity, mailboxOf(sender));
  return [...senders.values()];
}

/** The newest mail of the folders that Chaff filters, by sender. Who wrote the mail of `carrier` takes reading it. */
async function inboxMail(pipeline: Pipeline, carrier: string | null): Promise<[Blockable, Message[]][]> {
  const { watched } = await loadFolderMap(pipeline);
  const listings = watched.map(async ({ id }) =>
    (await newestMailIn(pipeline, id)).take(MOST_LISTED_AN_INBOX, -Infinity),
  );
  const bySender = Array.from(
    groupBy((await Promise.all(listings)).flat(), ({ sender }) => sender),
    ([sender, mail]): [Blockable, Message[]] => [mailboxOf(sender), mail],
  );
  const carried = bySender
    .flatMap(([{ address }, mail]) => (address === carrier ? mail : []))
    .sort((a, b) => b.time - a.time);
  const reads = carried.length > 0 ? await readAll(pipeline, carried.slice(0, MOST_READ)) : [];
  const senders = new Map(
    reads.map(({ message, analysis }) => [message.id, analysis && senderInFrom(analysis.facts)]),
  );
  return [
    ...bySender.filter(([{ address }]) => address !== carrier),
    ...carried.map((each): [Blockable, Message[]] => [
      senders.get(each.id) ?? mailboxOf(each.sender),
      [each],
    ]),
  ];
}
