import type { Label } from "../decision/verdict";

export interface Candidate {
  accountId: string;
  folderId: string;
  /** Any text that is the same for one sender. */
  senderKey: string;
  time: number;
}

/** A first run learns from at most this many messages. More adds little accuracy, and much waiting. */
export const FIRST_RUN_LIMITS: Readonly<Record<Label, number>> = { good: 2500, junk: 1000 };
/** A sender's mail beyond this share of the limit is taken only where nothing else is left. */
const SENDER_SHARE = 0.03;

/** Recent mail of one side, spread over accounts, folders and senders. */
export function chooseMessages<Item extends Candidate>(candidates: readonly Item[], limit: number): Item[] {
  const newestFirst = candidates.toSorted((a, b) => b.time - a.time);
  const fromSender = new Map<string, number>();
  const [varied, repeated]: [Item[], Item[]] = [[], []];
  for (const each of newestFirst) {
    const count = (fromSender.get(each.senderKey) ?? 0) + 1;
    fromSender.set(each.senderKey, count);
    (count <= limit * SENDER_SHARE ? varied : repeated).push(each);
  }
  return [varied, repeated]
    .flatMap((some) => inTurns(inTurns(some, "folderId"), "accountId"))
    .slice(0, limit);
}

/** The first of each group, then the second of each, and so on. */
function inTurns<Item extends Candidate>(items: readonly Item[], group: "folderId" | "accountId"): Item[] {
  const taken = new Map<string, number>();
  const ranked = items.map((item) => {
    const rank = taken.get(item[group]) ?? 0;
    taken.set(item[group], rank + 1);
    return { item, rank };
  });
  return ranked.sort((a, b) => a.rank - b.rank).map(({ item }) => item);
}
