// Finds the mail whose place has become a label: junk that stayed in Junk, and good mail that was kept.

import { wasJudged } from "../../engine/decision/decide";
import type { Verdict } from "../../engine/decision/verdict";
import { junkLessonId } from "../../engine/lessons/lesson";
import { addressesIn } from "../../engine/mail/addresses";
import type { Message } from "../../engine/mail/message-ref";
import { MOVED_TAG } from "../../engine/mail/own-tags";
import { wasAnswered } from "../../engine/senders/record";
import type { Analysis } from "../../engine/tokens/analysis";
import { type Fate, fateOf, LEFT_ALONE_MS, QUIET_BATCH, QUIET_WINDOW_MS } from "../../engine/training/quiet";
import { type FolderMap, loadFolderMap } from "../common/folder-map";
import { newestMailIn } from "../common/list-mail";
import { analysesOf, readableWordsOf, readInBatches } from "../common/read-messages";
import { waitForNewMail } from "../common/tasks";
import { analyseOptions } from "../filtering/decision-context";
import type { MessageFilter } from "../mail-host";
import type { Core } from "../pipeline";
import type { CoreRecords } from "../records";
import { EXAMINED_SIDES, type ExaminedSide } from "../rows";
import { blockedAmong } from "../training/blocked-mail";

interface PlacedMessage {
  message: Message;
  /** Null for Chaff's own junk, and for other mail that has only its verdict to tell. */
  fate: Fate | null;
  side: ExaminedSide;
}

export type ReadPlace = PlacedMessage & { analysis: Analysis };

interface Hooks {
  /** Asked before each batch. */
  mayGoOn?(): Promise<boolean>;
  /** Told of each batch before it is learned. `done` is the share of all that is read by then. */
  onRead?(batch: { mail: ReadPlace[]; blocked: Set<string>; done: number }): Promise<void>;
}

type Place = Parameters<typeof fateOf>[0]["place"] | "unsure";

const MOST_LISTED_A_FOLDER = 3000;
/** The rest waits for the next pass. */
const MOST_READ = 500;
/** Where nothing is remembered, the rest is never read. The kept scores have room for more, so no verdict is noted twice. */
const MOST_READ_AT_ALL = 2000;
/** More than a window's mail, so that nothing is read twice. */
const MOST_REMEMBERED = 30_000;
/** On Gmail one message lies in several folders. The first of these says what became of it. */
const PLACES: readonly Place[] = ["junk", "trash", "unsure", "keeping", "archive"];

/** Oldest first. `only` narrows the search to one folder's newly fetched mail. */
export async function placedMail(pipeline: Core, only?: string): Promise<PlacedMessage[]> {
  const folders = await loadFolderMap(pipeline);
  const met = new Set<number>();
  const placed: PlacedMessage[] = [];
  for (const place of PLACES) {
    for (const { id } of folders.all) {
      if (placeOf(folders, id) !== place || (only ?? id) !== id) continue;
      await waitForNewMail(pipeline);
      // A folder that cannot be listed now is tried again the next time.
      const listed = await recentMailIn(pipeline, id, only ? { new: true } : {}).catch(() => []);
      const unmet = listed.filter(({ fingerprint }) => !met.has(fingerprint) && met.add(fingerprint));
      if (place !== "unsure") placed.push(...(await placedAmong(pipeline, folders, place, unmet)));
    }
  }
  return placed.sort((a, b) => a.message.time - b.message.time);
}

/** Call inside a transaction. */
async function noteExamined({ examined }: CoreRecords, placed: readonly PlacedMessage[]): Promise<void> {
  for (const each of EXAMINED_SIDES) {
    const on = (isOwn: boolean): Message[] =>
      placed.filter(({ side }) => (side === each) === isOwn).map(({ message }) => message);
    await examined?.add(each, on(true), MOST_REMEMBERED);
    await examined?.remove(each, on(false));
  }
}

function placeOf(folders: FolderMap, id: string): Place | null {
  if (!folders.isEnabled(id)) return null;
  if (folders.isUnsure(id)) return "unsure";
  if (folders.isIn(id, "trash")) return "trash";
  if (folders.isJunk(id)) return "junk";
  if (!folders.isFilterable(id)) return null;
  return folders.isIn(id, "archives") ? "archive" : "keeping";
}

async function recentMailIn(pipeline: Core, folderId: string, filter: MessageFilter): Promise<Message[]> {
  const start = pipeline.clock.now() - QUIET_WINDOW_MS;
  const [wanted, since] = pipeline.mail.hidesMoves
    ? [{ ...filter, changedAfter: start }, -Infinity]
    : [filter, start];
  return (await newestMailIn(pipeline, folderId, wanted)).take(MOST_LISTED_A_FOLDER, since);
}

async function placedAmong(
  { mail, records, clock }: Core,
  folders: FolderMap,
  place: Exclude<Place, "unsure">,
  listed: readonly Message[],
): Promise<PlacedMessage[]> {
  const side: ExaminedSide = place === "junk" ? "examined junk" : "examined kept";
  const examined = await records.examined?.count(side, listed);
  const open = listed.filter(({ fingerprint, headersOnly }) => !headersOnly && !examined?.has(fingerprint));
  const rows = await records.history?.byFingerprint(open.map(({ fingerprint }) => fingerprint));
  const leftBy = clock.now() - LEFT_ALONE_MS;
  return open.flatMap((message, index): PlacedMessage | [] => {
    const row = rows?.[index]?.at(-1);
    const said = row && wasJudged(row.reason) ? row.verdict : message.verdict;
    const verdict = mail.hidesMoves && liesAgainst(said, place) ? undefined : said;
    if (row && verdict === "junk") return { message, side, fate: null };
    if (row?.taught || Math.max(message.time, row?.time ?? 0, row?.placedAt ?? 0) > leftBy) return [];
    if (place === "junk" ? message.tags.includes(MOVED_TAG) : isNoLabel(folders, message, row !== undefined))
      return [];
    const isAnswered = message.isAnswered || wasAnswered(records.lessons.senders, message.headerMessageId);
    const fate = fateOf({ place, verdict, read: message.read, wasAnswered: isAnswered });
    return fate || message.verdict ? { message, side, fate } : [];
  });
}

function liesAgainst(verdict: Verdict | undefined, place: Place): boolean {
  return place === "junk" ? verdict === "good" : place !== "trash" && verdict === "junk";
}

/** A folder of the user's own may hold anything, so there only mail counts that Chaff saw come in. */
function isNoLabel(folders: FolderMap, { folderId, junk, sender }: Message, cameIn: boolean): boolean {
  const isUsual =
    folders.isForKeeping(folderId) || folders.getsNewMail(folderId) || folders.isIn(folderId, "trash");
  return (
    junk || !(isUsual || cameIn) || addressesIn([sender]).some((address) => folders.ownAddresses.has(address))
  );
}

/** Returns how many lessons came of it. */
export async function learnFromPlaces(pipeline: Core, { mayGoOn, onRead }: Hooks): Promise<number> {
  const { records } = pipeline;
  const placed = await placedMail(pipeline);
  const isDue = ({ fate, message }: PlacedMessage): boolean => Boolean(fate ?? message.verdict);
  const passedOver = placed.filter((each) => !isDue(each));
  await records.atomically(() => noteExamined(records, passedOver));
  const due = placed.filter(isDue).slice(records.examined ? -MOST_READ : -MOST_READ_AT_ALL);
  if (due.length === 0) return 0;
  let [learned, count] = [0, 0];
  const options = analyseOptions(records, records.settings.keepWords);
  for await (const batch of readInBatches(pipeline, due, options, { batchSize: QUIET_BATCH })) {
    if (mayGoOn && !(await mayGoOn())) break;
    const read = batch.flatMap((each) => (each.analysis ? each : []));
    const blocked = await blockedAmong(pipeline, analysesOf(read.filter(({ fate }) => fate !== "kept")));
    const mail = read.filter(({ analysis }) => !blocked.has(analysis.identity));
    count += batch.length;
    await onRead?.({ mail, blocked, done: count / due.length });
    const labelled = mail.flatMap(({ analysis, fate }) => (fate ? { analysis, fate } : []));
    learned += await records.filter.learnQuietly(labelled, () => noteExamined(records, read));
    if (options.named) await keepWordsOf(records, analysesOf(read));
  }
  return learned;
}

async function keepWordsOf(records: CoreRecords, analyses: readonly Analysis[]): Promise<void> {
  const lessons = await records.lessons.find(analyses.map(junkLessonId));
  await records.words.add(analyses.filter((_, index) => lessons[index]?.weight).flatMap(readableWordsOf));
}
