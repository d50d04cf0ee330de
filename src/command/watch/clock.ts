import { setImmediate as nextTask, setTimeout as sleep } from "node:timers/promises";
import type { Clock } from "../../pipeline/pipeline";

const LOOK_AGAIN_MS = 50;

export class NodeClock implements Clock {
  readonly now = Date.now;
  readonly sleep = (milliseconds: number): Promise<void> => sleep(milliseconds);
  readonly nextTask = (): Promise<void> => nextTask();
  private tasks = 0;
  private readonly alarms = new Map<string, { time: number; cancel(): void }>();

  constructor(private readonly onAlarm: (name: string) => void) {}

  after(milliseconds: number, task: () => void): () => void {
    const timer = setTimeout(task, milliseconds);
    return () => clearTimeout(timer);
  }

  async keepAwake<Result>(task: () => Promise<Result>): Promise<Result> {
    this.tasks++;
    try {
      return await task();
    } finally {
      this.tasks--;
    }
  }

  /** Ends when the pipeline has nothing under way. */
  async allDone(): Promise<void> {
    do await sleep(LOOK_AGAIN_MS);
    while (this.tasks > 0);
  }

  async setAlarm(name: string, time: number): Promise<void> {
    this.alarms.get(name)?.cancel();
    const cancel = this.after(Math.max(0, time - Date.now()), () => {
      this.alarms.delete(name);
      this.onAlarm(name);
    });
    this.alarms.set(name, { time, cancel });
  }

  async alarmTime(name: string): Promise<number | undefined> {
    return this.alarms.get(name)?.time;
  }
}
