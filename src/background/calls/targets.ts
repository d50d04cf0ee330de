import { ChaffError, type Failure } from "../../engine/chaff-error";
import type { Store } from "../../store/store";
import { locateAnywhere } from "../../thunderbird/messages/locate";
import type { Message } from "../../thunderbird/messages/message";
import { getMessage } from "../../thunderbird/messages/queries";
import { displayedMessages, selectedMessages } from "../../thunderbird/window/selection";
import type { Outcome, Target } from "../api";
import { queuedMessages } from "../queue/queued-mail";
import { report } from "../runtime/failures";
import { runInOrder } from "../runtime/tasks";
import { listedMessage } from "../server-junk/maybe-not-junk";
import { findMisfiled } from "../training/misfiled";

/** Null stands for a message that is no longer to be found. */
export async function messagesOf(store: Store, target: Target): Promise<(Message | null)[]> {
  if (target === "selected") return selectedMessages();
  if (target === "displayed") return displayedMessages();
  if ("messageIds" in target) return Promise.all(target.messageIds.map(getMessage));
  if ("queued" in target) return queuedMessages(store, target.queued);
  if ("misfiled" in target) return findMisfiled(store, target.misfiled);
  if ("maybeNotJunk" in target)
    return Promise.all(target.maybeNotJunk.map((each) => listedMessage(store, each)));
  const rows = await store.history.get(target.historyIds);
  return locateAnywhere(rows.flatMap((row) => row?.place ?? []));
}

export async function firstMessageOf(store: Store, target: Target): Promise<Message> {
  const [message] = await messagesOf(store, target);
  if (!message) throw new ChaffError("messageMissing");
  return message;
}

export async function onTarget(
  store: Store,
  target: Target,
  work: (messages: Message[]) => Promise<Outcome>,
): Promise<Outcome> {
  // The selection is what it was at the click. History rows are read in turn, when earlier moves are noted.
  const early = typeof target === "string" ? await messagesOf(store, target) : null;
  return runInOrder(async () => {
    const found = early ?? (await messagesOf(store, target));
    if (found.length === 0) throw new ChaffError("nothingSelected");
    const outcome = await work(found.filter((message) => message !== null));
    const missing: Failure = { code: "messageMissing", detail: "" };
    if (found.includes(null)) report(outcome.failures, missing);
    return outcome;
  });
}
