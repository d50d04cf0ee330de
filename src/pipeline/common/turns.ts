/** A server that takes longer than this holds up nobody else. */
const PATIENCE_MS = 1000;

interface Turn {
  isOver: boolean;
}

/** Runs one task at a time. Those that are not urgent let all others go first. */
export class Turns {
  private holder: Turn | undefined;
  private readonly urgent: (() => void)[] = [];
  private readonly patient: (() => void)[] = [];

  constructor(private readonly clock: { after(milliseconds: number, task: () => void): () => void }) {}

  async run<Result>(task: () => Promise<Result>, isUrgent = true): Promise<Result> {
    const turn = { isOver: false };
    await this.take(turn, isUrgent);
    try {
      return await task();
    } finally {
      turn.isOver = true;
      this.release(turn);
    }
  }

  /** For the task that has the turn. If the call is slow, others have their turns until it has ended. */
  async steppingAside<Result>(call: Promise<Result>): Promise<Result> {
    const turn = this.holder;
    const cancel = this.clock.after(PATIENCE_MS, () => this.release(turn));
    try {
      return await call;
    } finally {
      cancel();
      if (turn && this.holder !== turn) await this.take(turn, true);
      if (turn?.isOver) this.release(turn);
    }
  }

  private take(turn: Turn, isUrgent: boolean): Promise<void> {
    return new Promise((resolve) => {
      const begin = (): void => {
        this.holder = turn;
        resolve();
      };
      if (this.holder) (isUrgent ? this.urgent : this.patient).push(begin);
      else begin();
    });
  }

  private release(turn: Turn | undefined): void {
    if (this.holder !== turn) return;
    this.holder = undefined;
    (this.urgent.shift() ?? this.patient.shift())?.();
  }
}
