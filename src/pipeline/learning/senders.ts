// Puts the senders of messages on the lists, or takes them off, when the user asks for it.

import type { Failure } from "../../engine/chaff-error";
import type { Message } from "../../engine/mail/message-ref";
import type { ListEdit } from "../../engine/senders/list-editing";
import { domainPattern, type ListName, toPattern } from "../../engine/senders/list-entry";
import { senderToList } from "../../engine/senders/sender-lists";
import { report } from "../common/failures";
import { readAll } from "../common/read-messages";
import { steppingAside } from "../common/tasks";
import { settleAfterListing } from "../filtering/settle";
import type { InTurn, Pipeline } from "../pipeline";
import type { Outcome } from "../results";
import { actionOf, alsoDone, recordAction } from "./last-action";

/** A null list takes the senders off both. */
export async function listSenders(
  pipeline: InTurn,
  messages: readonly Message[],
  chosen: ListName | null,
  scope: "address" | "domain",
): Promise<Outcome> {
  const failures: Failure[] = [];
  const patterns = new Set<string>();
  for (const { message, analysis, failure } of await steppingAside(pipeline, readAll(pipeline, messages))) {
    const sender =
      analysis && toPattern(senderToList(analysis.facts, pipeline.records.lessons.senders) ?? "");
    if (sender) patterns.add(scope === "domain" ? domainPattern(sender) : sender);
    else report(failures, failure ?? { code: "invalidAddress", detail: message.sender });
  }
  if (patterns.size === 0) return { done: 0, failures };

  const time = pipeline.clock.now();
  const edits = [...patterns].flatMap((pattern): ListEdit[] =>
    chosen
      ? [{ list: chosen, pattern, entry: { list: chosen, pattern, origin: "manual", time } }]
      : (["allow", "deny"] as const).map((list) => ({ list, pattern, entry: null })),
  );
  const isNews = await editListsUndoably(pipeline, patterns.size, time, edits);
  if (isNews) await settleAfterListing(pipeline, time);
  return { done: patterns.size, failures, ...(await alsoDone(pipeline.records, time)) };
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
