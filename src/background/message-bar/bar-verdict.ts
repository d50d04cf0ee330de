// What the bar says of a message.
import { type Decision, decide, wasJudged } from "../../engine/decision/decide";
import type { Store } from "../../store/store";
import { type Message, NO_FOLDER } from "../../thunderbird/messages/message";
import type { BarVerdict } from "../api-types/bar";
import { loadFolderMap } from "../folder-map";
import { decisionContextFor } from "../new-mail/decision-context";
import { readAll } from "../reading/read-messages";
import { standingDecision } from "../settling/standing";

/** Null for mail that needs no bar. */
export async function barVerdict(store: Store, message: Message): Promise<BarVerdict | null> {
  const folders = await loadFolderMap(store);
  const { folderId } = message;
  const inJunk = folders.isJunk(folderId);
  const isReceived = inJunk || folders.isFilterable(folderId) || folders.isIn(folderId, "trash");
  if (folderId !== NO_FOLDER && !(isReceived && folders.isEnabled(folderId))) return null;

  const analysis = (await readAll(store, [message]))[0]?.analysis;
  if (!analysis) return null;
  const [context, [rows = []]] = await Promise.all([
    decisionContextFor(store, [analysis]),
    store.history.byIdentity([analysis.identity]),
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
