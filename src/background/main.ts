// The background script. It starts anew after each suspension, and must add its listeners at once.
import browser from "webextension-polyfill";
import { trackNewFolders } from "../pipeline/arrivals/catch-up";
import { onAlarm, onResume, onStart } from "../pipeline/arrivals/events";
import { learnQuietly } from "../pipeline/learning/learn-quietly";
import { closeQuestionsSoon } from "../pipeline/review/answered-elsewhere";
import { checkJunkFolderSoon } from "../pipeline/review/check-junk-folders";
import { keepAwake } from "../thunderbird/clock";
import { loadKernel } from "../thunderbird/reading/load-kernel";
import { getSession, setSession } from "../thunderbird/session";
import { listenToNotifications } from "../thunderbird/window/notifications";
import { answerPages } from "./calls/router";
import { listenToCommands, refreshMenus, refreshUndoItem } from "./controls/menus";
import { refreshBars } from "./controls/message-bar";
import { openNotifiedMail } from "./controls/notifications";
import { openOptions } from "./controls/open-pages";
import { refreshButtons, relabelOpenMessages } from "./controls/toolbar";
import { periodicUpkeep, UPKEEP_ALARM, UPKEEP_EVERY_MINUTES } from "./data/periodic-upkeep";
import { listenToThunderbird } from "./listeners";
import { broadcastChange, onBroadcast } from "./runtime/changes";
import { onPipeline, quickDamageCheck, reportingErrors, withPipeline } from "./runtime/open-pipeline";

const QUIET_ALARM = "quiet";
const QUIET_EVERY_MINUTES = 6 * 60;

// Asked before any work of this script can change it.
const wasCutOff = getSession("busy");

loadKernel();
answerPages();
listenToThunderbird();
listenToCommands();
listenToNotifications(() => void onPipeline(openNotifiedMail));

onBroadcast(async (topics) => {
  await refreshButtons();
  if (topics.includes("history")) void onPipeline(closeQuestionsSoon);
  if (topics.includes("settings") || topics.includes("database"))
    void onPipeline((pipeline) => checkJunkFolderSoon(pipeline, "all"));
  // Quietly, since reporting a database that fails would announce that again.
  await withPipeline(({ records }) => refreshBars(records, topics)).catch(() => undefined);
  // A bucket's folder is tracked.
  if (topics.includes("buckets")) await onPipeline(trackNewFolders);
  if (topics.includes("buckets"))
    await onPipeline(({ records }) => records.configuring(() => refreshMenus(records)));
  await withPipeline(refreshUndoItem).catch(() => undefined);
  if (topics.includes("database") || topics.includes("lists")) await reportingErrors(relabelOpenMessages());
});

browser.runtime.onInstalled.addListener(({ reason }) => {
  if (reason === "install") void reportingErrors(openOptions("welcome"));
});
// Without a listener for it, the script would stay asleep after a restart.
browser.runtime.onStartup.addListener(() => undefined);
browser.permissions.onRemoved.addListener(() => broadcastChange());
browser.alarms.onAlarm.addListener(({ name }) => {
  void onPipeline((pipeline) => onAlarm(pipeline, name));
  if (name === QUIET_ALARM) void onPipeline(learnQuietly);
  if (name === UPKEEP_ALARM) void onPipeline(periodicUpkeep);
});

void reportingErrors(keepAwake(start));

async function start(): Promise<void> {
  if (!(await getSession("started"))) return beginSession();
  await withPipeline(async (pipeline) => onResume(pipeline, (await wasCutOff) === true));
}

/** Once after each installation, restart or switching on, for the last of which there is no event. */
async function beginSession(): Promise<void> {
  await setSession("started", true);
  await browser.alarms.create(UPKEEP_ALARM, { delayInMinutes: 1, periodInMinutes: UPKEEP_EVERY_MINUTES });
  await browser.alarms.create(QUIET_ALARM, { periodInMinutes: QUIET_EVERY_MINUTES });
  broadcastChange("buckets", "settings");
  void onPipeline(quickDamageCheck);
  await withPipeline(onStart);
}
