// Puts the senders of messages on the lists, or takes them off, when the user asks for it.

import type { Failure } from "../../engine/chaff-error";
import type { ListEdit } from "../../engine/senders/list-editing";
import { domainPattern, type ListName, toPattern } from "../../engine/senders/list-entry";
import { senderToList } from "../../engine/senders/sender-lists";
import type { Store } from "../../store/store";
import type { Message } from "../../thunderbird/messages/message";
import { actionOf, alsoDone, recordAction } from "../actions/last-action";
import type { Outcome } from "../api";
import { readAll } from "../reading/read-messages";
import { broadcastChange } from "../runtime/changes";
import { report } from "../runtime/failures";
import { steppingAside } from "../runtime/tasks";
import { settleAfterListing } from "../settling/settle";

/** A null list takes the senders off both. */
export async function listSenders(
  store: Store,
  messages: readonly Message[],
  chosen: ListName | null,
  scope: "address" | "domain",
): Promise<Outcome> {
  const failures: Failure[] = [];
  const patterns = new Set<string>();
  for (const { message, analysis, failure } of await steppingAside(readAll(store, messages))) {
    const sender = analysis && toPattern(senderToList(analysis.facts, store.lessons.senders) ?? "");
    if (sender) patterns.add(scope === "domain" ? domainPattern(sender) : sender);
    else report(failures, failure ?? { code: "invalidAddress", detail: message.sender });
  }
  if (patterns.size === 0) return { done: 0, failures };

  const time = Date.now();
  const edits = [...patterns].flatMap((pattern): ListEdit[] =>
    chosen
      ? [{ list: chosen, pattern, entry: { list: chosen, pattern, origin: "manual", time } }]
      : (["allow", "deny"] as const).map((list) => ({ list, pattern, entry: null })),
  );
  const isNews = await editListsUndoably(store, patterns.size, time, edits);
  if (isNews) await settleAfterListing(store, time);
  return { done: patterns.size, failures, ...(await alsoDone(store, time)) };
}

/** `count` is how many senders the edits are about. The last edit names the action. False if nothing changed. */
export async function editListsUndoably(
  store: Store,
  count: number,
  time: number,
  edits: readonly ListEdit[],
): Promise<boolean> {
  const isNews = await store.database.atomically(async () =>
    recordAction(store, actionOf("list", count, { time, lists: await store.lists.edit(edits) })),
  );
  broadcastChange("lists");
  return isNews;
}
