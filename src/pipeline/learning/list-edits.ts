// Changes to the allow-list and the deny-list that the user asks for.

import type { Failure } from "../../engine/chaff-error";
import type { Message } from "../../engine/mail/message-ref";
import {
  hasEffect,
  type ListChange,
  type ListEdit,
  listEdits,
  movedPatterns,
} from "../../engine/senders/list-editing";
import { domainPattern, type ListName, toPattern } from "../../engine/senders/list-entry";
import { senderToList } from "../../engine/senders/sender-lists";
import { readAddressFile, readAddressList } from "../../formats/address-lists/address-list";
import { report } from "../common/failures";
import { readAll } from "../common/read-messages";
import { inTurn, steppingAside } from "../common/tasks";
import { followUpListing } from "../filtering/follow-up";
import type { InTurn, Pipeline } from "../pipeline";
import type { ListAddition, Outcome } from "../results";
import { actionOf, alsoDone, recordAction } from "./last-action";

/** Each status reads the last action, which must therefore stay small. */
const MOST_UNDONE = 1000;

export async function addToList(
  pipeline: Pipeline,
  { list, input }: { list: ListName; input: string | File },
): Promise<ListAddition> {
  const typed = typeof input === "string";
  const { patterns, notUnderstood } = typed
    ? readAddressList(input, list)
    : await readAddressFile(input, list);
  const [origin, time] = [typed ? "manual" : "import", pipeline.clock.now()] as const;
  const edits = listEdits(list, patterns, origin, time);
  const changes = await undoably(pipeline, time, () => pipeline.records.lists.edit(edits));
  const moved = movedPatterns(changes).length;
  const added = changes.filter(({ before }) => !before).length;
  const followUp = added + moved > 0 ? await inTurn(pipeline, (turn) => followUpListing(turn, time)) : {};
  return {
    added,
    present: patterns.length - added - moved,
    ...(moved > 0 && { moved }),
    ...followUp,
    notUnderstood,
  };
}

export async function removeFromList(
  pipeline: Pipeline,
  { list, patterns }: { list: ListName; patterns: string[] },
): Promise<void> {
  const time = pipeline.clock.now();
  await undoably(pipeline, time, () => pipeline.records.lists.edit(listEdits(list, patterns, null, time)));
}

async function undoably(
  { records, clock, notify }: Pipeline,
  time: number,
  edit: () => Promise<ListChange[]>,
): Promise<ListChange[]> {
  const changes = await records.atomically(async () => {
    const lists = await edit();
    const count = new Set(lists.map(({ pattern }) => pattern)).size;
    if (count <= MOST_UNDONE) await recordAction(records, actionOf(clock, "list", count, { time, lists }));
    else if (lists.some(hasEffect)) await records.deleteMeta("lastAction");
    return lists;
  });
  notify.changed("lists");
  return changes;
}

/** A null list takes the senders off both. */
export async function listSenders(
  pipeline: InTurn,
  messages: readonly Message[],
  chosen: ListName | null,
  scope: "address" | "domain",
): Promise<Outcome> {
  const { records, clock } = pipeline;
  const failures: Failure[] = [];
  const patterns = new Set<string>();
  for (const { message, analysis, failure } of await steppingAside(pipeline, readAll(pipeline, messages))) {
    const sender = analysis && toPattern(senderToList(analysis.facts, records.lessons.senders) ?? "");
    if (sender) patterns.add(scope === "domain" ? domainPattern(sender) : sender);
    else report(failures, failure ?? { code: "invalidAddress", detail: message.sender });
  }
  if (patterns.size === 0) return { done: 0, failures };

  const time = clock.now();
  const edits = chosen
    ? listEdits(chosen, [...patterns], "manual", time)
    : (["allow", "deny"] as const).flatMap((list) => listEdits(list, [...patterns], null, time));
  const isNews = await editListsUndoably(pipeline, patterns.size, time, edits);
  if (isNews) await followUpListing(pipeline, time);
  return { done: patterns.size, failures, ...(await alsoDone(records, time)) };
}

/** `count` is how many senders the edits are about. The last edit names the action. False if nothing changed. */
export async function editListsUndoably(
  { records, clock, notify }: Pipeline,
  count: number,
  time: number,
  edits: readonly ListEdit[],
): Promise<boolean> {
  const isNews = await records.atomically(async () =>
    recordAction(records, actionOf(clock, "list", count, { time, lists: await records.lists.edit(edits) })),
  );
  notify.changed("lists");
  return isNews;
}
