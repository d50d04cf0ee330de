// What Chaff's buttons show.
import { failureOf } from "../../engine/chaff-error";
import { type Decision, decide } from "../../engine/decision/decide";
import { Mutex } from "../../store/mutex";
import type { Message } from "../../thunderbird/messages/message";
import { type Badge, labelMessageButton, showBadge } from "../../thunderbird/window/buttons";
import { showSpace } from "../../thunderbird/window/space";
import type { Status } from "../api";
import { decisionContextFor } from "../new-mail/decision-context";
import { analyseOptions, readAll } from "../reading/read-messages";
import { withStore } from "../runtime/tasks";
import { failureText, text } from "../runtime/text";
import { maybeNotJunk } from "../server-junk/maybe-not-junk";
import { misfiledMail } from "../training/misfiled";
import { statusOf } from "./status";

const RED = "#b91c1c";
const AMBER = "#b45309";
const GREY = "#52525b";

/** The message open in each tab, so that a slow rating never labels the next message. */
const openMessages = new Map<number, Message>();
const spaceUpdates = new Mutex();

export async function refreshBadge(): Promise<void> {
  const badge = await withStore(statusOf).then(badgeFor, (error: unknown) => problemBadge(failureOf(error)));
  await showBadge(badge);
}

/** The button in the spaces toolbar counts all that waits on the overview. */
export async function refreshSpace(): Promise<void> {
  const counts = withStore(async (store) => {
    const lists = await Promise.all([maybeNotJunk(store), misfiledMail(store)]);
    return (await store.history.count("waiting")) + lists.flat().length;
  });
  // The overview must open also when the database does not.
  const waiting = await counts.catch(() => 0);
  await spaceUpdates.run(() =>
    showSpace({
      url: "ui/options/options.html",
      title: waiting > 0 ? text("spaceWaiting", waiting) : text("extensionName"),
      badgeText: waiting > 99 ? "99+" : String(waiting || ""),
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
  const label = await withStore(async (store) => {
    const analysis = (await readAll([message], analyseOptions(store)))[0]?.analysis;
    return analysis ? labelFor(decide(analysis, await decisionContextFor(store, [analysis]))) : null;
  });
  if (openMessages.get(tabId) === message) await labelMessageButton(tabId, label);
}

function labelFor({ verdict, rating, reason }: Decision): string | null {
  if (verdict === "unsure") return rating === null ? null : text("buttonUnsure", rating);
  if (reason.kind === "model" && rating !== null) return text("buttonRating", rating);
  return text(verdict === "junk" ? "buttonListedJunk" : "buttonListedGood");
}

function badgeFor({ problems: [problem], paused, unsureWaiting, needed }: Status): Badge {
  if (problem) return problemBadge(problem);
  if (paused) return { text: "‖", colour: GREY, title: text("badgePaused") };
  if (unsureWaiting > 0) {
    const count = unsureWaiting > 999 ? "999+" : String(unsureWaiting);
    return { text: count, colour: AMBER, title: text("badgeUnsure", unsureWaiting) };
  }
  const learning = needed.good + needed.junk > 0;
  return {
    text: "",
    colour: GREY,
    title: learning ? text("badgeLearning", needed.good, needed.junk) : text("extensionName"),
  };
}

function problemBadge(failure: Parameters<typeof failureText>[0]): Badge {
  return { text: "!", colour: RED, title: text("badgeProblem", failureText(failure)) };
}
