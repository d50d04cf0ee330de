import { ChaffError, type Failure } from "../../engine/chaff-error";
import type { Message } from "../../engine/mail/message-ref";
import { report } from "../../pipeline/common/failures";
import { inTurn } from "../../pipeline/common/tasks";
import type { InTurn } from "../../pipeline/pipeline";
import { findMisfiled } from "../../pipeline/review/misfiled";
import { queuedMessages } from "../../pipeline/review/queued-mail";
import { getMessage } from "../../thunderbird/messages/queries";
import { displayedMessages, selectedMessages } from "../../thunderbird/window/selections";
import type { Outcome, Target } from "../api";
import type { AddOn } from "../runtime/add-on";

/** Null stands for a message that is no longer to be found. */
export async function messagesOf(pipeline: AddOn, target: Target): Promise<(Message | null)[]> {
  if (target === "selected") return selectedMessages();
  if (target === "displayed") return displayedMessages();
  if ("messageIds" in target) return Promise.all(target.messageIds.map(getMessage));
  if ("queued" in target) return queuedMessages(pipeline, target.queued);
  if ("misfiled" in target) return findMisfiled(pipeline, target.misfiled);
  const rows = await pipeline.records.history.get(target.historyIds);
  return pipeline.mail.locateAnywhere(rows.flatMap((row) => row?.place ?? []));
}

export async function firstMessageOf(pipeline: AddOn, target: Target): Promise<Message> {
  const [message] = await messagesOf(pipeline, target);
  if (!message) throw new ChaffError("messageMissing");
  return message;
}

export async function onTarget(
  pipeline: AddOn,
  target: Target,
  work: (turn: InTurn, messages: Message[]) => Promise<Outcome>,
): Promise<Outcome> {
  // The selection is what it was at the click. History rows are read in turn, when earlier moves are noted.
  const early = typeof target === "string" ? await messagesOf(pipeline, target) : null;
  return inTurn(pipeline, async (turn) => {
    const found = early ?? (await messagesOf(turn, target));
    if (found.length === 0) throw new ChaffError("nothingSelected");
    const outcome = await work(
      turn,
      found.filter((message) => message !== null),
    );
    const missing: Failure = { code: "messageMissing", detail: "" };
    if (found.includes(null)) report(outcome.failures, missing);
    return outcome;
  });
}
