// Turns Thunderbird's events into tasks.

import type { Store } from "../store/store";
import { listenToMail, type Move, type Update } from "../thunderbird/events";
import type { Message } from "../thunderbird/messages/message";
import { shownFolderIds, startOfSelection } from "../thunderbird/window/selection";
import { labelOpenMessage } from "./controls/toolbar";
import { forgetFolders } from "./folder-map";
import { noteAnnounced, noteFlagged } from "./new-mail/built-in-filter";
import { notifyOf } from "./new-mail/notifications";
import { learnQuietlySoon } from "./quiet/learn-quietly";
import { startAnalyser } from "./reading/analyser";
import { broadcastChange } from "./runtime/changes";
import { debounced, keepAwake, pause } from "./runtime/keep-awake";
import { reportingErrors, runInOrder, withStore } from "./runtime/tasks";
import { checkJunkFolderSoon } from "./server-junk/check-junk-folders";
import { checkFolders, checkForVanished, SETTLE_MS } from "./tracking/catch-up";
import { updateRenamedFolder } from "./tracking/configured-folders";
import { keepRetryingDeferred, retryDeferred } from "./tracking/deferred";
import { enqueueAnnounced } from "./tracking/enqueue";
import { learnFromFlags } from "./tracking/from-flags";
import { recordDeletions } from "./tracking/message-locations";
import { handleCopies, handleMoves } from "./tracking/moves";
import { filterArrivals, retryNow } from "./tracking/queue";
import { noteSelection, selectedAround } from "./tracking/selections";
import { noteGrowth } from "./tracking/track-folder";
import type { SelectionState } from "./tracking/who-acted";

/** Junk on a selection comes as one event a message, and is undone as one action. */
const ONE_CLICK_MS = 100;

const checkSoon = debounced<string>(SETTLE_MS, (folderIds) => checkFolders(new Set(folderIds)));

const checkForVanishedSoon = debounced(SETTLE_MS, () => reportingErrors(withStore(checkForVanished)));

const retryDeferredSoon = debounced<string>(SETTLE_MS, (folderIds) =>
  reportingErrors(withStore((store) => retryDeferred(store, new Set(folderIds)))),
);

const refreshFoldersSoon = debounced(SETTLE_MS, async () => {
  broadcastChange("settings");
  await checkFolders("all");
  await retryNow();
});

/** The updates of the click that is being heard. */
let updates: Update[] = [];

export function listenToThunderbird(): void {
  listenToMail({
    arrived(folderId, list) {
      startAnalyser();
      noteGrowth(folderId);
      whenListed(list, async (messages) => {
        const admitted = runInOrder((store) => enqueueAnnounced(store, folderId, messages));
        noteAnnounced(messages);
        for (const message of messages) notifyOf(message);
        checkSoon(folderId);
        await admitted;
        await filterArrivals();
      });
    },
    moved: (moves) => onMoves(moves, handleMoves),
    copied: (copies) => onMoves(copies, handleCopies),
    deleted: (list) =>
      whenListed(list, async (messages) => {
        if (await runInOrder((store) => recordDeletions(store, messages))) checkForVanishedSoon();
      }),
    updated: onUpdate,
    selected: (tabId, messages) => void reportingErrors(noteSelection(`list ${tabId}`, messages)),
    displayed(tabId, list) {
      void reportingErrors(noteSelection(`pane ${tabId}`, list));
      whenListed(list, (messages) => {
        // Opening a folder is what makes Thunderbird fetch the messages that were dragged there.
        if (messages[0]) retryDeferredSoon(messages[0].folderId);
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
      void reportingErrors(runInOrder((store) => updateRenamedFolder(store, oldId, newId)));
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

/** These take their turn at once, so that no search takes the moved mail for new. */
function onMoves(
  list: Promise<Move[]>,
  handle: (store: Store, moves: Move[], selectionState: SelectionState) => Promise<void>,
): void {
  const selectionState = selectionStateNow(0);
  void reportingErrors(
    runInOrder(async (store) => {
      const moves = await list;
      await handle(store, moves, await selectionState);
      if (moves.every(({ byChaff }) => byChaff)) return;
      void filterArrivals();
      void keepRetryingDeferred();
    }),
  );
}

/** The first update takes the turn for all, ahead of the move that the same click may make. */
function onUpdate(update: Update): void {
  if (update.junk) noteFlagged(update.message);
  if (updates.push(update) > 1) return;
  const gathered = updates;
  const selectionState = selectionStateNow(ONE_CLICK_MS).finally(() => {
    updates = [];
  });
  void reportingErrors(runInOrder(async (store) => learnFromFlags(store, gathered, await selectionState)));
}

/** `waitMs` leaves time for a selection event that is still on its way. */
async function selectionStateNow(waitMs: number): Promise<SelectionState> {
  const time = Date.now();
  const [live, shown] = await Promise.all([startOfSelection(), shownFolderIds(), pause(waitMs)]);
  return { wasSelected: await selectedAround(time, live), shownFolderIds: shown };
}
