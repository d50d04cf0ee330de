// Rates what the server puts in the junk folders. It takes no turn, so new mail never waits for it.

import { failureOf } from "../../engine/chaff-error";
import { decide } from "../../engine/decision/decide";
import { refOf } from "../../engine/mail/message-ref";
import { soleSender } from "../../engine/senders/sender-lists";
import type { JunkFolderCheck, MaybeNotJunk } from "../../store/mail-state/server-junk";
import { Mutex } from "../../store/mutex";
import type { Store } from "../../store/store";
import { contactsAmong } from "../../thunderbird/contacts";
import { folderCounts } from "../../thunderbird/folders/folders";
import type { Message } from "../../thunderbird/messages/message";
import { MAX_TEXT, traitsOf } from "../actions/history-rows";
import { loadFolderMap } from "../folder-map";
import { currentJob } from "../jobs/job";
import { decisionContextFor } from "../new-mail/decision-context";
import { notifyOf } from "../new-mail/notifications";
import { analysesOf, readAll } from "../reading/read-messages";
import { endOfFlood } from "../runtime/flood";
import { runInOrder, soon } from "../runtime/tasks";
import { addToMaybeNotJunk, tidyMaybeNotJunk } from "./maybe-not-junk";
import { mayRescue, type Rated, rescue } from "./rescue-allowed";
import { unratedMail } from "./unrated-mail";

/** Long enough for a move by the user or by Chaff to be in the history. */
const SETTLE_MS = 2000;
/** Reads queue on the server's connection, where new mail must find room. */
const READ_AT_ONCE = 8;
const MOST_REMEMBERED = 5000;

const checks = new Mutex();

/** Takes the id of any folder whose counts have changed, or "all". */
export const checkJunkFolderSoon = soon<string>(
  SETTLE_MS,
  (store, folderIds) => checks.run(() => checkJunkFolders(store, new Set(folderIds))),
  endOfFlood,
);

async function checkJunkFolders(store: Store, wanted: ReadonlySet<string>): Promise<void> {
  // A half-trained model would list the wrong mail. The end of a job brings another check.
  if (store.settings.paused || (await currentJob())?.state === "running") return;
  const folders = await loadFolderMap(store);
  const junkIds = folders.all
    .map(({ id }) => id)
    .filter((id) => folders.isJunk(id) && folders.isEnabled(id) && !folders.isIn(id, "trash"));
  const due = junkIds.filter((id) => wanted.has("all") || wanted.has(id));
  if (due.length === 0) return;

  const stored = (await store.database.getMeta("junkFolderChecks")) ?? {};
  const all = Object.fromEntries(Object.entries(stored).filter(([id]) => junkIds.includes(id)));
  for (const folderId of due) {
    const check = await checkFolder(store, folderId, all[folderId], wanted.has(folderId)).catch(
      (error: unknown) => {
        // A folder that has just been deleted or renamed is nobody's problem here.
        if (failureOf(error).code.startsWith("store")) throw error;
      },
    );
    if (!check) continue;
    all[folderId] = check;
    await store.database.putMeta("junkFolderChecks", all);
  }
}

/** Null where nothing has changed. Equal counts do not prove that: one message may have gone and one come. */
async function checkFolder(
  store: Store,
  folderId: string,
  before: JunkFolderCheck | undefined,
  hasChanged: boolean,
): Promise<JunkFolderCheck | null> {
  const [time, { ready }, { total, unread }] = [Date.now(), store, await folderCounts(folderId)];
  // What was rated before the model could judge is rated again.
  const last = ready && !before?.ready ? undefined : before;
  if (!hasChanged && last?.total === total && last.unread === unread) return null;
  await tidyMaybeNotJunk(store, folderId);

  const unrated = await unratedMail(folderId, total, last);
  const rated = [...(last?.rated ?? [])];
  let allRead = true;
  for (let start = 0; start < unrated.length; start += READ_AT_ONCE) {
    const batch = unrated.slice(start, start + READ_AT_ONCE);
    const { good, unread: failed } = await rate(store, batch);
    await rescueOrList(store, good, last !== undefined);
    rated.push(...batch.filter((each) => !failed.includes(each)).map(({ fingerprint }) => fingerprint));
    allRead &&= failed.length === 0;
    // The server is probably away.
    if (failed.length === READ_AT_ONCE) break;
  }
  // The counts of the last whole check stay, so that the next one looks for the rest.
  const counts = allRead ? { time, total, unread } : { time: last?.time ?? time, total: 0, unread: -1 };
  return { ...counts, ready, rated: rated.slice(-MOST_REMEMBERED) };
}

/** Mail with a row in the history is there by Chaff's or the user's doing, and is left out. */
async function rate(store: Store, batch: readonly Message[]): Promise<{ good: Rated[]; unread: Message[] }> {
  const known = await store.history.byFingerprint(batch.map(({ fingerprint }) => fingerprint));
  const strangers = batch.filter(({ headersOnly }, index) => !headersOnly && known[index]?.length === 0);
  const reads = await readAll(store, strangers);
  const analyses = analysesOf(reads);
  const [context, contacts] = await Promise.all([
    decisionContextFor(store, analyses),
    contactsAmong(analyses.flatMap(({ facts }) => soleSender(facts) ?? [])),
  ]);
  const isContact = (address: string): boolean => contacts.has(address);
  const rated = reads.flatMap(({ message, analysis }) =>
    analysis ? { message, analysis, decision: decide(analysis, { ...context, isContact }) } : [],
  );
  return {
    good: rated.filter(({ decision }) => decision.verdict === "good"),
    unread: reads.filter(({ failure }) => failure).map(({ message }) => message),
  };
}

/** What a folder held before Chaff first saw it is only ever listed. */
async function rescueOrList(store: Store, good: readonly Rated[], isNewMail: boolean): Promise<void> {
  const listed: MaybeNotJunk[] = [];
  for (const each of good) {
    const { message, analysis, decision } = each;
    if (isNewMail && mayRescue(store, each) && (await runInOrder(() => rescue(store, each))))
      notifyOf(message);
    else {
      listed.push({
        identity: analysis.identity,
        message: refOf(message),
        sender: message.sender.slice(0, MAX_TEXT),
        ...traitsOf(message, analysis),
        time: message.time,
        foundAt: Date.now(),
        rating: decision.rating,
        reason: decision.reason,
      });
    }
  }
  if (listed.length > 0) await addToMaybeNotJunk(store, listed);
}
