// Picks the new mail that deserves attention, once its verdict is in.

import { wasJudged } from "../../engine/decision/decide";
import type { HistoryRow } from "../../engine/history/history-row";
import type { Message } from "../../engine/mail/message-ref";
import { type FolderMap, loadFolderMap } from "../common/folder-map";
import { inTurn, soon } from "../common/tasks";
import type { Pipeline } from "../pipeline";
import type { Records } from "../records";

/** One fetch of several accounts makes one notification. */
const GATHER_MS = 2000;
const LOOK_AGAIN_MS = 300;
/** Mail that has no verdict by then is told of anyway. */
const PATIENCE_MS = 120_000;

/** Takes any new message. Whether it deserves a notification is decided later. */
export const notifyOf = soon<Message>(GATHER_MS, pickNews);

async function pickNews(pipeline: Pipeline, arrived: readonly Message[]): Promise<void> {
  const { records, notify } = pipeline;
  if (!records.settings.notifyGood) return;
  await verdictsOn(pipeline, arrived);
  const [folders, rows] = await Promise.all([
    loadFolderMap(pipeline),
    records.history.byFingerprint(arrived.map(({ fingerprint }) => fingerprint)),
  ]);
  const news = arrived
    .filter((message, index) => isNews(records, folders, message, rows[index]?.at(-1)))
    .sort((a, b) => b.time - a.time);
  if (news.length > 0) await notify.goodMail(news);
}

async function verdictsOn(pipeline: Pipeline, messages: readonly Message[]): Promise<void> {
  const { records, clock } = pipeline;
  const until = clock.now() + PATIENCE_MS;
  for (const message of messages) {
    // In turn, so that the message is among the arrivals, and is not in the middle of being moved.
    const waits = (): Promise<boolean> => inTurn(pipeline, () => records.arrivals.isUndecided(message));
    while (!records.settings.paused && clock.now() < until && (await waits()))
      await clock.sleep(LOOK_AGAIN_MS);
  }
}

/** Mail that Chaff has not judged is news too, since Thunderbird's own alert is off. */
function isNews(
  records: Records,
  folders: FolderMap,
  message: Message,
  row: HistoryRow | undefined,
): boolean {
  if (message.read) return false;
  if (!row)
    return (
      !message.junk && folders.isFilterable(message.folderId) && !folders.isIn(message.folderId, "archives")
    );
  if (row.taught !== null || records.buckets.some(({ id, quiet }) => quiet && id === row.bucketId))
    return false;
  return row.verdict === "good" || !wasJudged(row.reason);
}
