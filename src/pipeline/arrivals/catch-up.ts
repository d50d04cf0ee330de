// The pass that finds what no event announced.

import { failureOf } from "../../engine/chaff-error";
import { EVENT_DELAY_MS } from "../../engine/trails/windows";
import { loadFolderMap } from "../common/folder-map";
import { inTurn, soon, unattended } from "../common/tasks";
import { allowRecipients } from "../learning/sent-mail";
import type { Pipeline } from "../pipeline";
import { search, searchForVanished } from "./search";
import { scanFolder, track } from "./track-folder";
import { wake } from "./wake";
import { filterArrivals, retryingLater } from "./work-off";

/** Takes the id of a folder whose counts have changed. */
export const checkSoon = soon<string>(EVENT_DELAY_MS, (pipeline, folderIds) =>
  checkFolders(pipeline, new Set(folderIds)),
);

export async function trackNewFolders(pipeline: Pipeline): Promise<void> {
  const known = (await pipeline.records.folders.all()).map(({ folderId }) => folderId);
  const fresh = (await loadFolderMap(pipeline)).tracked.filter(({ id }) => !known.includes(id));
  if (fresh.length > 0) void checkFolders(pipeline, new Set(fresh.map(({ id }) => id)));
}

/** Catches up, and filters what was found. */
export async function checkFolders(
  pipeline: Pipeline,
  which: ReadonlySet<string> | "all",
  atStartUp = false,
): Promise<void> {
  // What has arrived already must not wait for a search.
  void filterArrivals(pipeline);
  await orTryLater(pipeline, async () => {
    const spared = which === "all" ? await inTurn(pipeline, forgetUntracked) : [];
    const folders = await loadFolderMap(pipeline);
    const chosen = folders.tracked.filter(({ id }) => which === "all" || which.has(id));
    await Promise.all(
      chosen.map(({ id }) => inFolder(pipeline, id, () => checkFolder(pipeline, id, atStartUp))),
    );
    await wake(pipeline, which);
    if (which === "all" || [...which].some((id) => folders.isIn(id, "sent"))) await allowRecipients(pipeline);
    if (spared.length === 0) return;
    await pipeline.clock.sleep(EVENT_DELAY_MS);
    await inTurn(pipeline, (turn) => forgetUntracked(turn, spared));
  });

  void filterArrivals(pipeline);
}

/** Mail has vanished from a folder. It may be among what a search of another has given up on. */
export async function checkForVanished(pipeline: Pipeline): Promise<void> {
  for (const { folderId, hasUnfound } of await pipeline.records.folders.all()) {
    if (!hasUnfound) continue;
    await inFolder(pipeline, folderId, async () => {
      if ((await searchForVanished(pipeline, folderId)) > 0) await filterArrivals(pipeline);
    });
  }
}

/** A folder is gone before the event of its rename comes, so it is spared once. Returns those spared. */
async function forgetUntracked(pipeline: Pipeline, sparedBefore: readonly string[] = []): Promise<string[]> {
  const { records } = pipeline;
  const folders = await loadFolderMap(pipeline);
  const spared = (await records.folders.all())
    .map(({ folderId }) => folderId)
    .filter((id) => !folders.find(id) && !sparedBefore.includes(id));
  await records.folders.keepOnly([...folders.tracked.map(({ id }) => id), ...spared]);
  await records.arrivals.keepOnlyIn([...folders.watched.map(({ id }) => id), ...spared]);
  return spared;
}

async function checkFolder(pipeline: Pipeline, folderId: string, atStartUp: boolean): Promise<void> {
  const { mail, records, clock } = pipeline;
  // The settings may have changed while this check waited behind another.
  const before = await inTurn(pipeline, async (turn) =>
    (await loadFolderMap(turn)).isTracked(folderId) ? track(turn, folderId) : null,
  );
  if (!before) return;
  if (before.needsSurvey)
    await scanFolder(pipeline, before, !(await loadFolderMap(pipeline)).isWatched(folderId));
  // Waiting for a late event is cheaper than searching the folder.
  const early = await mail.folderCounts(folderId);
  if (before.known !== early.total)
    await clock.sleep(EVENT_DELAY_MS).then(() => Promise.all(pipeline.announcements));

  const due = await inTurn(pipeline, async (_turn) => {
    const [folder, { total, unread }] = await Promise.all([
      records.folders.get(folderId),
      mail.folderCounts(folderId),
    ]);
    // A folder that is still changing has events on their way, and will be checked again after them.
    if (!folder || (total !== early.total && !atStartUp)) return null;
    const isInOrder = total === folder.known && folder.missing === undefined && !(atStartUp && total > 0);
    // On disk, so that a search that fails is made again.
    const missing = isInOrder ? undefined : (folder.missing ?? 0) + Math.max(0, total - folder.known);
    const completeUpTo = isInOrder ? folder.deliveries?.latest : folder.completeUpTo;
    if (!isInOrder || unread !== folder.unread || completeUpTo !== folder.completeUpTo)
      await records.folders.update(folderId, { known: total, unread, missing, completeUpTo });
    return isInOrder ? null : { folder: { ...folder, missing }, unread };
  });
  if (!due) return;
  await search(pipeline, due.folder, { unread: due.unread, atStartUp });
  void filterArrivals(pipeline);
}

/** One check at a time in each folder. */
function inFolder(pipeline: Pipeline, folderId: string, work: () => Promise<void>): Promise<void> {
  return orTryLater(pipeline, () =>
    pipeline.locks.run(`check ${folderId}`, work).catch((error: unknown) => {
      // An event of its own tells of a rename, a deletion, or an index that has been rebuilt.
      if (!["folderMissing", "folderUnindexed"].includes(failureOf(error).code)) throw error;
    }),
  );
}

function orTryLater(pipeline: Pipeline, work: () => Promise<void>): Promise<void> {
  return unattended(pipeline, () => retryingLater(pipeline.clock, work()));
}
