// One look at the account: what has changed in the tracked folders becomes the pipeline's events.
import { onArrivals, onCountsChanged, onDeletions, onUpdates } from "../../pipeline/arrivals/events";
import { scanFolder, track } from "../../pipeline/arrivals/track-folder";
import { type FolderMap, loadFolderMap } from "../../pipeline/common/folder-map";
import { inTurn, unattended } from "../../pipeline/common/tasks";
import { isOverdue } from "../../pipeline/mail-host";
import type { Pipeline } from "../../pipeline/pipeline";
import type { ImapHost } from "./imap/host";
import { type Mirror, type News, newsIn } from "./imap/mirror";
import type { Journal } from "./records/journal";

/** Mail that a folder holds when it is first tracked is old, and is left alone. */
export async function trackFolders(pipeline: Pipeline, host: ImapHost): Promise<void> {
  const folders = await loadFolderMap(pipeline);
  for (const { id } of folders.all) {
    const mirror = host.mirrorOf(id);
    if (!folders.isTracked(id)) mirror.forget();
    else if (!mirror.span || !(await pipeline.records.folders.get(id))) {
      await mirror.start();
      const folder = await inTurn(pipeline, (turn) => track(turn, id));
      if (folder.needsSurvey) await scanFolder(pipeline, folder, !folders.isWatched(id));
    }
  }
}

/** A quick look is for new mail. Returns whether more waits on the server. */
export async function look(
  pipeline: Pipeline,
  host: ImapHost,
  journal: Journal,
  isQuick: boolean,
): Promise<boolean> {
  const folders = await loadFolderMap(pipeline);
  await tell(pipeline, journal, folders);
  const mirrors = folders.tracked.map(({ id }) => host.mirrorOf(id));
  const inbox = mirrors.find(({ folderId }) => folders.find(folderId)?.use === "inbox");
  const hasLost = await inbox?.look(!isQuick);
  const hasGained = newsIn(journal).rows.size > 0;
  for (const mirror of mirrors.filter((each) => each !== inbox)) {
    // New mail may have been rescued, which shows in the junk folder.
    if (isQuick && !hasLost && !mirror.isBehind && !(hasGained && folders.isJunk(mirror.folderId))) continue;
    await lookIfChanged(host, mirror, isQuick).catch((error: unknown) => {
      // One folder that is gone or damaged must not stop the filtering.
      if (isOverdue(error)) throw error;
      mirror.isBehind = false;
      return pipeline.notify.failed(error);
    });
  }
  await tell(pipeline, journal, folders);
  return mirrors.some(({ isBehind }) => isBehind);
}

async function lookIfChanged({ server }: ImapHost, mirror: Mirror, isQuick: boolean): Promise<void> {
  const { stamp, unread } = await server.status(mirror.folderId);
  const mayHaveNewFlags = !isQuick && !server.connection.has("CONDSTORE");
  if (stamp === mirror.stamp && !mirror.isBehind && !mayHaveNewFlags) return;
  await mirror.look(!isQuick);
  mirror.edit(() => ({ unread }));
  // After a quick look, the flags are still to be compared.
  mirror.stamp = isQuick ? "" : stamp;
}

/** What has left comes first, and new mail last, so that the pipeline knows where that may have come from. */
async function tell(pipeline: Pipeline, journal: Journal, folders: FolderMap): Promise<void> {
  const table = newsIn(journal);
  const rank = (news: News): number => (news.kind !== "come" ? 0 : folders.isWatched(news.folderId) ? 2 : 1);
  for (const [number, news] of [...table.rows].sort(([, a], [, b]) => rank(a) - rank(b))) {
    if (news.kind === "gone") await onDeletions(pipeline, news.messages);
    else if (news.kind === "marked") await onUpdates(pipeline, Promise.resolve(news.updates));
    else {
      void unattended(pipeline, () => onArrivals(pipeline, news.folderId, Promise.resolve(news.messages)));
      // That ends once they are stored as arrivals, and so does not wait for a message that is slow to read.
      await Promise.all(pipeline.announcements);
      if (pipeline.records.settings.rescueAllowed) onCountsChanged(pipeline, news.folderId);
    }
    table.delete(number);
  }
}
