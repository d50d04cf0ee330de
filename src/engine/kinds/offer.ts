// What sorting would do to an inbox, worked out from as much of it as there was time to read.

import { mailboxOf } from "../senders/mailbox";
import { glanceAt } from "./glance";
import { KINDS, type Kind } from "./kind";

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
  /** One sender's messages on one topic, which mostly share a kind. The largest first. */
  private readonly groups: Item[][];
  private readonly found = new Map<Item, Kind | null>();

  /** The `listed` messages stand for all `total`. */
  constructor(
    private readonly listed: readonly Item[],
    private readonly total: number,
  ) {
    const groups = new Map<string, Item[]>();
    for (const item of listed) {
      const mailbox = mailboxOf(item.sender);
      const { stays, topic } = glanceAt({ ...mailbox, subject: item.subject });
      const key = `${topic} ${mailbox.address}`;
      if (!stays && !groups.get(key)?.push(item)) groups.set(key, [item]);
    }
    this.groups = [...groups.values()].sort((a, b) => b.length - a.length);
  }

  /** What is worth reading, the most telling first: one message of each group, then a second, and so on. */
  get toRead(): Item[] {
    return this.groups
      .flatMap((group) => group.map((item, turn) => ({ item, turn })))
      .sort((a, b) => a.turn - b.turn)
      .map(({ item }) => item);
  }

  /** Null for a message that would stay. */
  note(item: Item, kind: Kind | null): void {
    this.found.set(item, kind);
  }

  get offer(): InboxOffer {
    const read = this.groups.filter((group) => group.some((item) => this.found.has(item)));
    const scale = this.total / Math.max(1, this.listed.length);
    const size = (groups: Item[][]): number => groups.reduce((sum, { length }) => sum + length, 0);
    // The groups that were not reached are the smallest, so they are taken to be like the smaller of the others.
    const small = read.slice(read.length >> 1);
    const offer: InboxOffer = {
      total: this.total,
      counts: { newsletter: 0, notification: 0 },
      isEstimate: this.listed.length < this.total || this.found.size < size(this.groups),
      senders: { newsletter: [], notification: [] },
    };
    for (const kind of KINDS) {
      const amount = (groups: Item[][]): number =>
        groups.reduce((sum, each) => sum + this.amountIn(each, kind), 0);
      const unreached = ((size(this.groups) - size(read)) * amount(small)) / Math.max(1, size(small));
      offer.counts[kind] = Math.floor(scale * (amount(read) + unreached));
      const bySender = new Map<string, { sender: string; count: number }>();
      for (const group of read) {
        const [{ sender }] = group as [Item];
        const { address } = mailboxOf(sender);
        const { count = 0 } = bySender.get(address) ?? {};
        bySender.set(address, { sender, count: count + scale * this.amountIn(group, kind) });
      }
      offer.senders[kind] = [...bySender.values()]
        .map(({ sender, count }) => ({ sender, count: Math.round(count) }))
        .filter(({ count }) => count > 0)
        .sort((a, b) => b.count - a.count)
        .slice(0, MOST_SENDERS_SHOWN);
    }
    return offer;
  }

  private amountIn(group: readonly Item[], kind: Kind): number {
    const kinds = group.filter((item) => this.found.has(item)).map((item) => this.found.get(item));
    return (group.length * kinds.filter((each) => each === kind).length) / kinds.length;
  }
}
