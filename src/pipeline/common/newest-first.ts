// Goes back through a folder by date. Thunderbird answers a query in the order of arrival, and cannot count
// its matches without listing them, so the spans of time are found by trial.
import { DAY_MS } from "../../engine/time";

/** Lists what is dated from `from` and before `until`, and may stop once it has `limit` messages. */
export type ListSpan<Item> = (from: number, until: number, limit: number) => Promise<Item[]>;

const FIRST_SPAN_MS = 7 * DAY_MS;
/** Mail within so short a span counts as equally recent. */
const SHORTEST_SPAN_MS = 10 * 60_000;
/** How many messages a span is meant to hold while nothing is known of how densely they lie. */
const FIRST_AIM = 100;
/** A span, and the number that it is meant to hold, grow at most so many times from one query to the next. */
const GROWTH = 8;
/** A span with this many times its aim is too long, and its listing is given up. */
const OVERSHOOT = 2;
/** Fewer messages may be strays with wrong dates. */
const ENOUGH_FOR_DENSITY = 20;

export class NewestFirst<Item extends { time: number }> {
  /** All mail from here to `present` is taken. */
  private until: number;
  private readonly present: number;
  private span = FIRST_SPAN_MS;
  private aim = FIRST_AIM;
  /** A date since which there is plenty of mail, so that the next span starts later. */
  private crowdedFrom = -Infinity;
  private isExhausted = false;

  constructor(
    private readonly list: ListSpan<Item>,
    /** At most this many messages are not yet taken. */
    private left: number,
    now: number,
  ) {
    this.present = now + SHORTEST_SPAN_MS;
    this.until = this.present;
  }

  hasMore(since: number): boolean {
    return !this.isExhausted && (since === -Infinity || this.until > since);
  }

  /**
   * About `wanted` more messages, if there are that many since that date. Mail from the future comes last.
   * Of a crowd that has one date, at least `ofCrowd` are given, and the rest is passed over.
   */
  async take(wanted: number, since: number, ofCrowd = 0): Promise<Item[]> {
    const taken: Item[] = [];
    while (taken.length < wanted && this.hasMore(since))
      for (const item of await this.takeOnce(wanted - taken.length, since, ofCrowd)) taken.push(item);
    return taken;
  }

  /** What a single query gives, which may be nothing. In a large folder each takes long, however little it finds. */
  async takeOnce(wanted: number, since: number, ofCrowd = 0): Promise<Item[]> {
    const found = await this.nextSpan(wanted, since, ofCrowd);
    this.left -= found.length;
    return found;
  }

  private async nextSpan(wanted: number, since: number, ofCrowd: number): Promise<Item[]> {
    const { until, crowdedFrom } = this;
    if (until === -Infinity) {
      this.isExhausted = true;
      return this.list(this.present, Infinity, wanted);
    }
    const enough = OVERSHOOT * Math.max(wanted, FIRST_AIM);
    if (this.left <= enough) return this.takeFrom(since, enough);
    if (until - crowdedFrom <= SHORTEST_SPAN_MS)
      return this.takeFrom(Math.max(since, crowdedFrom), Math.max(enough, ofCrowd));

    const aim = Math.max(FIRST_AIM, Math.min(this.aim, wanted));
    const start = Math.max(since, until - this.span * (aim / this.aim), (crowdedFrom + until) / 2);
    // Thunderbird dates a message in 1970 if it cannot read its date.
    const from = start > 0 ? Math.round(start) : -Infinity;
    const found = await this.list(from, until, OVERSHOOT * aim);
    const times = found.map(({ time }) => time).sort((a, b) => a - b);
    const middle = Math.min(until - 1, Math.max(0, from, times[times.length >> 1] ?? 0));
    if (found.length >= OVERSHOOT * aim) {
      this.crowdedFrom = middle;
      return [];
    }
    this.until = from;
    if (found.length < ENOUGH_FOR_DENSITY) this.span *= GROWTH;
    else {
      this.aim = GROWTH * found.length;
      this.span = Math.max(SHORTEST_SPAN_MS, GROWTH * 2 * (middle - from));
      this.crowdedFrom = -Infinity;
    }
    return found;
  }

  private takeFrom(from: number, limit: number): Promise<Item[]> {
    const { until } = this;
    this.until = from;
    this.crowdedFrom = -Infinity;
    return this.list(from, until, limit);
  }
}
