import type { HistoryRow } from "../../engine/history/history-row";
import { HEARD_AFTER_MS } from "../../engine/trails/windows";
import { isBusy } from "../common/job";
import { soon, unattendedInTurn } from "../common/tasks";
import { actionOf, recordAction } from "../learning/last-action";
import { addToUndo, beforeAnyUndo } from "../learning/undo-record";
import type { InTurn } from "../pipeline";
import type { Records } from "../records";
import type { Settled } from "../rows";
import { offerLike } from "./like-rescued";
import { type Answer, isOpen, likenessTo, ROWS_SEARCHED } from "./likeness";
import { MOST_READ, rateAgain } from "./rate-again";

const GATHER_MS = 1000;

/** After a lesson that began at `since`. Its Undo takes all of this back too. */
export function settleAfterAnswers(
  pipeline: InTurn,
  answers: readonly Answer[],
  since: number,
): Promise<{ also?: Settled }> {
  return beforeAnyUndo(pipeline, settle(pipeline, answers, since));
}

async function settle(
  pipeline: InTurn,
  answers: readonly Answer[],
  since: number,
): Promise<{ also?: Settled }> {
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
export async function settleAfterListing(pipeline: InTurn, since: number): Promise<{ also?: Settled }> {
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
export async function settleAfterTraining(pipeline: InTurn): Promise<{ also?: Settled }> {
  const { records, clock } = pipeline;
  if (records.settings.paused) return {};
  const { changes, moved, cleared } = await rateAgain(pipeline, await undecided(records, MOST_READ));
  await recordAction(records, actionOf(clock, "filter", changes.history.length, changes));
  return moved + cleared > 0 ? { also: { moved, cleared, offered: 0 } } : {};
}

/** After quiet lessons, which are no action of the user's and so have no Undo. */
export const settleSoon = soon(GATHER_MS, (pipeline) =>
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
