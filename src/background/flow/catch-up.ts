// The pass that finds what no event announced.
import type { Store } from "../../store/store";
import { loadFolderMap } from "../folder-map";
import { pause } from "../keep-awake";
import { inTurn, unattended, withStore } from "../tasks";
import { retryDeferred } from "./deferred";
import { filterArrivals, retryAt } from "./queue";
import { allowRecipients } from "./senders";
import { catchUp, isOutOfStep } from "./watch";

/** Thunderbird gathers its own events for 200 ms. After this, the counts should agree with them. */
export const SETTLE_MS = 1000;
const STORE_RETRY_MS = 60_000;

/** Catches up, and then filters what was found. */
export async function checkFolders(which: ReadonlySet<string> | "all", afterAbsence = false): Promise<void> {
  await orTryLater(
    withStore(async (store) => {
      const folders = await loadFolderMap(store);
      const watched = folders.watched.map(({ id }) => id);
      if (which === "all") await inTurn(() => store.arrivals.keepOnly(watched));
      const chosen = watched.filter((id) => which === "all" || which.has(id));
      await Promise.all(chosen.map((id) => orTryLater(checkFolder(store, id, afterAbsence))));
      await inTurn(() => retryDeferred(store, which));
      if (which === "all" || [...which].some((id) => folders.isIn(id, "sent"))) await inTurn(allowRecipients);
    }),
  );
  await filterArrivals();
}

async function checkFolder(store: Store, folderId: string, afterAbsence: boolean): Promise<void> {
  // Waiting for a late event is cheaper than searching the folder.
  if (await inTurn(() => isOutOfStep(store, folderId))) await pause(SETTLE_MS);
  await inTurn(() => catchUp(store, folderId, afterAbsence));
}

function orTryLater(work: Promise<void>): Promise<void> {
  return unattended(
    work.catch(async (error: unknown) => {
      await retryAt(Date.now() + STORE_RETRY_MS);
      throw error;
    }),
  );
}
