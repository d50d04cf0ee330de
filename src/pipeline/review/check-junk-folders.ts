// Rates what the server puts in the junk folders. It takes no turn, so new mail never waits for it.

import { failureOf } from "../../engine/chaff-error";
import { type Decision, decide } from "../../engine/decision/decide";
import { type Message, refOf } from "../../engine/mail/message-ref";
import { patternsOver, soleSender } from "../../engine/senders/sender-lists";
import { DAY_MS } from "../../engine/time";
import type { Analysis } from "../../engine/tokens/analysis";
import { loadFolderMap } from "../common/folder-map";
import { isBusy } from "../common/job";
import { firstMessagesIn } from "../common/list-mail";
import { analysesOf, readAll } from "../common/read-messages";
import { endOfFlood, inTurn, soon } from "../common/tasks";
import { applyChanges, placeAfter } from "../filtering/apply-plan";
import { decisionContextFor } from "../filtering/decision-context";
import { MAX_TEXT, newRow, traitsOf } from "../filtering/history-rows";
import { notifyOf } from "../filtering/notifications";
import { Planner } from "../filtering/plan";
import type { MessageFilter } from "../mail-host";
import type { InTurn, Pipeline } from "../pipeline";
import type { Records } from "../records";
import type { JunkFolderCheck, MaybeNotJunk } from "../rows";
import { addToMaybeNotJunk, tidyMaybeNotJunk } from "./maybe-not-junk";

interface Rated {
  message: Message;
  analysis: Analysis;
  decision: Decision;
}

/** Long enough for a move by the user or by Chaff to be in the history. */
const GATHER_MS = 2000;
/** Reads queue on the server's connection, where new mail must find room. */
const READ_AT_ONCE = 8;
const MOST_REMEMBERED = 5000;

const SMALL_FOLDER = 500;
const MOST_LISTED = 1000;
const MOST_RATED = 500;
/** A sender's clock, and the way here, put a message's date before its arrival. */
const DELIVERY_MS = 3_600_000;

/** Takes the id of any folder whose counts have changed, or "all". */
export const checkJunkFolderSoon = soon<string>(
  GATHER_MS,
  (pipeline, folderIds) =>
    pipeline.locks.run("junk folders", () => checkJunkFolders(pipeline, new Set(folderIds))),
  endOfFlood,
);

async function checkJunkFolders(pipeline: Pipeline, wanted: ReadonlySet<string>): Promise<void> {
  const { records } = pipeline;
  // A half-trained model would list the wrong mail. The end of a job brings another check.
  if (records.settings.paused || isBusy(pipeline)) return;
  const folders = await loadFolderMap(pipeline);
  const junkIds = folders.all
    .map(({ id }) => id)
    .filter((id) => folders.isJunk(id) && folders.isEnabled(id) && !folders.isIn(id, "trash"));
  const due = junkIds.filter((id) => wanted.has("all") || wanted.has(id));
  if (due.length === 0) return;

  const stored = (await records.getMeta("junkFolderChecks")) ?? {};
  const all = Object.fromEntries(Object.entries(stored).filter(([id]) => junkIds.includes(id)));
  for (const folderId of due) {
    const check = await checkFolder(pipeline, folderId, all[folderId], wanted.has(folderId)).catch(
      (error: unknown) => {
        // A folder that has just been deleted or renamed is nobody's problem here.
        if (failureOf(error).code.startsWith("store")) throw error;
      },
    );
    if (!check) continue;
    all[folderId] = check;
    await records.putMeta("junkFolderChecks", all);
  }
}

/** Null where nothing has changed. Equal counts do not prove that: one message may have gone and one come. */
async function checkFolder(
  pipeline: Pipeline,
  folderId: string,
  before: JunkFolderCheck | undefined,
  hasChanged: boolean,
): Promise<JunkFolderCheck | null> {
  const { mail, records, clock } = pipeline;
  const [time, { ready }, { total, unread }] = [
    clock.now(),
    records.filter,
    await mail.folderCounts(folderId),
  ];
  // What was rated before the model could judge is rated again.
  const last = ready && !before?.ready ? undefined : before;
  if (!hasChanged && last?.total === total && last.unread === unread) return null;
  await tidyMaybeNotJunk(pipeline, folderId);

  const unrated = await unratedMail(pipeline, folderId, total, last);
  const rated = [...(last?.rated ?? [])];
  let allRead = true;
  for (let start = 0; start < unrated.length; start += READ_AT_ONCE) {
    const batch = unrated.slice(start, start + READ_AT_ONCE);
    const { good, unread: failed } = await rate(pipeline, batch);
    await rescueOrList(pipeline, good, last !== undefined);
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
async function rate(
  pipeline: Pipeline,
  batch: readonly Message[],
): Promise<{ good: Rated[]; unread: Message[] }> {
  const known = await pipeline.records.history.byFingerprint(batch.map(({ fingerprint }) => fingerprint));
  const strangers = batch.filter(({ headersOnly }, index) => !headersOnly && known[index]?.length === 0);
  const reads = await readAll(pipeline, strangers);
  const analyses = analysesOf(reads);
  const [context, contacts] = await Promise.all([
    decisionContextFor(pipeline, analyses),
    pipeline.mail.contactsAmong(analyses.flatMap(({ facts }) => soleSender(facts) ?? [])),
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
async function rescueOrList(pipeline: Pipeline, good: readonly Rated[], isNewMail: boolean): Promise<void> {
  const listed: MaybeNotJunk[] = [];
  for (const each of good) {
    const { message, analysis, decision } = each;
    if (
      isNewMail &&
      mayRescue(pipeline.records, each) &&
      (await inTurn(pipeline, (turn) => rescue(turn, each)))
    )
      notifyOf(pipeline, message);
    else {
      listed.push({
        identity: analysis.identity,
        message: refOf(message),
        sender: message.sender.slice(0, MAX_TEXT),
        ...traitsOf(message, analysis),
        time: message.time,
        foundAt: pipeline.clock.now(),
        rating: decision.rating,
        reason: decision.reason,
      });
    }
  }
  if (listed.length > 0) await addToMaybeNotJunk(pipeline, listed);
}

/** The one case in which Chaff takes mail out of a junk folder unasked. Read mail may have been put there by the user. */
function mayRescue({ settings }: Records, { message, analysis, decision: { reason } }: Rated): boolean {
  const isAllowed = reason.kind === "list" && reason.list === "allow";
  return settings.rescueAllowed && isAllowed && isAuthenticated(analysis, reason.pattern) && !message.read;
}

/** Moves the message to its inbox and says whether that worked. It teaches nothing. */
async function rescue(pipeline: InTurn, { message: listed, analysis, decision }: Rated): Promise<boolean> {
  const { mail, records, clock, notify } = pipeline;
  const [[message], [rows], folders] = await Promise.all([
    mail.locate([listed]),
    records.history.byIdentity([analysis.identity]),
    loadFolderMap(pipeline),
  ]);
  if (!message || rows?.length) return false;
  const act = { message, change: new Planner(records, folders).asGood(message, undefined).change };
  const inbox = folders.find(act.change.moveTo ?? "");
  if (!inbox || !(await applyChanges(pipeline, [act]))[0]?.moved) return false;

  const row = newRow(clock, message, analysis.identity, { ...decision, bucketId: null });
  const done = { movedTo: inbox.name, place: placeAfter(act, true), originFolderId: inbox.id };
  await records.atomically(() => records.history.put([{ ...row, ...done, deeds: ["moved"] }]));
  notify.changed("history");
  return true;
}

/** Authentication vouches for From alone, and the allow-list also matches the return address. */
function isAuthenticated({ facts }: Analysis, pattern: string): boolean {
  const sender = soleSender(facts);
  return (
    facts.authentication.sender === "passed" && sender !== null && patternsOver(sender).includes(pattern)
  );
}

/** Newest first. The searches widen until they account for the growth of `total`, the folder's count now. */
async function unratedMail(
  { mail, clock }: Pipeline,
  folderId: string,
  total: number,
  last: JunkFolderCheck | undefined,
): Promise<Message[]> {
  const now = clock.now();
  const since = (time: number): MessageFilter => ({ fromDate: new Date(time) });
  const likely = last ? [since(last.time - DELIVERY_MS), { new: true } as const] : [];
  const wider = total <= SMALL_FOLDER ? [{}] : [1, 7, 30].map((days) => since(now - days * DAY_MS));
  const grownBy = last ? total - last.total : total;

  const rated = new Set(last?.rated);
  const found = new Map<number, Message>();
  for (const filter of grownBy > 0 ? [...likely, ...wider] : likely) {
    for (const message of await firstMessagesIn(mail, folderId, filter, MOST_LISTED)) {
      if (!rated.has(message.fingerprint)) found.set(message.fingerprint, message);
    }
    if (grownBy > 0 && found.size >= Math.min(grownBy, MOST_RATED)) break;
  }
  return [...found.values()].sort((a, b) => b.time - a.time).slice(0, MOST_RATED);
}
