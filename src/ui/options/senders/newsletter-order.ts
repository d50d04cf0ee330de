import type { Newsletter } from "../../../background/api";

export const ORDERS = ["unread", "neverRead", "volume"] as const;
export type Order = (typeof ORDERS)[number];

const RANK: Record<Order, (each: Newsletter) => number> = {
  unread: ({ came, read }) => came - read,
  neverRead: ({ came, read }) => -read / came,
  volume: ({ came }) => came,
};

/** Those that match each word of the search. Of equal ones, that with more mail comes first. */
export function arranged(all: readonly Newsletter[], search: string, order: Order): Newsletter[] {
  const words = search.toLowerCase().split(/\s+/);
  return all
    .filter(({ sender, subject }) =>
      words.every((word) => `${sender} ${subject}`.toLowerCase().includes(word)),
    )
    .sort((a, b) => RANK[order](b) - RANK[order](a) || b.came - a.came);
}
