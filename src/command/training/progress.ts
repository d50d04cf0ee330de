import type { Steps } from "../../engine/training/example";
import { isTerminal, writeError } from "../streams";

const CLEAR_LINE = "\r\x1b[K";

/** One line on standard error that is rewritten as the work goes on. Only a terminal gets it. */
export class Progress {
  private shown = "";

  private constructor(private readonly visible: boolean) {}

  static async during<Result>(work: (progress: Progress) => Promise<Result>): Promise<Result> {
    const progress = new Progress(await isTerminal(2));
    try {
      return await work(progress);
    } finally {
      progress.write("");
    }
  }

  show(activity: string, done: number): void {
    this.write(`${activity}: ${Math.floor(100 * done)}%`);
  }

  follow<Result>(activity: string, steps: Steps<Result>): Result {
    for (let step = steps.next(); ; step = steps.next()) {
      if (step.done) return step.value;
      this.show(activity, step.value);
    }
  }

  private write(text: string): void {
    if (this.visible && text !== this.shown) writeError(CLEAR_LINE + text);
    this.shown = text;
  }
}
