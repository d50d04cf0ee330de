// What sorting would do to an inbox, worked out from as much of it as there was time to read.

import { groupBy } from "../group-by";
import { mailboxOf } from "../senders/mailbox";
import { glanceAt } from "./glance";
import type { Kind } from "./kind";

interface Listed {
  sender: string;
  subject: string;
}

export interface InboxOffer {
  total: number;
  counts: Record<Kind, number>;
  /** Not every message was read. */
  isEstimate: boolean;
  /** Those with the most mail first. */
  senders: Record<Kind, { sender: string; count: number }[]>;
}

const MOST_SENDERS_SHOWN = 100;

export class InboxSurvey<Item extends Listed> {
  /** For each topic, its messages by sender, which mostly share a kind. The largest such group first. */
  private readonly topics: Item[][][];
  private readonly found = new Map<Item, Kind | null>();

  /** The `listed` messages stand for all `total`. */
  constructor(
    private readonly listed: readonly Item[],
    private readonly total: number,
  ) {
    const byTopic = groupBy(listed, ({ sender, subject }) => {
      const { stays, topic } = glanceAt({ ...mailboxOf(sender), subject });
      return stays ? null : topic;
    });
    byTopic.delete(null);
    this.topics = [...byTopic.values()].map((items) =>
      [...groupBy(items, addressOf).values()].sort((a, b) => b.length - a.length),
    );
  }

  /** What is worth reading, the most telling first: one message of each group, from the topics in turn, then a second. */
  get toRead(): Item[] {
    return this.topics
      .flatMap((groups) => groups.flatMap((group, rank) => group.map((item, turn) => ({ item, turn, rank }))))
      .sort((a, b) => a.turn - b.turn || a.rank - b.rank)
      .map(({ item }) => item);
  }

  /** Null for a message that would stay. */
  note(item: Item, kind: Kind | null): void {
    this.found.set(item, kind);
  }

  get offer(): InboxOffer {
    const [newsletter, notification] = [this.shareOf("newsletter"), this.shareOf("notification")];
    return {
      total: this.total,
      counts: { newsletter: newsletter.count, notification: notification.count },
      isEstimate: this.listed.length < this.total || this.found.size < this.topics.flat(2).length,
      senders: { newsletter: newsletter.senders, notification: notification.senders },
    };
  }

  private shareOf(kind: Kind): { count: number; senders: InboxOffer["senders"][Kind] } {
    const scale = this.total / Math.max(1, this.listed.length);
    const amount = (groups: Item[][]): number =>
      groups.reduce((sum, each) => sum + this.amountIn(each, kind), 0);
    const wasReached = (group: Item[]): boolean => group.some((item) => this.found.has(item));
    let count = 0;
    for (const groups of this.topics) {
      const reached = groups.filter(wasReached);
      // The groups that were not reached are the smallest, so they are taken to be like the smaller of the others.
      const small = reached.slice(reached.length >> 1);
      const unreached = groups.flat().length - reached.flat().length;
      count += amount(reached) + (unreached * amount(small)) / Math.max(1, small.flat().length);
    }
    const bySender = groupBy(this.topics.flat().filter(wasReached), ([first]) => addressOf(first as Item));
    const senders = [...bySender.values()]
      .map((groups) => ({ sender: groups[0]?.[0]?.sender ?? "", count: Math.round(scale * amount(groups)) }))
      .filter((each) => each.count > 0)
      .sort((a, b) => b.count - a.count);
    return { count: Math.floor(scale * count), senders: senders.slice(0, MOST_SENDERS_SHOWN) };
  }

  private amountIn(group: readonly Item[], kind: Kind): number {
    const kinds = group.filter((item) => this.found.has(item)).map((item) => this.found.get(item));
    return (group.length * kinds.filter((each) => each === kind).length) / kinds.length;
  }
}

function addressOf({ sender }: Listed): string {
  return mailboxOf(sender).address;
}
