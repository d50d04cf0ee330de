// Every span of time by which Chaff tells what has happened to a message.
import { DAY_MS } from "../time";

/** The selection may have moved on by the time an event is heard. */
export const SELECTION_GRACE_MS = 5000;
/** Junk on a selection comes as one event a message, and is undone as one action. */
export const ONE_CLICK_MS = 100;
/** How long after a drag or Thunderbird's own button Chaff may come to learn it. */
export const HEARD_AFTER_MS = 1500;
/** A filter that runs after Thunderbird's junk classification may come this long after Chaff's verdict. */
export const LATE_FILTER_MS = 10_000;
/** How long an IMAP server may go on echoing a change. */
export const ECHO_MS = 10 * 60_000;
/** A message that comes back later than this was more likely brought back on another device than by Edit > Undo. */
export const UNDO_MS = 120_000;

/** Mail that is moved on sooner than this after it came was taken by a filter. */
export const QUICKEST_PERSON_MS = 5000;
/** A suspected move waits this long for an event that explains it, and for others that were made with it. */
export const GATHER_MS = 1000;
/** Of mail that is found at start-up, an earlier leaving than this says nothing: it may have come before a crash. */
export const START_UP_MS = 30_000;
/** More than `MOST_BY_HAND` moves within `AT_ONCE_MS` are a rule, a restore or a clear-out. */
export const AT_ONCE_MS = 10_000;
export const MOST_BY_HAND = 20;

/** The report of Chaff's move names the message in its new folder. Searching for it instead would slow a flood down. */
export const REPORT_MS = 120_000;
/**
 * A message that was moved on IMAP shows in its new folder with no event, mostly within seconds. After these
 * looks, Chaff looks only when that folder changes.
 */
export const LOOKS_MS = [500, 1500, 3000, 6000, 12_000];
/** Thunderbird may not open the folder that mail was dragged to for days. */
export const LESSON_WAIT_MS = 7 * DAY_MS;
/** After this, a copy that vanishes says nothing of one that turned up, and a move or a mark is given up. */
export const PROOF_WAIT_MS = DAY_MS;

/** Thunderbird gathers its own events for 200 ms. After this, a folder's counts should agree with them. */
export const EVENT_DELAY_MS = 1000;
/** A folder that has grown this lately may be in the middle of its first download. */
export const STILL_FILLING_MS = 5000;
/** Batches that follow each other this closely are one download. */
export const ONE_DOWNLOAD_MS = 3000;
/** A sender's clock may run this far ahead. */
export const CLOCK_ERROR_MS = 10 * 60_000;
/** Junk is rarely rescued later than this. */
export const LOOK_BACK_MS = 60 * DAY_MS;
/** A server that works on several messages at once may file them this far out of the order of their stamps. */
export const OVERTAKING_MS = 10_000;
/** Nobody finds a message in Junk and rescues it sooner after its delivery. */
export const QUICKEST_RESCUE_MS = 60_000;
/** Whether an inbox usually gets mail with the server's junk mark goes by this long a time. */
export const USUAL_MARK_MS = 30 * DAY_MS;
/** Thunderbird's own filter flags a message within this time of its coming in. */
export const BUILT_IN_FILTER_MS = 5000;
