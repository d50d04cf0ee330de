// What an answer, a list entry or a training does to other mail.

import { decide } from "../../engine/decision/decide";
import type { Label } from "../../engine/decision/verdict";
import type { HistoryRow } from "../../engine/history/history-row";
import { areNearCopies, sketchOf } from "../../engine/likeness/sketch";
import { mailboxOf } from "../../engine/senders/mailbox";
import type { SenderBook } from "../../engine/senders/sender-book";
import { carriedOf, soleSender } from "../../engine/senders/sender-lists";
import type { Analysis } from "../../engine/tokens/analysis";
import { HEARD_AFTER_MS } from "../../engine/trails/windows";
import { loadFolderMap } from "../common/folder-map";
import { isBusy } from "../common/job";
import { analysesOf } from "../common/read-messages";
import { soon, steppingAside, unattendedInTurn } from "../common/tasks";
import { actionOf, addToUndo, beforeAnyUndo, type Changes, recordAction } from "../learning/last-action";
import type { InTurn } from "../pipeline";
import type { Records } from "../records";
import type { FollowUp } from "../rows";
import { decisionContextFor } from "./decision-context";
import { MOST_READ, rateAgain, readAgain } from "./rate-again";

export interface Answer {
  analysis: Analysis;
  label?: Label;
}

interface Likeness {
  any: boolean;
  isCopy(row: HistoryRow): boolean;
  /** A near copy, or from the same address. */
  isLike(row: HistoryRow): boolean;
}

const GATHER_MS = 1000;

const MOST_OFFERED = 50;

/** How far back each kind of row is looked through. */
const ROWS_SEARCHED = 1000;
const MOST_COMPARED = 50;

/** After a lesson that began at `since`. Its Undo takes all of this back too. */
export function followUpAnswers(
  pipeline: InTurn,
  answers: readonly Answer[],
  since: number,
): Promise<{ also?: FollowUp }> {
  return beforeAnyUndo(pipeline, followAnswers(pipeline, answers, since));
}

async function followAnswers(
  pipeline: InTurn,
  answers: readonly Answer[],
  since: number,
): Promise<{ also?: FollowUp }> {
  const { records } = pipeline;
  if (records.settings.paused || !answers.some(({ label }) => label)) return {};
  const [junked, rescued] = [
    likenessTo(answers, "junk", records.lessons.senders),
    likenessTo(answers, "good", records.lessons.senders),
  ];
  const passed = junked.any ? await records.history.latest("good", ROWS_SEARCHED) : [];
  const waiting = await undecided(records, ROWS_SEARCHED);
  const isLike = (row: HistoryRow): boolean => junked.isLike(row) || rescued.isLike(row);
  const { changes, ...counts } = await rateAgain(
    pipeline,
    [
      ...waiting.filter(isLike),
      ...passed.filter((row) => isOpen(row) && junked.isCopy(row)),
      ...waiting.filter((row) => !isLike(row)),
    ],
    { unreadAt: since - HEARD_AFTER_MS, isLike: junked.isLike },
  );
  const offers = rescued.any ? await offerLike(pipeline, rescued) : [];
  const also = { ...counts, offered: offers.length };
  await addToUndo(pipeline, since, { ...changes, history: [...changes.history, ...offers] }, also);
  return also.moved + also.cleared + also.offered > 0 ? { also } : {};
}

/** Deals with the waiting mail that a list now decides. */
export async function followUpListing(pipeline: InTurn, since: number): Promise<{ also?: FollowUp }> {
  if (pipeline.records.settings.paused) return {};
  const { changes, ...counts } = await rateAgain(
    pipeline,
    await pipeline.records.history.latest("waiting", MOST_READ),
    {
      onlyBy: "list",
    },
  );
  const also = { ...counts, offered: 0 };
  await addToUndo(pipeline, since, changes, also);
  return also.moved + also.cleared > 0 ? { also } : {};
}

/** Undo takes back what is done to the waiting mail, and leaves the training. */
export async function followUpTraining(pipeline: InTurn): Promise<{ also?: FollowUp }> {
  const { records, clock } = pipeline;
  if (records.settings.paused) return {};
  const { changes, moved, cleared } = await rateAgain(pipeline, await undecided(records, MOST_READ));
  await recordAction(records, actionOf(clock, "filter", changes.history.length, changes));
  return moved + cleared > 0 ? { also: { moved, cleared, offered: 0 } } : {};
}

/** After quiet lessons, which are no action of the user's and so have no Undo. */
export const rateAgainSoon = soon(GATHER_MS, (pipeline) =>
  unattendedInTurn(pipeline, async (turn) => {
    if (turn.records.settings.paused || isBusy(turn)) return;
    await rateAgain(turn, await undecided(turn.records, MOST_READ));
  }),
);

/** The mail that waits for an answer and, once Chaff can rate, that which came before it could. */
async function undecided({ history, filter }: Records, limit: number): Promise<HistoryRow[]> {
  const unsure = filter.ready ? await history.latest("unsure", MOST_READ) : [];
  return [
    ...(await history.latest("waiting", limit)),
    ...unsure.filter(({ reason }) => reason.kind === "notReady"),
  ];
}

/** Near copies of the rescued mail, and its senders' other mail if that no longer rates as junk. Nothing is moved. */
async function offerLike(pipeline: InTurn, rescued: Likeness): Promise<Changes["history"]> {
  const { records, clock } = pipeline;
  const folders = await loadFolderMap(pipeline);
  const junked = (await records.history.latest("junk", ROWS_SEARCHED)).filter(
    (row) =>
      isOpen(row) &&
      row.likeRescuedAt === undefined &&
      folders.isJunk(row.place.folderId) &&
      rescued.isLike(row),
  );
  const copies = junked.filter((row) => rescued.isCopy(row));
  // Mail that was moved on a server may not be readable until its folder is opened. It is offered unseen.
  const others = junked.filter((row) => !rescued.isCopy(row));
  const reads = await steppingAside(pipeline, readAgain(pipeline, others.slice(0, MOST_OFFERED)));
  const context = await decisionContextFor(pipeline, analysesOf(reads));
  const stillJunk = new Set(
    reads.filter(({ analysis }) => decide(analysis, context).verdict === "junk").map(({ row }) => row),
  );
  const chosen = [...copies, ...others.filter((row) => !stillJunk.has(row))].slice(0, MOST_OFFERED);
  const ids = chosen.map(({ id }) => id);
  const offered = await records.history.edit(ids, (row) => isOpen(row) && { likeRescuedAt: clock.now() });
  return offered.map((before) => ({ id: before.id, before }));
}

function likenessTo(answers: readonly Answer[], label: Label, book?: SenderBook): Likeness {
  const analyses = answers
    .flatMap((each) => (each.label === label ? each.analysis : []))
    .slice(0, MOST_COMPARED);
  const sketches = analyses.map(({ tokens }) => sketchOf(tokens));
  const senders = new Set(analyses.map(({ facts }) => (carriedOf(facts, book) ? null : soleSender(facts))));
  const isCopy = ({ sketch }: HistoryRow): boolean => sketches.some((each) => areNearCopies(each, sketch));
  return {
    any: analyses.length > 0,
    isCopy,
    isLike: (row) => senders.has(mailboxOf(row.sender).address) || isCopy(row),
  };
}

/** Only the rating spoke, and nobody has answered. */
function isOpen({ reason, taught, discarded }: HistoryRow): boolean {
  return reason.kind === "model" && taught === null && !discarded;
}
