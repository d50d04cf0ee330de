// How many messages are asked of Thunderbird at a time. Many keep it busy, but new mail queues behind them.

const FEWEST_READS = 16;
const MOST_READS = 64;
/** More reads are let through only while each is answered within this, as stored mail is. */
const QUICK_MS = 250;

export class ReadWindow {
  private size = FEWEST_READS;
  private underWay = 0;
  private readonly waiting: (() => void)[] = [];

  /** Reads start in the order of their calls. */
  async run<Result>(read: () => Promise<Result>): Promise<Result> {
    if (this.underWay < this.size) this.underWay++;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    const start = Date.now();
    try {
      return await read();
    } finally {
      const wanted = Date.now() - start < QUICK_MS ? this.size + 1 : Math.floor(this.size / 2);
      this.size = Math.min(MOST_READS, Math.max(FEWEST_READS, wanted));
      for (this.underWay--; this.underWay < this.size && this.waiting.length > 0; this.underWay++) {
        this.waiting.shift()?.();
      }
    }
  }
}
