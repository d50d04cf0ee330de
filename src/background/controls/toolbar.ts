// What Chaff's buttons show.

import { type Failure, failureOf } from "../../engine/chaff-error";
import { type Decision, decide } from "../../engine/decision/decide";
import type { Message } from "../../engine/mail/message-ref";
import { Mutex } from "../../pipeline/common/mutex";
import { readAll } from "../../pipeline/common/read-messages";
import { decisionContextFor } from "../../pipeline/filtering/decision-context";
import { standingDecision } from "../../pipeline/filtering/standing";
import { t } from "../../texts/translate";
import { type Badge, labelMessageButton, showBadge, showSpace } from "../../thunderbird/window/buttons";
import type { Status } from "../api";
import { withPipeline } from "../runtime/open-pipeline";
import { statusOf } from "./status";

const RED = "#b91c1c";
const AMBER = "#b45309";
const GREY = "#52525b";

/** The message open in each tab, so that a slow rating never labels the next message. */
const openMessages = new Map<number, Message>();
const spaceUpdates = new Mutex();

export async function refreshButtons(): Promise<void> {
  const status = await withPipeline(statusOf).catch(failureOf);
  await showBadge("code" in status ? problemBadge(status) : badgeFor(status));
  // The overview must open also when the database does not.
  await refreshSpace("code" in status ? 0 : status.waiting);
}

/** The button in the spaces toolbar counts all that waits on the overview. */
async function refreshSpace(waiting: number): Promise<void> {
  await spaceUpdates.run(() =>
    showSpace({
      url: "ui/options/options.html",
      title: waiting > 0 ? t("spaceWaiting", waiting) : t("extensionName"),
      badgeText: badgeCount(waiting),
      badgeBackgroundColor: AMBER,
    }),
  );
}

export async function labelOpenMessage(
  tabId: number | undefined,
  messages: readonly Message[],
): Promise<void> {
  if (tabId === undefined) return;
  const [message] = messages;
  openMessages.delete(tabId);
  if (message && messages.length === 1) openMessages.set(tabId, message);
  await labelMessageButton(tabId, null);
  await relabel(tabId);
}

export async function relabelOpenMessages(): Promise<void> {
  for (const tabId of [...openMessages.keys()]) await relabel(tabId);
}

async function relabel(tabId: number): Promise<void> {
  const message = openMessages.get(tabId);
  if (!message) return;
  const label = await withPipeline(async (pipeline) => {
    const analysis = (await readAll(pipeline, [message]))[0]?.analysis;
    if (!analysis) return null;
    const [rows = []] = await pipeline.records.history.byIdentity([analysis.identity]);
    return labelFor(standingDecision(decide(analysis, await decisionContextFor(pipeline, [analysis])), rows));
  });
  if (openMessages.get(tabId) === message) await labelMessageButton(tabId, label);
}

function labelFor({ verdict, rating, reason }: Decision): string | null {
  if (reason.kind === "signs") return t("verdict_unsure");
  if (verdict === "unsure") return rating === null ? null : t("buttonUnsure", rating);
  if (reason.kind === "model" && rating !== null) return t("buttonRating", rating);
  return t(verdict === "junk" ? "buttonListedJunk" : "buttonListedGood");
}

function badgeFor({ problems: [problem], paused, waiting, needed }: Status): Badge {
  if (problem) return problemBadge(problem);
  if (paused) return { text: "‖", colour: GREY, title: t("badgePaused") };
  if (waiting > 0) return { text: badgeCount(waiting), colour: AMBER, title: t("spaceWaiting", waiting) };
  const learning = needed.good + needed.junk > 0;
  return {
    text: "",
    colour: GREY,
    title: learning ? t("badgeLearning", needed.good, needed.junk) : t("extensionName"),
  };
}

function badgeCount(count: number): string {
  return count > 999 ? "999+" : String(count || "");
}

function problemBadge(failure: Parameters<typeof failureText>[0]): Badge {
  return { text: "!", colour: RED, title: t("badgeProblem", failureText(failure)) };
}

function failureText({ code, detail }: Failure): string {
  return t(`error_${code}`, detail ? `(${detail})` : "").trim();
}
