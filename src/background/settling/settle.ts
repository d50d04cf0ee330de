import type { HistoryRow } from "../../engine/history/history-row";
import { HEARD_AFTER_MS } from "../../engine/trails/windows";
import type { Settled } from "../../store/meta";
import type { Store } from "../../store/store";
import { actionOf, recordAction } from "../actions/last-action";
import { currentJob } from "../jobs/job";
import { debounced } from "../runtime/keep-awake";
import { unattendedInOrder } from "../runtime/tasks";
import { offerLike } from "./like-rescued";
import { type Answer, isOpen, likenessTo, ROWS_SEARCHED } from "./likeness";
import { MOST_READ, rateAgain } from "./rate-again";
import { addToUndo, beforeAnyUndo } from "./undo-record";

const GATHER_MS = 1000;

/** Call in turn, after a lesson that began at `since`. Its Undo takes all of this back too. */
export function settleAfterAnswers(
  store: Store,
  answers: readonly Answer[],
  since: number,
): Promise<{ also?: Settled }> {
  return beforeAnyUndo(settle(store, answers, since));
}

async function settle(store: Store, answers: readonly Answer[], since: number): Promise<{ also?: Settled }> {
  if (store.settings.paused || !answers.some(({ label }) => label)) return {};
  const [junked, rescued] = [
    likenessTo(answers, "junk", store.lessons.senders),
    likenessTo(answers, "good", store.lessons.senders),
  ];
  const passed = junked.any ? await store.history.latest("good", ROWS_SEARCHED) : [];
  const waiting = await undecided(store, ROWS_SEARCHED);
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

/** Call in turn. Undo takes back what is done to the waiting mail, and leaves the training. */
export async function settleAfterTraining(store: Store): Promise<{ also?: Settled }> {
  if (store.settings.paused) return {};
  const { changes, moved, cleared } = await rateAgain(store, await undecided(store, MOST_READ));
  await recordAction(store, actionOf("filter", changes.history.length, changes));
  return moved + cleared > 0 ? { also: { moved, cleared, offered: 0 } } : {};
}

/** After quiet lessons, which are no action of the user's and so have no Undo. */
export const settleSoon = debounced(GATHER_MS, () =>
  unattendedInOrder(async (store) => {
    if (store.settings.paused || (await currentJob())?.state === "running") return;
    await rateAgain(store, await undecided(store, MOST_READ));
  }),
);

/** The mail that waits for an answer and, once Chaff can rate, that which came before it could. */
async function undecided({ history, ready }: Store, limit: number): Promise<HistoryRow[]> {
  const unsure = ready ? await history.latest("unsure", MOST_READ) : [];
  return [
    ...(await history.latest("waiting", limit)),
    ...unsure.filter(({ reason }) => reason.kind === "notReady"),
  ];
}
