// What the bar says of a message.

import { type Decision, decide, wasJudged } from "../../engine/decision/decide";
import type { Message } from "../../engine/mail/message-ref";
import { loadFolderMap } from "../../pipeline/common/folder-map";
import { readAll } from "../../pipeline/common/read-messages";
import { decisionContextFor } from "../../pipeline/filtering/decision-context";
import { standingDecision } from "../../pipeline/filtering/standing";
import { NO_FOLDER } from "../../pipeline/mail-host";
import type { BarVerdict } from "../api-types/bar";
import type { AddOn } from "../runtime/add-on";

/** Null for mail that needs no bar. */
export async function barVerdict(pipeline: AddOn, message: Message): Promise<BarVerdict | null> {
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

  const isSettledJunk = kind === "junk" && (inJunk || decision.reason.kind === "taught");
  return { kind, decision, offers: isSettledJunk ? ["good"] : ["good", "junk"] };
}

function kindOf({ verdict, reason, warnings = [] }: Decision, inJunk: boolean): BarVerdict["kind"] | null {
  if (!wasJudged(reason)) return warnings.length > 0 ? "warned" : null;
  if (verdict !== "good") return verdict;
  if (warnings.length > 0 || (reason.kind === "model" && reason.forgedAllow)) return "warned";
  if (reason.kind === "taught") return null;
  return inJunk ? "maybeGood" : null;
}
