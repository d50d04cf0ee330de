// Turns Thunderbird's events into tasks.
import { listenToMail, type Update } from "../../thunderbird/events";
import type { Message } from "../../thunderbird/message";
import { selectedMessages } from "../../thunderbird/selection";
import { startAnalyser } from "../analyser";
import { announce } from "../changes";
import { forgetFolders } from "../folder-map";
import { gathering } from "../keep-awake";
import { notifyOf } from "../notifications/good-mail";
import { noteAnnounced, noteFlagged } from "../overview/own-filter";
import { checkJunkFolderSoon } from "../server-junk/check-junk-folders";
import { inTurn, unattended } from "../tasks";
import { labelOpenMessage } from "../toolbar";
import { checkFolders, SETTLE_MS } from "./catch-up";
import { pursueDeferred, retryDeferred } from "./deferred";
import { followCopies, followDeletions, followMoves } from "./follow";
import { learnFromMoves, learnFromUpdates, type Observed } from "./observe";
import { filterArrivals, retryNow } from "./queue";
import { admitAnnounced } from "./watch";

/** Junk on a selection comes as one event a message, and is undone as one action. */
const ONE_CLICK_MS = 100;
/** The selection may have moved on by the time an event is heard. */
const IN_HAND_MS = 5000;

/** When each recently shown message stopped being shown. */
const shownUntil = new Map<number, number>();

const checkSoon = gathering<string>(SETTLE_MS, (folderIds) => checkFolders(new Set(folderIds)));

const retryDeferredSoon = gathering<string>(SETTLE_MS, (folderIds) =>
  unattended(inTurn((store) => retryDeferred(store, new Set(folderIds)))),
);

const refreshFoldersSoon = gathering(SETTLE_MS, async () => {
  announce("settings");
  await checkFolders("all");
  await retryNow();
});

const learnSoon = gathering<Update>(ONE_CLICK_MS, async (updates) => {
  const held = await messagesInHand();
  const observed = updates.map(
    (update): Observed<Update> => ({ ...update, inHand: held.has(update.message.id) }),
  );
  await unattended(inTurn((store) => learnFromUpdates(store, observed)));
});

export function listenToThunderbird(): void {
  listenToMail({
    arrived(folderId, messages) {
      startAnalyser();
      void messages.then(noteNewMail, () => undefined);
      void unattended(inTurn(async (store) => admitAnnounced(store, folderId, await messages))).then(
        filterArrivals,
      );
      checkSoon(folderId);
    },
    moved(moves) {
      const inHand = messagesInHand();
      void unattended(
        inTurn(async (store) => {
          const [all, held] = await Promise.all([moves, inHand]);
          try {
            await learnFromMoves(
              store,
              all.map((move) => ({ ...move, inHand: held.has(move.from.id) })),
            );
          } finally {
            await followMoves(store, all);
            await store.deferrals.follow(all);
          }
        }),
      ).then(async () => (await moves).some(({ byChaff }) => !byChaff) && pursueDeferred());
    },
    copied: (copies) => void unattended(inTurn(async (store) => followCopies(store, await copies))),
    deleted: (messages) => void unattended(inTurn(async (store) => followDeletions(store, await messages))),
    updated(update) {
      if (update.junk) noteFlagged(update.message);
      learnSoon(update);
    },
    displayed: (tabId, messages) => void unattended(messages.then((shown) => noteShown(tabId, shown))),
    countsChanged(folderId) {
      checkSoon(folderId);
      checkJunkFolderSoon(folderId);
    },
    foldersChanged() {
      forgetFolders();
      refreshFoldersSoon();
    },
  });
}

function noteNewMail(messages: readonly Message[]): void {
  noteAnnounced(messages);
  for (const message of messages) notifyOf(message);
}

function noteShown(tabId: number | undefined, messages: readonly Message[]): Promise<void> {
  const now = Date.now();
  for (const [id, until] of shownUntil) {
    if (until < now - IN_HAND_MS) shownUntil.delete(id);
    else shownUntil.set(id, Math.min(until, now));
  }
  for (const { id } of messages) shownUntil.set(id, Number.POSITIVE_INFINITY);
  // Opening a folder is what makes Thunderbird fetch the messages that were dragged there.
  if (messages[0]) retryDeferredSoon(messages[0].folderId);
  return labelOpenMessage(tabId, messages);
}

async function messagesInHand(): Promise<Set<number>> {
  const recent = [...shownUntil].filter(([, until]) => until >= Date.now() - IN_HAND_MS).map(([id]) => id);
  return new Set([...recent, ...(await selectedMessages()).map(({ id }) => id)]);
}
