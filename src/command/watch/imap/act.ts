// The only place that changes mail on the server. It sets keywords and moves, and never marks as read.
import type { ImapFlow } from "imapflow";
import { ChaffError, type Failure, failureOf } from "../../../engine/chaff-error";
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
  const moved = new Set(await (client.capabilities.has("MOVE") ? move : copyAndDelete)(client, uids, path));
  const unmoved = uids.filter((uid) => !moved.has(uid));
  const left = await stillThere(client, unmoved);
  for (const { message, change, result } of steps) {
    const detail = `the server did not take it into ${pathOf(change.moveTo ?? "")}`;
    result.moved = moved.has(uidOf(message.id));
    if (!result.moved)
      result.failure = left.includes(uidOf(message.id)) ? { code: "moveFailed", detail } : MISSING;
  }
}

/** Returns those that have moved. If another program has just taken one, Dovecot says OK and moves none. */
async function move(client: ImapFlow, uids: number[], path: string): Promise<number[]> {
  const reply = await client.messageMove(uids, path, BY_UID);
  const { uidMap } = reply || {};
  if (uidMap) return uids.filter((uid) => uidMap.has(uid));
  const left = await stillThere(client, uids);
  if (left.length === 0) return reply ? uids : [];
  return left.length < uids.length ? move(client, left, path) : [];
}

/** imapflow's own way would expunge all that any program has marked as deleted. */
async function copyAndDelete(client: ImapFlow, uids: number[], path: string): Promise<number[]> {
  const reply = await client.messageCopy(uids, path, BY_UID);
  if (!reply) return [];
  if (client.capabilities.has("UIDPLUS")) {
    const copied = uids.filter((uid) => reply.uidMap?.has(uid));
    return copied.length > 0 && (await client.messageDelete(copied, BY_UID)) ? copied : [];
  }
  // An OK proves a copy only if none had gone. They then stay, marked, until a mail program tidies up.
  const areCopied = (await stillThere(client, uids)).length === uids.length;
  return areCopied && (await client.messageFlagsAdd(uids, ["\\Deleted"], BY_UID)) ? uids : [];
}

async function stillThere(client: ImapFlow, uids: readonly number[]): Promise<number[]> {
  if (uids.length === 0) return [];
  await client.noop();
  const found = await client.search({ uid: uids.join() }, BY_UID);
  if (!found) throw new ChaffError("moveFailed", UNANSWERED.detail);
  return uids.filter((uid) => found.includes(uid));
}
