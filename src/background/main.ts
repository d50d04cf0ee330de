// The background script. It starts anew after each suspension, and must add its listeners at once.

import browser from "webextension-polyfill";
import { listenToReading } from "../thunderbird/messages/just-read";
import { listenToNotifications } from "../thunderbird/window/notifications";
import { scoreOldLessons } from "./buckets/learn-examples";
import { answerPages } from "./calls/router";
import { listenToCommands, openOptions, refreshMenus, refreshUndoItem } from "./controls/menus";
import { refreshButtons, relabelOpenMessages } from "./controls/toolbar";
import { periodicUpkeep, UPKEEP_ALARM, UPKEEP_EVERY_MINUTES } from "./data/periodic-upkeep";
import { listenToThunderbird } from "./listeners";
import { refreshBars } from "./message-bar/answer-bar";
import { openNotifiedMail } from "./new-mail/notifications";
import { closeQuestionsSoon, QUESTIONS_ALARM } from "./queue/answered-elsewhere";
import { learnQuietly, QUIET_ALARM, QUIET_EVERY_MINUTES } from "./quiet/learn-quietly";
import { broadcastChange, onBroadcast } from "./runtime/changes";
import { keepAwake } from "./runtime/keep-awake";
import { loadKernel } from "./runtime/load-kernel";
import { quickDamageCheck } from "./runtime/open-store";
import { getSession, setSession } from "./runtime/session";
import { reportingErrors, unattended, withStore } from "./runtime/tasks";
import { checkJunkFolderSoon } from "./server-junk/check-junk-folders";
import { checkFolders, trackNewFolders } from "./tracking/catch-up";
import { filterArrivals, RETRY_ALARM, retryNow } from "./tracking/queue";
import { wakeWhenDue } from "./tracking/wake";

// Asked before any work of this script can change it.
const wasCutOff = getSession("busy");

loadKernel();
answerPages();
listenToThunderbird();
listenToReading();
listenToCommands();
listenToNotifications(() => void unattended(openNotifiedMail));

onBroadcast(async (topics) => {
  await refreshButtons();
  if (topics.includes("history")) closeQuestionsSoon();
  if (topics.includes("settings") || topics.includes("database")) checkJunkFolderSoon("all");
  // Quietly, since reporting a database that fails would announce that again.
  await withStore((store) => refreshBars(store, topics)).catch(() => undefined);
  // A bucket's folder is tracked.
  if (topics.includes("buckets")) await unattended(trackNewFolders);
  if (topics.includes("buckets")) await unattended((store) => store.configuring(() => refreshMenus(store)));
  await withStore(refreshUndoItem).catch(() => undefined);
  if (topics.includes("database") || topics.includes("lists")) await reportingErrors(relabelOpenMessages());
});

browser.runtime.onInstalled.addListener(({ reason }) => {
  if (reason === "install") void reportingErrors(openOptions("welcome"));
});
// Without a listener for it, the script would stay asleep after a restart.
browser.runtime.onStartup.addListener(() => undefined);
browser.permissions.onRemoved.addListener(() => broadcastChange());
browser.alarms.onAlarm.addListener(({ name }) => {
  if (name === RETRY_ALARM) void checkFolders("all");
  if (name === QUIET_ALARM) void unattended(learnQuietly);
  if (name === QUESTIONS_ALARM) closeQuestionsSoon();
  if (name === UPKEEP_ALARM) void unattended(periodicUpkeep);
});

void reportingErrors(keepAwake(start));

async function start(): Promise<void> {
  if (!(await getSession("started"))) return beginSession();
  wakeWhenDue();
  // The checks of folders that were put off are lost. After a quiet suspension, no folder is counted.
  await ((await wasCutOff) ? checkFolders("all") : filterArrivals());
}

/** Once after each installation, restart or switching on, for the last of which there is no event. */
async function beginSession(): Promise<void> {
  await setSession("started", true);
  await browser.alarms.create(UPKEEP_ALARM, { delayInMinutes: 1, periodInMinutes: UPKEEP_EVERY_MINUTES });
  await browser.alarms.create(QUIET_ALARM, { periodInMinutes: QUIET_EVERY_MINUTES });
  broadcastChange("buckets", "settings");
  void unattended(quickDamageCheck);
  await unattended(scoreOldLessons);
  await checkFolders("all", true);
  await retryNow();
  closeQuestionsSoon();
  await unattended((store) => learnQuietly(store, { isStartUp: true }));
}
