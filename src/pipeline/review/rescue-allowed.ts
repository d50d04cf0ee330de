// The one case in which Chaff takes mail out of a junk folder unasked, and only if the user has opted in.

import type { Decision } from "../../engine/decision/decide";
import type { Message } from "../../engine/mail/message-ref";
import { patternsOver, soleSender } from "../../engine/senders/sender-lists";
import type { Analysis } from "../../engine/tokens/analysis";
import { loadFolderMap } from "../common/folder-map";
import { applyChanges, placeAfter } from "../filtering/apply-plan";
import { newRow } from "../filtering/history-rows";
import { Planner } from "../filtering/plan";
import type { InTurn } from "../pipeline";
import type { Records } from "../records";

export interface Rated {
  message: Message;
  analysis: Analysis;
  decision: Decision;
}

/** Mail that has been read may have been put there by the user, on another device. */
export function mayRescue(
  { settings }: Records,
  { message, analysis, decision: { reason } }: Rated,
): boolean {
  const isAllowed = reason.kind === "list" && reason.list === "allow";
  return settings.rescueAllowed && isAllowed && isAuthenticated(analysis, reason.pattern) && !message.read;
}

/** Moves the message to its inbox and says whether that worked. It teaches nothing. */
export async function rescue(
  pipeline: InTurn,
  { message: listed, analysis, decision }: Rated,
): Promise<boolean> {
  const { mail, records, clock, notify } = pipeline;
  const [[message], [rows], folders] = await Promise.all([
    mail.locate([listed]),
    records.history.byIdentity([analysis.identity]),
    loadFolderMap(pipeline),
  ]);
  if (!message || rows?.length) return false;
  const act = { message, change: new Planner(records, folders).asGood(message, undefined).change };
  const inbox = folders.find(act.change.moveTo ?? "");
  if (!inbox || !(await applyChanges(pipeline, [act]))[0]?.moved) return false;

  const row = newRow(clock, message, analysis.identity, { ...decision, bucketId: null });
  const done = { movedTo: inbox.name, place: placeAfter(act, true), originFolderId: inbox.id };
  await records.atomically(() => records.history.put([{ ...row, ...done, deeds: ["moved"] }]));
  notify.changed("history");
  return true;
}

/** Authentication vouches for From alone, and the allow-list also matches the return address. */
function isAuthenticated({ facts }: Analysis, pattern: string): boolean {
  const sender = soleSender(facts);
  return (
    facts.authentication.sender === "passed" && sender !== null && patternsOver(sender).includes(pattern)
  );
}
