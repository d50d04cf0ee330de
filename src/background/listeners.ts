// Turns Thunderbird's events into observations, and into checks of folders.

import type { Moved } from "../engine/trails/observations";
import type { Mark } from "../engine/trails/trail";
import { ONE_CLICK_MS, SETTLE_MS } from "../engine/trails/windows";
import { listenToMail, type Move } from "../thunderbird/events";
import type { Message } from "../thunderbird/messages/message";
import { labelOpenMessage } from "./controls/toolbar";
import { forgetFolders } from "./folder-map";
import { noteAnnounced } from "./new-mail/built-in-filter";
import { notifyOf } from "./new-mail/notifications";
import { closeQuestionsSoon } from "./queue/answered-elsewhere";
import { learnQuietlySoon } from "./quiet/learn-quietly";
import { startAnalyser } from "./reading/analyser";
import { broadcastChange } from "./runtime/changes";
import { debounced, keepAwake } from "./runtime/keep-awake";
import { reportingErrors, runInOrder, soon, unattendedInOrder } from "./runtime/tasks";
import { checkJunkFolderSoon } from "./server-junk/check-junk-folders";
import { checkFolders, checkForVanished, checkSoon, noteAnnouncement } from "./tracking/catch-up";
import { updateRenamedFolder } from "./tracking/configured-folders";
import { enqueueAnnounced } from "./tracking/enqueue";
import { filterArrivals, retryNow } from "./tracking/queue";
import { follow } from "./tracking/runner";
import { noteSelection, selectionStateNow } from "./tracking/selections";
import { stampMoves, stampUpdates, type Update } from "./tracking/stamps";
import { noteGrowth } from "./tracking/track-folder";
import { wake, wakeWhenDue } from "./tracking/wake";
import { ofKind, onPendingWork } from "./trails/observe";

const checkForVanishedSoon = soon(SETTLE_MS, checkForVanished);

const wakeSoon = soon<string>(SETTLE_MS, (_, folderIds) => wake(new Set(folderIds)));

const refreshFoldersSoon = debounced(SETTLE_MS, async () => {
  broadcastChange("settings");
  await checkFolders("all");
  await retryNow();
});

/** The updates of the click that is being heard. */
let updates: Update[] = [];

export function listenToThunderbird(): void {
  onPendingWork(wakeWhenDue);
  listenToMail({
    arrived: onArrivals,
    moved: (moves) => onMoves("moved", moves),
    copied: (copies) => onMoves("copied", copies),
    deleted: (list) => whenListed(list, onDeletions),
    updated: onUpdate,
    selected: (tabId, messages) => void reportingErrors(noteSelection(`list ${tabId}`, messages)),
    displayed(tabId, list) {
      void reportingErrors(noteSelection(`pane ${tabId}`, list));
      whenListed(list, (messages) => {
        // Opening a folder is what makes Thunderbird fetch the messages that were dragged there.
        if (messages[0]) wakeSoon(messages[0].folderId);
        closeQuestionsSoon();
        return labelOpenMessage(tabId, messages);
      });
    },
    countsChanged(folderId) {
      checkSoon(folderId);
      checkJunkFolderSoon(folderId);
      learnQuietlySoon(folderId);
    },
    folderRenamed(oldId, newId) {
      forgetFolders();
      void unattendedInOrder((store) => updateRenamedFolder(store, oldId, newId));
    },
    foldersChanged(createdId) {
      if (createdId) noteGrowth(createdId);
      forgetFolders();
      refreshFoldersSoon();
    },
  });
}

/** A long list takes seconds to read, in which it must not hold the turn. */
function whenListed(list: Promise<Message[]>, task: (messages: Message[]) => Promise<void>): void {
  void reportingErrors(keepAwake(() => list.then(task)));
}

function onArrivals(folderId: string, list: Promise<Message[]>): void {
  startAnalyser();
  noteGrowth(folderId);
  const admitted = list.then((messages) => {
    noteAnnounced(messages);
    for (const message of messages) notifyOf(message);
    checkSoon(folderId);
    return runInOrder((store) => enqueueAnnounced(store, folderId, messages));
  });
  noteAnnouncement(admitted);
  void reportingErrors(keepAwake(() => admitted.then(filterArrivals)));
}

async function onDeletions(messages: readonly Message[]): Promise<void> {
  const observations = messages.map((message) => ({ kind: "vanished", message }) as const);
  const commands = await runInOrder((store) => follow(store, observations));
  if (ofKind(commands, "noteVanished").length > 0) checkForVanishedSoon();
}

/** These take their turn at once, so that no search takes the moved mail for new. */
function onMoves(kind: Moved["kind"], list: Promise<Move[]>): void {
  const selectionState = selectionStateNow(0);
  void unattendedInOrder(async (store) => {
    const commands = await follow(store, await stampMoves(store, kind, await list, await selectionState));
    if (ofKind(commands, "queue").length > 0) void filterArrivals();
  });
}

/** The first update takes the turn for all, ahead of the move that the same click may make. */
function onUpdate(message: Message, marks: Mark[]): void {
  if (updates.push({ message, marks }) > 1) return;
  const gathered = updates;
  const selectionState = selectionStateNow(ONE_CLICK_MS).finally(() => {
    updates = [];
  });
  void unattendedInOrder(async (store) =>
    follow(store, await stampUpdates(store, gathered, await selectionState)),
  );
}
