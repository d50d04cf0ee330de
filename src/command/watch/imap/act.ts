// The only place that changes mail on the server. It sets keywords and moves, and never marks as read.
import type { ImapFlow } from "imapflow";
import { type Failure, failureOf } from "../../../engine/chaff-error";
import type { MailChange } from "../../../engine/mail/message-ref";
import { type Act, type ActResult, isOverdue, pathOf } from "../../../pipeline/mail-host";
import { Offline } from "./connection";
import { epochOf, JUNK_FLAGS, uidOf } from "./message";
import type { Opened, Server } from "./server";

export type Step = Act & { result: ActResult };

const BY_UID = { uid: true };
const MISSING: Failure = { code: "messageMissing", detail: "" };
/** The move may have been made, and only its reply lost. */
const UNANSWERED: Failure = { code: "moveFailed", detail: "timeout" };

/** For messages of one folder that get the same change. `onDone` runs before the server is asked anything else. */
export async function carryOut(server: Server, steps: readonly Step[], onDone: () => void): Promise<void> {
  const [{ message, change }] = steps as [Step];
  try {
    await server.inFolder(message.folderId, async (opened) => {
      const present = steps.filter((step) => epochOf(step.message.id) === opened.epoch);
      for (const { result } of steps) result.failure = MISSING;
      const uids = present.map((step) => uidOf(step.message.id));
      if (uids.length === 0) return;
      const marked = await mark(opened, uids, change);
      const failure: Failure | null = marked || change.moveTo ? null : { code: "markFailed", detail: "" };
      for (const { result } of present)
        Object.assign(result, { marked, failure: refusesKeywords(opened) ? null : failure });
      if (change.moveTo) await moveSteps(opened.client, present, server.pathOf(change.moveTo));
      onDone();
    });
  } catch (error) {
    const isOpen = change.moveTo && isOverdue(error) && !(error instanceof Offline);
    for (const { result } of steps) result.failure = isOpen ? UNANSWERED : failureOf(error, "moveFailed");
  }
}

/** Trying again would not help there. */
function refusesKeywords({ mailbox }: Opened): boolean {
  return mailbox.permanentFlags?.has("\\*") === false;
}

async function mark({ client }: Opened, uids: number[], change: MailChange): Promise<boolean> {
  const { junk, addTags = [], removeTags = [] } = change;
  const removed = [...removeTags, ...(junk === false ? JUNK_FLAGS : [])];
  const options = { ...BY_UID, silent: true };
  const areOff = removed.length === 0 || (await client.messageFlagsRemove(uids, removed, options));
  return (addTags.length === 0 || (await client.messageFlagsAdd(uids, addTags, options))) && areOff;
}

async function moveSteps(client: ImapFlow, steps: readonly Step[], path: string): Promise<void> {
  const uids = steps.map(({ message }) => uidOf(message.id));
  const moved = await move(client, uids, path);
  for (const { message, change, result } of steps) {
    result.moved = moved?.has(uidOf(message.id)) === true;
    const refused: Failure = {
      code: "moveFailed",
      detail: `the server did not take it into ${pathOf(change.moveTo ?? "")}`,
    };
    if (!result.moved) result.failure = moved ? MISSING : client.usable ? refused : UNANSWERED;
  }
}

/** Returns those that have left, or null if the server refused. */
async function move(client: ImapFlow, uids: number[], path: string): Promise<Set<number> | null> {
  // Without MOVE, imapflow's own way would expunge all that any program has marked as deleted.
  const hasMove = client.capabilities.has("MOVE");
  const reply = await (hasMove
    ? client.messageMove(uids, path, BY_UID)
    : client.messageCopy(uids, path, BY_UID));
  if (!reply) return null;
  const taken = reply.uidMap ? uids.filter((uid) => reply.uidMap?.has(uid)) : uids;
  if (hasMove || taken.length === 0) return new Set(taken);
  // Only UIDPLUS can expunge single messages. Without it they stay, marked, until a mail program tidies up.
  const isGone = client.capabilities.has("UIDPLUS")
    ? await client.messageDelete(taken, BY_UID)
    : await client.messageFlagsAdd(taken, ["\\Deleted"], BY_UID);
  return isGone ? new Set(taken) : null;
}
