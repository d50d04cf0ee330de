// Turns Thunderbird's events into tasks.
import { listenToMail, type Update } from "../../thunderbird/events";
import type { Message } from "../../thunderbird/message";
import { selectedMessages } from "../../thunderbird/selection";
import { startAnalyser } from "../analyser";
import { announce } from "../changes";
import { forgetFolders, loadFolderMap } from "../folder-map";
import { gathering, keepAwake, pause } from "../keep-awake";
import { inTurn, unattended, withStore } from "../tasks";
import { labelOpenMessage } from "../toolbar";
import { retryDeferred } from "./deferred";
import { followCopies, followDeletions, followMoves } from "./follow";
import { learnFromMoves, learnFromUpdates, type Observed } from "./observe";
import { filterArrivals, retryAt, retryNow } from "./queue";
import { allowRecipients } from "./senders";
import { admitAnnounced, catchUp } from "./watch";

/** Thunderbird gathers its own events for 200 ms. After this, the counts should agree with them. */
const SETTLE_MS = 1000;
/** Junk on a selection comes as one event a message, and is undone as one action. */
const ONE_CLICK_MS = 100;
/** The selection may have moved on by the time an event is heard. */
const IN_HAND_MS = 5000;
const LOOK_AGAIN_MS = [500, 1000, 1500, 3000, 6000];
const STORE_RETRY_MS = 60_000;

/** When each recently shown message stopped being shown. */
const shownUntil = new Map<number, number>();

const checkSoon = gathering<string>(SETTLE_MS, (folderIds) => checkFolders(new Set(folderIds)));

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

/** The catch-up pass, followed by the filtering of what it found. */
export async function checkFolders(which: ReadonlySet<string> | "all", afterAbsence = false): Promise<void> {
  await unattended(
    withStore(async (store) => {
      const folders = await loadFolderMap(store);
      const watched = folders.watched.map(({ id }) => id);
      if (which === "all") await inTurn(() => store.arrivals.keepOnly(watched));
      for (const id of watched.filter((each) => which === "all" || which.has(each))) {
        await unattended(inTurn(() => catchUp(store, id, afterAbsence)).catch(tryAgainLater));
      }
      await inTurn(() => retryDeferred(store, which));
      if (which === "all" || [...which].some((id) => folders.isIn(id, "sent"))) await inTurn(allowRecipients);
    }).catch(tryAgainLater),
  );
  await filterArrivals();
}

export function listenToThunderbird(): void {
  listenToMail({
    arrived(folderId, messages) {
      startAnalyser();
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
    updated: learnSoon,
    displayed: (tabId, messages) => void unattended(messages.then((shown) => noteShown(tabId, shown))),
    countsChanged: checkSoon,
    foldersChanged() {
      forgetFolders();
      refreshFoldersSoon();
    },
  });
}

let pursuing = false;

/** The real message comes with no event of its own, and mostly within seconds. */
async function pursueDeferred(): Promise<void> {
  if (pursuing) return;
  pursuing = true;
  await unattended(
    keepAwake(async () => {
      for (const wait of LOOK_AGAIN_MS) {
        const waiting = await withStore((store) => store.deferrals.all());
        if (waiting.length === 0) return;
        await pause(wait);
        await inTurn((store) => retryDeferred(store, "all"));
      }
    }),
  );
  pursuing = false;
}

async function tryAgainLater(error: unknown): Promise<never> {
  await retryAt(Date.now() + STORE_RETRY_MS);
  throw error;
}

function noteShown(tabId: number | undefined, messages: readonly Message[]): Promise<void> {
  const now = Date.now();
  for (const [id, until] of shownUntil) {
    if (until < now - IN_HAND_MS) shownUntil.delete(id);
    else shownUntil.set(id, Math.min(until, now));
  }
  for (const { id } of messages) shownUntil.set(id, Number.POSITIVE_INFINITY);
  // Opening a folder is what makes Thunderbird fetch the messages that were dragged there.
  if (messages[0]) checkSoon(messages[0].folderId);
  return labelOpenMessage(tabId, messages);
}

async function messagesInHand(): Promise<Set<number>> {
  const recent = [...shownUntil].filter(([, until]) => until >= Date.now() - IN_HAND_MS).map(([id]) => id);
  return new Set([...recent, ...(await selectedMessages()).map(({ id }) => id)]);
}
