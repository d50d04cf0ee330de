// Mail that is rescued on a phone before Thunderbird has seen it in Junk has no trail, and comes like new mail.
// Only its delivery gives it away.
import type { Delivery } from "../mail/delivery";
import { CLOCK_ERROR_MS, LOOK_BACK_MS, OVERTAKING_MS, QUICKEST_RESCUE_MS, USUAL_MARK_MS } from "./windows";

/** A message's place among those that came into its inbox. */
export interface Position {
  /** The latest delivery of the mail that was surely there before it. */
  after: number;
  /** When it was found. Mail that was found together is in the order of its coming. */
  foundAt: number;
}

/** What has come into an inbox so far. */
export interface Deliveries {
  latest: number;
  /** The last few times at which mail with a server's junk mark was delivered. */
  marked: number[];
}

/** With more marked mail than this, the server only marks junk and leaves it in the inbox. */
const MOST_MARKED = 3;

/** Those that were delivered before mail which came ahead of them, or that the server had set aside as junk. */
export function unseenRescuesAmong<Item extends { delivery: Delivery; position: Position }>(
  arrivals: readonly Item[],
  before: Deliveries = { latest: 0, marked: [] },
): { rescues: Item[]; deliveries: Deliveries } {
  const dated = arrivals.flatMap((item) => {
    const { time, isMarkedAsJunk } = item.delivery;
    const { after, foundAt } = item.position;
    const isCredible = time !== null && time > foundAt - LOOK_BACK_MS && time <= foundAt + CLOCK_ERROR_MS;
    return isCredible ? { item, time, isMarkedAsJunk, after, foundAt } : [];
  });
  const marked = [...new Set([...before.marked, ...dated.filter((each) => each.isMarkedAsJunk).map(timeOf)])]
    .sort((a, b) => a - b)
    .slice(-MOST_MARKED - 1);

  const latestOf = new Map<number, number>();
  const rescues = dated.filter(({ time, isMarkedAsJunk, after, foundAt }) => {
    const ahead = latestOf.get(foundAt) ?? after;
    latestOf.set(foundAt, Math.max(ahead, time));
    const isMarkRare = marked.filter((each) => each > foundAt - USUAL_MARK_MS).length <= MOST_MARKED;
    return (
      time < ahead - OVERTAKING_MS || (isMarkedAsJunk && isMarkRare && time < foundAt - QUICKEST_RESCUE_MS)
    );
  });
  const latest = Math.max(before.latest, ...dated.map(timeOf));
  return { rescues: rescues.map(({ item }) => item), deliveries: { latest, marked } };
}

function timeOf({ time }: { time: number }): number {
  return time;
}
