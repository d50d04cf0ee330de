// Answers the script in a message, which is trusted with nothing beyond that message.
import * as v from "valibot";
import { ChaffError } from "../../engine/chaff-error";
import { type Decision, decide, wasJudged } from "../../engine/decision/decide";
import type { Label } from "../../engine/decision/verdict";
import type { Message } from "../../engine/mail/message-ref";
import { loadFolderMap } from "../../pipeline/common/folder-map";
import { Mutex } from "../../pipeline/common/mutex";
import { readAll } from "../../pipeline/common/read-messages";
import { inTurn } from "../../pipeline/common/tasks";
import { decisionContextFor } from "../../pipeline/filtering/decision-context";
import { standingDecision } from "../../pipeline/filtering/standing";
import { teach } from "../../pipeline/learning/teach";
import { undoLastAction } from "../../pipeline/learning/undo";
import { NO_FOLDER } from "../../pipeline/mail-host";
import type { InTurn } from "../../pipeline/pipeline";
import type { Store } from "../../store/store";
import { getSession, setSession } from "../../thunderbird/session";
import {
  messageShownIn,
  openMessagePanel,
  setMessageScript,
  tellMessageScripts,
} from "../../thunderbird/window/message-scripts";
import type { BarRequest, BarState, BarVerdict, Changed, FollowUp, Outcome } from "../api";
import type { AddOn } from "../runtime/add-on";
import { openBlockDialog, openOptions } from "./open-pages";

interface Tab {
  id: number;
  windowId: number | undefined;
}

interface LastAnswer {
  label: Label;
  fingerprint: number;
  also?: FollowUp;
  /** Other mail has followed it, which every bar tells, wherever the answer was given. */
  hasFreshFollowUp: boolean;
}

const SCRIPT = "message-bar.js";
const UNDO_OFFERED_MS = 15_000;

const refreshes = new Mutex();

export const barRequestSchema: v.GenericSchema<unknown, BarRequest> = v.variant("bar", [
  v.strictObject({ bar: v.picklist(["show", "undo", "explain"]) }),
  v.strictObject({ bar: v.picklist(["junk", "good", "block"]), messageId: v.number() }),
]);

/** Starts or stops the bar as the setting says, and lets the open ones catch up. */
export async function refreshBars({ settings }: Store, changed: Changed["changed"]): Promise<void> {
  if (changed.every((topic) => topic === "status" || topic === "history")) return;
  await refreshes.run(async () => {
    await tellMessageScripts({ changed } satisfies Changed);
    await setMessageScript(settings.showBar ? SCRIPT : null);
  });
}

/** Gives the bar's state for `show`, and null for the rest, whose effects are announced. */
export async function answerBar(pipeline: AddOn, tab: Tab, request: BarRequest): Promise<BarState | null> {
  const message = pipeline.records.settings.showBar ? await messageShownIn(tab.id) : null;
  if (request.bar === "show") {
    if (!message) return null;
    const [verdict, undo] = await Promise.all([
      barVerdict(pipeline, message),
      undoable(pipeline.records, tab, message),
    ]);
    return { messageId: message.id, verdict, undo };
  }
  if (!message || ("messageId" in request && request.messageId !== message.id))
    throw new ChaffError("messageMissing");

  const { bar } = request;
  if (bar === "junk" || bar === "good") await inTurn(pipeline, (turn) => answer(turn, tab, message, bar));
  else if (bar === "block") await openBlockDialog(message);
  else if (bar === "undo") await inTurn(pipeline, (turn) => undo(turn, tab, message));
  else if (!(await openMessagePanel(tab.windowId))) await openOptions(`reasons?message=${message.id}`);
  return null;
}

async function answer(pipeline: AddOn & InTurn, tab: Tab, message: Message, label: Label): Promise<void> {
  // Noted first, since the next message may be showing before the move has ended.
  await setSession("barAnswer", { tabId: tab.id, fingerprint: message.fingerprint, time: Date.now() });
  throwFailure(await teach(pipeline, [{ message, label }]));
}

async function undo(pipeline: AddOn & InTurn, tab: Tab, message: Message): Promise<void> {
  const last = await lastAnswer(pipeline.records);
  const clicked = await getSession("barAnswer");
  const own = [message.fingerprint, clicked?.tabId === tab.id && clicked.fingerprint];
  if (!last || !(own.includes(last.fingerprint) || last.hasFreshFollowUp))
    throw new ChaffError("nothingToUndo");
  throwFailure(await undoLastAction(pipeline));
}

async function undoable(records: Store, tab: Tab, message: Message): Promise<BarState["undo"]> {
  const [last, clicked] = await Promise.all([lastAnswer(records), getSession("barAnswer")]);
  if (!last) return null;
  const ofThisMessage = last.fingerprint === message.fingerprint;
  const justClicked =
    clicked?.tabId === tab.id &&
    clicked.fingerprint === last.fingerprint &&
    clicked.time > Date.now() - UNDO_OFFERED_MS;
  // Good mail is rid of its bar soon after.
  return justClicked || last.hasFreshFollowUp || (ofThisMessage && last.label === "junk")
    ? { label: last.label, ofThisMessage, ...(last.also && { also: last.also }) }
    : null;
}

/** The user's last action, if it was Junk or Not junk on a single message. */
async function lastAnswer(records: Store): Promise<LastAnswer | null> {
  const last = await records.getMeta("lastAction");
  const message = last?.count === 1 ? last.mail[0]?.message : undefined;
  if (!message || (last?.action !== "junk" && last?.action !== "good")) return null;
  const { action: label, also, time } = last;
  const hasFreshFollowUp = also !== undefined && time > Date.now() - UNDO_OFFERED_MS;
  return { label, fingerprint: message.fingerprint, also, hasFreshFollowUp };
}

function throwFailure({ failures: [failure] }: Outcome): void {
  if (failure) throw new ChaffError(failure.code, failure.detail);
}

/** Null for mail that needs no bar. */
async function barVerdict(pipeline: AddOn, message: Message): Promise<BarVerdict | null> {
  const folders = await loadFolderMap(pipeline);
  const { folderId } = message;
  const inJunk = folders.isJunk(folderId);
  const isReceived = inJunk || folders.isFilterable(folderId) || folders.isIn(folderId, "trash");
  if (folderId !== NO_FOLDER && !(isReceived && folders.isEnabled(folderId))) return null;

  const analysis = (await readAll(pipeline, [message]))[0]?.analysis;
  if (!analysis) return null;
  const [context, [rows = []]] = await Promise.all([
    decisionContextFor(pipeline, [analysis]),
    pipeline.records.history.byIdentity([analysis.identity]),
  ]);
  const decision = standingDecision(decide(analysis, context), rows);
  const isClosed = decision.verdict === "unsure" && rows.some(({ closed }) => closed);
  const kind = kindOf(isClosed ? { ...decision, verdict: "good" } : decision, inJunk && !isClosed);
  if (!kind) return null;

  const isKnownJunk = kind === "junk" && (inJunk || decision.reason.kind === "taught");
  return { kind, decision, offers: isKnownJunk ? ["good"] : ["good", "junk"] };
}

function kindOf({ verdict, reason, warnings = [] }: Decision, inJunk: boolean): BarVerdict["kind"] | null {
  if (!wasJudged(reason)) return warnings.length > 0 ? "warned" : null;
  if (verdict !== "good") return verdict;
  if (warnings.length > 0 || (reason.kind === "model" && reason.forgedAllow)) return "warned";
  if (reason.kind === "taught") return null;
  return inJunk ? "maybeGood" : null;
}
