// Tells of new mail once its verdict is in, which Thunderbird's own alert does not wait for.

import { wasJudged } from "../../engine/decision/decide";
import type { HistoryRow } from "../../engine/history/history-row";
import { type MessageRef, refOf } from "../../engine/mail/message-ref";
import type { Store } from "../../store/store";
import { locate } from "../../thunderbird/messages/locate";
import type { Message } from "../../thunderbird/messages/message";
import { showMessage } from "../../thunderbird/messages/queries";
import { raiseWindow, showInFolder, showNotification } from "../../thunderbird/window/notifications";
import { type FolderMap, loadFolderMap } from "../folder-map";
import { pause } from "../runtime/keep-awake";
import { getSession, setSession } from "../runtime/session";
import { runInOrder, soon } from "../runtime/tasks";
import { text } from "../runtime/text";

/** One fetch of several accounts makes one notification. */
const GATHER_MS = 2000;
const LOOK_AGAIN_MS = 300;
/** Mail that has no verdict by then is told of anyway. */
const PATIENCE_MS = 120_000;
const MOST_LINES = 4;
const LONGEST_LINE = 100;
const MOST_REMEMBERED = 1000;

/** Takes any new message. Whether it deserves a notification is decided later. */
export const notifyOf = soon<Message>(GATHER_MS, notify);

/** A single message opens. Of several, the newest is shown in its folder. */
export async function openNotifiedMail(store: Store): Promise<void> {
  const notified = await getSession("notified");
  if (!notified) return;
  const [rows = []] = await store.history.byFingerprint([notified.newest.fingerprint]);
  const place: MessageRef = rows.at(-1)?.place ?? notified.newest;
  const [message] = await locate([place]);
  if (message) await (notified.count === 1 ? showMessage(message) : showInFolder(message));
  await raiseWindow();
}

async function notify(store: Store, arrived: readonly Message[]): Promise<void> {
  if (!store.settings.notifyGood) return;
  await verdictsOn(store, arrived);
  const [folders, rows, earlier] = await Promise.all([
    loadFolderMap(store),
    store.history.byFingerprint(arrived.map(({ fingerprint }) => fingerprint)),
    getSession("notified"),
  ]);
  // On IMAP, a message that was moved arrives once more in its new folder.
  const told = new Set(earlier?.fingerprints);
  const news = arrived
    .filter((message, index) => isNews(store, folders, message, rows[index]?.at(-1)))
    .filter(({ fingerprint }) => !told.has(fingerprint) && told.add(fingerprint))
    .sort((a, b) => b.time - a.time);
  const [newest] = news;
  if (!newest) return;

  const fingerprints = [...told].slice(-MOST_REMEMBERED);
  await setSession("notified", { newest: refOf(newest), count: news.length, fingerprints });
  if (news.length === 1) return showNotification(nameOf(newest), [subjectOf(newest)]);
  const lines = news.slice(0, MOST_LINES).map((each) => `${nameOf(each)}: ${subjectOf(each)}`);
  if (news.length > MOST_LINES) lines.push(text("andMore", news.length - MOST_LINES));
  await showNotification(text("newMessages", news.length), lines);
}

async function verdictsOn(store: Store, messages: readonly Message[]): Promise<void> {
  const until = Date.now() + PATIENCE_MS;
  for (const message of messages) {
    // In turn, so that the message has been queued, and is not in the middle of being moved.
    const waits = (): Promise<boolean> => runInOrder(() => store.arrivals.isUndecided(message));
    while (!store.settings.paused && Date.now() < until && (await waits())) await pause(LOOK_AGAIN_MS);
  }
}

/** Mail that Chaff has not judged is news too, since Thunderbird's own alert is off. */
function isNews(store: Store, folders: FolderMap, message: Message, row: HistoryRow | undefined): boolean {
  if (message.read) return false;
  if (!row)
    return (
      !message.junk && folders.isFilterable(message.folderId) && !folders.isIn(message.folderId, "archives")
    );
  if (row.taught !== null || store.buckets.some(({ id, quiet }) => quiet && id === row.bucketId))
    return false;
  return row.verdict === "good" || !wasJudged(row.reason);
}

function nameOf({ sender }: Message): string {
  return (/^"?([^<]+?)"?\s*</.exec(sender)?.[1] ?? sender).slice(0, LONGEST_LINE);
}

function subjectOf({ subject }: Message): string {
  return subject.slice(0, LONGEST_LINE) || text("noSubject");
}
