// The pass that finds what no event announced.
import { failureOf } from "../../engine/chaff-error";
import { Mutex } from "../../store/mutex";
import type { Store } from "../../store/store";
import { folderCounts } from "../../thunderbird/folders/folders";
import { loadFolderMap } from "../folder-map";
import { pause } from "../runtime/keep-awake";
import { reportingErrors, runInOrder, withStore } from "../runtime/tasks";
import { allowRecipients } from "../teaching/senders";
import { retryDeferred } from "./deferred";
import { learnFromOtherPrograms } from "./other-programs";
import { filterArrivals, retryAt } from "./queue";
import { search, searchForVanished } from "./search";
import { scanFolder, track } from "./track-folder";

/** Thunderbird gathers its own events for 200 ms. After this, the counts should agree with them. */
export const SETTLE_MS = 1000;
const STORE_RETRY_MS = 60_000;

/** One check at a time in each folder. */
const checks = new Map<string, Mutex>();

/** Catches up, and filters what was found. */
export async function checkFolders(which: ReadonlySet<string> | "all", atStartUp = false): Promise<void> {
  // What is queued already must not wait for a search.
  void filterArrivals();
  await orTryLater(
    withStore(async (store) => {
      const spared = which === "all" ? await runInOrder(() => forgetUntracked(store)) : [];
      const folders = await loadFolderMap(store);
      const chosen = folders.tracked.filter(({ id }) => which === "all" || which.has(id));
      await Promise.all(chosen.map(({ id }) => inFolder(id, () => checkFolder(store, id, atStartUp))));
      await retryDeferred(store, which);
      if (which === "all" || [...which].some((id) => folders.isIn(id, "sent"))) await allowRecipients(store);
      if (spared.length === 0) return;
      await pause(SETTLE_MS);
      await runInOrder(() => forgetUntracked(store, spared));
    }),
  );
  await filterArrivals();
  await learnFromOtherPrograms();
}

/** Lists nothing where the totals are as expected. */
export async function checkTrackedFolders(store: Store): Promise<void> {
  await checkFolders(new Set((await store.folders.all()).map(({ folderId }) => folderId)));
}

/** Mail has vanished from a folder. It may be among what a search of another has given up on. */
export async function checkForVanished(store: Store): Promise<void> {
  for (const { folderId, hasUnfound } of await store.folders.all()) {
    if (!hasUnfound) continue;
    await inFolder(folderId, async () => {
      if ((await searchForVanished(store, folderId)) > 0) await filterArrivals();
    });
  }
  await learnFromOtherPrograms();
}

/** A folder is gone before the event of its rename comes, so it is spared once. Returns those spared. */
async function forgetUntracked(store: Store, sparedBefore: readonly string[] = []): Promise<string[]> {
  const folders = await loadFolderMap(store);
  const spared = (await store.folders.all())
    .map(({ folderId }) => folderId)
    .filter((id) => !folders.find(id) && !sparedBefore.includes(id));
  await store.folders.keepOnly([...folders.tracked.map(({ id }) => id), ...spared]);
  await store.arrivals.keepOnlyIn([...folders.watched.map(({ id }) => id), ...spared]);
  return spared;
}

async function checkFolder(store: Store, folderId: string, atStartUp: boolean): Promise<void> {
  // The settings may have changed while this check waited behind another.
  const before = await runInOrder(async () =>
    (await loadFolderMap(store)).isTracked(folderId) ? track(store, folderId) : null,
  );
  if (!before) return;
  if (before.needsSurvey) await scanFolder(store, before, (await loadFolderMap(store)).isJunk(folderId));
  // Waiting for a late event is cheaper than searching the folder.
  const early = await folderCounts(folderId);
  if (before.known !== early.total) await pause(SETTLE_MS);

  const owed = await runInOrder(async () => {
    const [folder, { total, unread }] = await Promise.all([
      store.folders.get(folderId),
      folderCounts(folderId),
    ]);
    // A folder that is still changing has events on their way, and will be checked again after them.
    if (!folder || (total !== early.total && !atStartUp)) return null;
    const isInOrder = total === folder.known && folder.missing === undefined && !(atStartUp && total > 0);
    // On disk, so that a search that fails is made again.
    const missing = isInOrder ? undefined : (folder.missing ?? 0) + Math.max(0, total - folder.known);
    if (!isInOrder || unread !== folder.unread)
      await store.folders.update(folderId, { known: total, unread, missing });
    return isInOrder ? null : { folder: { ...folder, missing }, unread };
  });
  if (!owed) return;
  await search(store, owed.folder, { unread: owed.unread, atStartUp });
  void filterArrivals();
}

function inFolder(folderId: string, work: () => Promise<void>): Promise<void> {
  const check = checks.get(folderId) ?? new Mutex();
  checks.set(folderId, check);
  return orTryLater(
    check.run(work).catch((error: unknown) => {
      // It has just been renamed or deleted, which an event of its own tells.
      if (failureOf(error).code !== "folderMissing") throw error;
    }),
  );
}

function orTryLater(work: Promise<void>): Promise<void> {
  return reportingErrors(
    work.catch(async (error: unknown) => {
      await retryAt(Date.now() + STORE_RETRY_MS);
      throw error;
    }),
  );
}
