// Learns from moves into and out of the junk folder that were made in another mail program, as on a phone.
// Thunderbird shows only a message that turns up here and, perhaps much later, one that vanishes there.
import { DAY_MS } from "../../engine/time";
import type { HistoryRow } from "../../store/history/history-entry";
import type { SuspectedMove } from "../../store/mail-state/rows";
import { Mutex } from "../../store/mutex";
import type { Store } from "../../store/store";
import { byId, locate } from "../../thunderbird/messages/locate";
import type { Message } from "../../thunderbird/messages/message";
import { type FolderMap, loadFolderMap } from "../folder-map";
import { analyseOptions, readAll } from "../reading/read-messages";
import { debounced } from "../runtime/keep-awake";
import { reportingErrors, runInOrder, withStore } from "../runtime/tasks";
import type { Teaching } from "../teaching/teach";
import { teachOrDefer } from "./deferred";
import { placeRows } from "./unexplained-moves";

/** More moves than this within `AT_ONCE_MS` are a rule, a restore or a clear-out. */
const MOST_BY_HAND = 20;
const AT_ONCE_MS = 10_000;
const GATHER_MS = 1000;
/** Mail that goes to Junk sooner than this after it came was taken by a filter. */
const QUICKEST_PERSON_MS = 5000;
/** After this, a copy that vanishes says nothing about the one that turned up. */
const WAIT_FOR_PROOF_MS = DAY_MS;

interface Confirmed {
  move: SuspectedMove;
  message: Message;
  identity: string | undefined;
}

const passes = new Mutex();
/** When the moves that were lately settled had turned up. */
let settledTimes: number[] = [];

/** Settles the suspected moves that can be settled. Searching and reading take no turn. */
export function learnFromOtherPrograms(): Promise<void> {
  return reportingErrors(passes.run(() => withStore(settleAll)));
}

/** Waits a moment, so that moves which were made at once are seen together. */
export const learnFromOtherProgramsSoon = debounced(GATHER_MS, learnFromOtherPrograms);

async function settleAll(store: Store): Promise<void> {
  const all = await store.suspectedMoves.all();
  if (all.length === 0) return;
  const now = Date.now();
  settledTimes = settledTimes.filter((time) => time > now - 2 * AT_ONCE_MS);
  const times = [...settledTimes, ...all.map(({ time }) => time)];
  const isBulk = (move: SuspectedMove): boolean =>
    times.filter((time) => Math.abs(time - move.time) < AT_ONCE_MS).length > MOST_BY_HAND;
  const open = all.filter((move) => move.time > now - WAIT_FOR_PROOF_MS && !isBulk(move));

  const confirmed: Confirmed[] = [];
  const waiting: SuspectedMove[] = [];
  for (const move of open) {
    const outcome = await examine(store, move);
    if (outcome === "wait") waiting.push({ ...move, probed: true });
    else if (outcome) confirmed.push(outcome);
  }
  if (open.length === all.length && open.every(({ probed }) => probed) && waiting.length === open.length)
    return;

  await runInOrder(async () => {
    // Whatever has happened to a message meanwhile is the later word.
    const current = new Set((await store.suspectedMoves.all()).map(keyOf));
    const stands = (move: SuspectedMove): boolean => current.has(keyOf(move));
    await learn(
      store,
      await loadFolderMap(store),
      confirmed.filter(({ move }) => stands(move)),
    );
    await store.suspectedMoves.drop(all.filter(stands).map(({ message }) => message));
    await store.suspectedMoves.add(waiting.filter(stands));
  });
  const waits = new Set(waiting.map(keyOf));
  settledTimes.push(...all.filter((move) => !waits.has(keyOf(move))).map(({ time }) => time));
}

const keyOf = ({ message, time }: SuspectedMove): string => `${message.fingerprint} ${time}`;

/** It is a move, and no copy, once the message is gone from where it was. Null where it is neither. */
async function examine(store: Store, move: SuspectedMove): Promise<Confirmed | "wait" | null> {
  const { from, probed, atStartUp } = move;
  const hasLeft = (await store.folders.departed(from.folderId, [from])).has(from.fingerprint);
  if (probed && !hasLeft) return "wait";
  const [message] = await locate([move.message]);
  if (!message) return null;
  const [oldCopy] = hasLeft ? [] : await locate([from]);
  // Thunderbird may not look at the old folder for days, but the server refuses a message that is gone.
  const [read, oldRead] = await readAll(oldCopy ? [message, oldCopy] : [message], analyseOptions(store));
  const identity = read?.analysis?.identity;
  if (oldRead?.analysis) return identity && identity !== oldRead.analysis.identity ? null : "wait";
  const isGone = hasLeft || (oldCopy ? identity !== undefined : !atStartUp);
  return isGone ? { move, message, identity } : "wait";
}

async function learn(store: Store, folders: FolderMap, confirmed: readonly Confirmed[]): Promise<void> {
  const teachings: Teaching[] = [];
  for (const { move, message: found, identity } of confirmed) {
    const message = (await byId(found)) ?? found;
    const [rows = []] = await store.history.byFingerprint([message.fingerprint]);
    const row = rows.findLast((each) => identity === undefined || each.identity === identity);
    const label = folders.isJunk(message.folderId) ? "junk" : "good";
    if (label === "junk" && row) await placeRows(store, [{ row, message }]);
    const isMeant = label === "good" || (row !== undefined && wasJunkedByPerson(row, message, move));
    if (!isMeant || row?.taught === label || !store.settings.learnFromActions) continue;
    if (row && label === "junk")
      await store.database.atomically(() =>
        store.database.history.update(row.id, { originFolderId: move.from.folderId }),
      );
    teachings.push({
      message,
      label,
      implied: true,
      source: "otherProgram",
      noticedAt: move.time,
      reverse: {},
    });
  }
  if (teachings.length > 0) await teachOrDefer(store, teachings);
}

function wasJunkedByPerson(row: HistoryRow, message: Message, move: SuspectedMove): boolean {
  const wasPassed = row.taught === "good" || row.verdict !== "junk" || row.placedAt !== undefined;
  const stayMs = (row.vanishedAt ?? move.time) - (row.placedAt ?? row.time);
  // Having been read shows a person, unless it was read before it came back.
  return wasPassed && (stayMs >= QUICKEST_PERSON_MS || (message.read && row.taught !== "good"));
}
