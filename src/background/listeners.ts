// Turns Thunderbird's events into tasks.
import type { Store } from "../store/store";
import { listenToMail, type Move, type Update } from "../thunderbird/events";
import type { Message } from "../thunderbird/messages/message";
import { shownFolderIds, startOfSelection } from "../thunderbird/window/selection";
import { notifyOf } from "./controls/notifications";
import { labelOpenMessage } from "./controls/toolbar";
import { forgetFolders } from "./folder-map";
import { noteAnnounced, noteFlagged } from "./new-mail/built-in-filter";
import { admitAnnounced } from "./new-mail/enqueue";
import { filterArrivals, retryNow } from "./new-mail/queue";
import { startAnalyser } from "./reading/analyser";
import { announce } from "./runtime/changes";
import { gathering, keepAwake, pause } from "./runtime/keep-awake";
import { inTurn, unattended, withStore } from "./runtime/tasks";
import { checkJunkFolderSoon } from "./server-junk/check-junk-folders";
import { pursueDeferred, retryDeferred } from "./teaching/deferred";
import { learnFromMarks } from "./teaching/from-marks";
import { handleCopies, handleMoves } from "./teaching/moves";
import { noteSelection, selectedAround } from "./teaching/selections";
import type { Attention } from "./teaching/who-acted";
import { checkFolders, checkForVanished, SETTLE_MS } from "./tracking/catch-up";
import { followDeletions } from "./tracking/message-locations";
import { followRename } from "./tracking/named-folders";
import { noteGrowth } from "./tracking/track-folder";

/** Junk on a selection comes as one event a message, and is undone as one action. */
const ONE_CLICK_MS = 100;

const checkSoon = gathering<string>(SETTLE_MS, (folderIds) => checkFolders(new Set(folderIds)));

const checkForVanishedSoon = gathering(SETTLE_MS, () => unattended(withStore(checkForVanished)));

const retryDeferredSoon = gathering<string>(SETTLE_MS, (folderIds) =>
  unattended(withStore((store) => retryDeferred(store, new Set(folderIds)))),
);

const refreshFoldersSoon = gathering(SETTLE_MS, async () => {
  announce("settings");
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
        const admitted = inTurn((store) => admitAnnounced(store, folderId, messages));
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
        if (await inTurn((store) => followDeletions(store, messages))) checkForVanishedSoon();
      }),
    updated: onUpdate,
    selected: (tabId, messages) => void unattended(noteSelection(`list ${tabId}`, messages)),
    displayed(tabId, list) {
      void unattended(noteSelection(`pane ${tabId}`, list));
      whenListed(list, (messages) => {
        // Opening a folder is what makes Thunderbird fetch the messages that were dragged there.
        if (messages[0]) retryDeferredSoon(messages[0].folderId);
        return labelOpenMessage(tabId, messages);
      });
    },
    countsChanged(folderId) {
      checkSoon(folderId);
      checkJunkFolderSoon(folderId);
    },
    folderRenamed(oldId, newId) {
      forgetFolders();
      void unattended(inTurn((store) => followRename(store, oldId, newId)));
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
  void unattended(keepAwake(() => list.then(task)));
}

/** These take their turn at once, so that no search takes the moved mail for new. */
function onMoves(
  list: Promise<Move[]>,
  handle: (store: Store, moves: Move[], attention: Attention) => Promise<void>,
): void {
  const attention = attentionNow(0);
  void unattended(
    inTurn(async (store) => {
      const moves = await list;
      await handle(store, moves, await attention);
      if (moves.every(({ byChaff }) => byChaff)) return;
      void filterArrivals();
      void pursueDeferred();
    }),
  );
}

/** The first update takes the turn for all, ahead of the move that the same click may make. */
function onUpdate(update: Update): void {
  if (update.junk) noteFlagged(update.message);
  if (updates.push(update) > 1) return;
  const gathered = updates;
  const attention = attentionNow(ONE_CLICK_MS).finally(() => {
    updates = [];
  });
  void unattended(inTurn(async (store) => learnFromMarks(store, gathered, await attention)));
}

/** `waitMs` leaves time for a selection event that is still on its way. */
async function attentionNow(waitMs: number): Promise<Attention> {
  const time = Date.now();
  const [live, shown] = await Promise.all([startOfSelection(), shownFolderIds(), pause(waitMs)]);
  return { wasSelected: await selectedAround(time, live), shownFolderIds: shown };
}
