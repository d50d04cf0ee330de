// The pass that finds what no event announced.

import { failureOf } from "../../engine/chaff-error";
import { SETTLE_MS } from "../../engine/trails/windows";
import { Mutexes } from "../../store/mutex";
import type { Store } from "../../store/store";
import { folderCounts } from "../../thunderbird/folders/folders";
import { loadFolderMap } from "../folder-map";
import { debounced, pause } from "../runtime/keep-awake";
import { reportingErrors, runInOrder, withStore } from "../runtime/tasks";
import { allowRecipients } from "../teaching/recipients";
import { filterArrivals, retryingLater } from "./queue";
import { search, searchForVanished } from "./search";
import { scanFolder, track } from "./track-folder";
import { wake } from "./wake";

/** One check at a time in each folder. */
const checks = new Mutexes<string>();

/** New-mail events whose long lists are still being read. */
const announcements = new Set<Promise<unknown>>();

/** Takes the id of a folder whose counts have changed. */
export const checkSoon = debounced<string>(SETTLE_MS, (folderIds) => checkFolders(new Set(folderIds)));

export async function trackNewFolders(store: Store): Promise<void> {
  const known = (await store.folders.all()).map(({ folderId }) => folderId);
  const fresh = (await loadFolderMap(store)).tracked.filter(({ id }) => !known.includes(id));
  if (fresh.length > 0) void checkFolders(new Set(fresh.map(({ id }) => id)));
}

/** No search begins before `noted` has ended. */
export function noteAnnouncement(noted: Promise<unknown>): void {
  const ended = noted.catch(() => undefined).finally(() => announcements.delete(ended));
  announcements.add(ended);
}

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
      await wake(which);
      if (which === "all" || [...which].some((id) => folders.isIn(id, "sent"))) await allowRecipients(store);
      if (spared.length === 0) return;
      await pause(SETTLE_MS);
      await runInOrder(() => forgetUntracked(store, spared));
    }),
  );

  void filterArrivals();
}

/** Mail has vanished from a folder. It may be among what a search of another has given up on. */
export async function checkForVanished(store: Store): Promise<void> {
  for (const { folderId, hasUnfound } of await store.folders.all()) {
    if (!hasUnfound) continue;
    await inFolder(folderId, async () => {
      if ((await searchForVanished(store, folderId)) > 0) await filterArrivals();
    });
  }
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
  if (before.needsSurvey) await scanFolder(store, before, !(await loadFolderMap(store)).isWatched(folderId));
  // Waiting for a late event is cheaper than searching the folder.
  const early = await folderCounts(folderId);
  if (before.known !== early.total) await pause(SETTLE_MS).then(() => Promise.all(announcements));

  const due = await runInOrder(async () => {
    const [folder, { total, unread }] = await Promise.all([
      store.folders.get(folderId),
      folderCounts(folderId),
    ]);
    // A folder that is still changing has events on their way, and will be checked again after them.
    if (!folder || (total !== early.total && !atStartUp)) return null;
    const isInOrder = total === folder.known && folder.missing === undefined && !(atStartUp && total > 0);
    // On disk, so that a search that fails is made again.
    const missing = isInOrder ? undefined : (folder.missing ?? 0) + Math.max(0, total - folder.known);
    const completeUpTo = isInOrder ? folder.deliveries?.latest : folder.completeUpTo;
    if (!isInOrder || unread !== folder.unread || completeUpTo !== folder.completeUpTo)
      await store.folders.update(folderId, { known: total, unread, missing, completeUpTo });
    return isInOrder ? null : { folder: { ...folder, missing }, unread };
  });
  if (!due) return;
  await search(store, due.folder, { unread: due.unread, atStartUp });
  void filterArrivals();
}

function inFolder(folderId: string, work: () => Promise<void>): Promise<void> {
  return orTryLater(
    checks.run(folderId, work).catch((error: unknown) => {
      // An event of its own tells of a rename, a deletion, or an index that has been rebuilt.
      if (!["folderMissing", "folderUnindexed"].includes(failureOf(error).code)) throw error;
    }),
  );
}

function orTryLater(work: Promise<void>): Promise<void> {
  return reportingErrors(retryingLater(work));
}
