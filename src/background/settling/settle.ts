// One answer settles its kind: what waits is rated again, and mail like the answered follows it.
import { type Decision, decide, type Reason } from "../../engine/decision/decide";
import type { Label, Thresholds } from "../../engine/decision/verdict";
import { areNearCopies, sketchOf } from "../../engine/likeness/sketch";
import { mailboxOf } from "../../engine/senders/mailbox";
import { soleSender } from "../../engine/senders/sender-lists";
import type { Analysis } from "../../engine/tokens/analysis";
import { isWaiting } from "../../store/history/history";
import type { HistoryRow } from "../../store/history/history-entry";
import type { LastAction, Settled } from "../../store/meta";
import type { Store } from "../../store/store";
import { asReadAt } from "../../thunderbird/messages/just-read";
import { loadFolderMap } from "../folder-map";
import { currentJob } from "../jobs/job";
import { decisionContextFor } from "../new-mail/decision-context";
import { filterMessages } from "../new-mail/filter";
import { broadcastChange } from "../runtime/changes";
import { debounced } from "../runtime/keep-awake";
import { reportingErrors, runInOrder, steppingAside } from "../runtime/tasks";
import { readAgain } from "./read-again";

export type Changes = Pick<LastAction, "history" | "tallies" | "mail">;
interface Answer {
  analysis: Analysis;
  label?: Label;
}

interface Occasion {
  onlyBy?: Reason["kind"];
  /** Mail that has been read only since then counts as unread. */
  unreadAt?: number;
  /** Like what the user has just junked. */
  isLike?(row: HistoryRow): boolean;
}

/** How far back each kind of row is looked through, and how many messages one answer reads at most. */
const ROWS_SEARCHED = 1000;
const MOST_READ = 200;
const MOST_OFFERED = 50;
const GATHER_MS = 1000;
/** How long after a drag or Thunderbird's own button Chaff may come to learn it. */
const HEARD_AFTER_MS = 1500;
const NO_CHANGES: Changes = { history: [], tallies: [], mail: [] };

/** Call in turn, after a lesson that began at `since`. Its Undo takes all of this back too. */
export async function settleAfterAnswers(
  store: Store,
  answers: readonly Answer[],
  since: number,
): Promise<{ also?: Settled }> {
  if (store.settings.paused || !answers.some(({ label }) => label)) return {};
  const [junked, rescued] = [likenessTo(answers, "junk"), likenessTo(answers, "good")];
  const passed = junked.any ? await store.history.latest("good", ROWS_SEARCHED) : [];
  const waiting = await store.history.latest("waiting", ROWS_SEARCHED);
  const isLike = (row: HistoryRow): boolean => junked.isLike(row) || rescued.isLike(row);
  const { changes, ...counts } = await rateAgain(
    store,
    [
      ...waiting.filter(isLike),
      ...passed.filter((row) => isOpen(row) && junked.isCopy(row)),
      ...waiting.filter((row) => !isLike(row)),
    ],
    { unreadAt: since - HEARD_AFTER_MS, isLike: junked.isLike },
  );
  const offers = rescued.any ? await offerLike(store, rescued) : [];
  const also = { ...counts, offered: offers.length };
  await addToUndo(store, since, { ...changes, history: [...changes.history, ...offers] }, also);
  return also.moved + also.cleared + also.offered > 0 ? { also } : {};
}

/** Call in turn. Deals with the waiting mail that a list now decides. */
export async function settleAfterListing(store: Store, since: number): Promise<{ also?: Settled }> {
  if (store.settings.paused) return {};
  const { changes, ...counts } = await rateAgain(store, await store.history.latest("waiting", MOST_READ), {
    onlyBy: "list",
  });
  const also = { ...counts, offered: 0 };
  await addToUndo(store, since, changes, also);
  return also.moved + also.cleared > 0 ? { also } : {};
}

/** After lessons that are not the user's answers, and so have no Undo. */
export const settleSoon = debounced(GATHER_MS, () =>
  reportingErrors(
    runInOrder(async (store) => {
      if (store.settings.paused || (await currentJob())?.state === "running") return;
      await rateAgain(store, await store.history.latest("waiting", MOST_READ));
    }),
  ),
);

/** An action from before `since` is another one, and is left as it is. */
export function addToUndo(
  { database }: Store,
  since: number,
  changes: Changes,
  also: Settled,
): Promise<void> {
  return database.atomically(async () => {
    const last = changes.history.length > 0 && (await database.getMeta("lastAction"));
    if (!last || (last.time ?? 0) < since) return;
    const sum = (name: keyof Settled): number => also[name] + (last.also?.[name] ?? 0);
    await database.putMeta("lastAction", {
      ...last,
      also: { moved: sum("moved"), cleared: sum("cleared"), offered: sum("offered") },
      history: [...last.history, ...changes.history],
      tallies: [...last.tallies, ...changes.tallies],
      mail: [...last.mail, ...changes.mail],
    });
    broadcastChange("history", "database");
  });
}

/** Mail that the user has moved stays where they put it, and good mail that they have read stays good. */
async function rateAgain(
  store: Store,
  rows: readonly HistoryRow[],
  { onlyBy, unreadAt = Infinity, isLike }: Occasion = {},
): Promise<{ changes: Changes; moved: number; cleared: number }> {
  const folders = await loadFolderMap(store);
  const isUnmoved = ({ place, placedAt, originFolderId, discarded }: HistoryRow): boolean =>
    !discarded &&
    folders.isEnabled(place.folderId) &&
    (placedAt === undefined || place.folderId === originFolderId || folders.isUnsure(place.folderId));
  const found = await steppingAside(readAgain(store, rows.filter(isUnmoved).slice(0, MOST_READ)));
  const reads = found.map((read) => ({ ...read, message: asReadAt(read.message, unreadAt) }));
  if (reads.length === 0) return { changes: NO_CHANGES, moved: 0, cleared: 0 };
  const context = await decisionContextFor(
    store,
    reads.map(({ analysis }) => analysis),
  );
  const due = reads.flatMap((read) => {
    const decision = decide(read.analysis, context);
    const { verdict, reason } = decision;
    if (verdict === "junk" && !isLike?.(read.row) && !isPlain(decision, store.settings)) return [];
    const isSettled = isWaiting(read.row) ? verdict !== "unsure" : verdict === "junk" && !read.message.read;
    return isSettled && reason.kind === (onlyBy ?? reason.kind) ? { ...read, verdict, failure: null } : [];
  });
  if (due.length === 0) return { changes: NO_CHANGES, moved: 0, cleared: 0 };
  const { undo, failures } = await filterMessages(store, due, {});
  const done = due.filter((_, index) => !failures[index]);
  return {
    changes: undo,
    moved: done.filter(({ verdict, message }) => verdict === "junk" && !message.read).length,
    cleared: done.filter(({ verdict }) => verdict === "good").length,
  };
}

/** Each lesson shakes every rating a little, and good mail near the threshold must not be shaken over it. */
function isPlain({ reason, rating }: Decision, { junkThreshold }: Thresholds): boolean {
  return reason.kind !== "model" || (rating ?? 0) >= (junkThreshold + 100) / 2;
}

/** Near copies of the rescued mail, and its senders' other mail if that no longer rates as junk. Nothing is moved. */
async function offerLike(store: Store, rescued: Likeness): Promise<Changes["history"]> {
  const folders = await loadFolderMap(store);
  const junked = (await store.history.latest("junk", ROWS_SEARCHED)).filter(
    (row) =>
      isOpen(row) &&
      row.likeRescuedAt === undefined &&
      folders.isJunk(row.place.folderId) &&
      rescued.isLike(row),
  );
  const copies = junked.filter((row) => rescued.isCopy(row));
  // Mail that was moved on a server may not be readable until its folder is opened. It is offered unseen.
  const others = junked.filter((row) => !rescued.isCopy(row));
  const reads = await readAgain(store, others.slice(0, MOST_OFFERED));
  const context = await decisionContextFor(
    store,
    reads.map(({ analysis }) => analysis),
  );
  const stillJunk = new Set(
    reads.filter(({ analysis }) => decide(analysis, context).verdict === "junk").map(({ row }) => row),
  );
  const offered = [...copies, ...others.filter((row) => !stillJunk.has(row))].slice(0, MOST_OFFERED);
  const likeRescuedAt = Date.now();
  await store.database.atomically(() => store.history.put(offered.map((row) => ({ ...row, likeRescuedAt }))));
  return offered.map((before) => ({ id: before.id, before }));
}

/** Only the rating spoke, and nobody has answered. */
function isOpen({ reason, taught, discarded }: HistoryRow): boolean {
  return reason.kind === "model" && taught === null && !discarded;
}

interface Likeness {
  any: boolean;
  isCopy(row: HistoryRow): boolean;
  /** A near copy, or from the same address. */
  isLike(row: HistoryRow): boolean;
}

function likenessTo(answers: readonly Answer[], label: Label): Likeness {
  const analyses = answers
    .flatMap((each) => (each.label === label ? each.analysis : []))
    .slice(0, MOST_OFFERED);
  const sketches = analyses.map(({ tokens }) => sketchOf(tokens));
  const senders = new Set(analyses.map(({ facts }) => (facts.isSharedAddress ? null : soleSender(facts))));
  const isCopy = ({ sketch }: HistoryRow): boolean => sketches.some((each) => areNearCopies(each, sketch));
  return {
    any: analyses.length > 0,
    isCopy,
    isLike: (row) => senders.has(mailboxOf(row.sender).address) || isCopy(row),
  };
}
