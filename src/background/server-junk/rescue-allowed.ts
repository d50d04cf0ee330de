// The one case in which Chaff takes mail out of a junk folder unasked, and only if the user has opted in.

import type { Decision } from "../../engine/decision/decide";
import { patternsOver, soleSender } from "../../engine/senders/sender-lists";
import type { Analysis } from "../../engine/tokens/analysis";
import type { Store } from "../../store/store";
import { locate } from "../../thunderbird/messages/locate";
import type { Message } from "../../thunderbird/messages/message";
import { applyChanges, placeAfter } from "../actions/apply-plan";
import { newRow } from "../actions/history-rows";
import { Planner } from "../actions/plan";
import { loadFolderMap } from "../folder-map";
import { broadcastChange } from "../runtime/changes";

export interface Rated {
  message: Message;
  analysis: Analysis;
  decision: Decision;
}

/** Mail that has been read may have been put there by the user, on another device. */
export function mayRescue({ settings }: Store, { message, analysis, decision: { reason } }: Rated): boolean {
  const isAllowed = reason.kind === "list" && reason.list === "allow";
  return settings.rescueAllowed && isAllowed && isAuthenticated(analysis, reason.pattern) && !message.read;
}

/** Moves the message to its inbox and says whether that worked. It teaches nothing. Call in turn. */
export async function rescue(store: Store, { message: listed, analysis, decision }: Rated): Promise<boolean> {
  const [[message], [rows], folders] = await Promise.all([
    locate([listed]),
    store.history.byIdentity([analysis.identity]),
    loadFolderMap(store),
  ]);
  if (!message || rows?.length) return false;
  const act = { message, change: new Planner(store, folders).asGood(message, undefined).change };
  const inbox = folders.find(act.change.moveTo ?? "");
  if (!inbox || !(await applyChanges(store, [act]))[0]?.moved) return false;

  const row = newRow(message, analysis.identity, { ...decision, bucketId: null });
  const done = { movedTo: inbox.name, place: placeAfter(act, true), originFolderId: inbox.id };
  await store.database.atomically(() => store.history.put([{ ...row, ...done, deeds: ["moved"] }]));
  broadcastChange("history");
  return true;
}

/** Authentication vouches for From alone, and the allow-list also matches the return address. */
function isAuthenticated({ facts }: Analysis, pattern: string): boolean {
  const sender = soleSender(facts);
  return (
    facts.authentication.sender === "passed" && sender !== null && patternsOver(sender).includes(pattern)
  );
}
