// A clock that stands still until a test lets time pass, and then jumps from one timer to the next.
import { vi } from "vitest";

/** What a process set going ends with it. */
const never = () => new Promise(() => {});

export class FakeClock {
  /** By name, the time of each alarm. They outlast a suspension. */
  alarms = new Map();
  onAlarm = (_name) => {};
  /** The tasks that keep the present process awake. */
  awake = new Set();
  #time;
  #timers = [];
  #realWork = new Set();

  constructor(time) {
    this.#setTime(time);
  }

  now() {
    return this.#time;
  }

  after(milliseconds, task) {
    if (!(milliseconds >= 0)) throw new Error(`No such span of time: ${milliseconds}`);
    const timer = { time: this.#time + milliseconds, task };
    this.#timers.splice(this.#timers.findLastIndex(({ time }) => time <= timer.time) + 1, 0, timer);
    return () => {
      this.#timers = this.#timers.filter((each) => each !== timer);
    };
  }

  sleep(milliseconds) {
    return new Promise((resolve) => this.after(milliseconds, resolve));
  }

  setAlarm(name, time) {
    this.alarms.set(name, time);
    this.after(Math.max(0, time - this.#time), () => {
      if (this.alarms.get(name) !== time) return;
      this.alarms.delete(name);
      this.onAlarm(name);
    });
  }

  /** The pipeline's `Clock` for one process. Its timers stop when `life` is aborted. */
  forProcess(life) {
    const awake = new Set();
    this.awake = awake;
    const after = (milliseconds, task) => this.after(milliseconds, () => life.aborted || task());
    const sleep = (milliseconds) => new Promise((resolve) => after(milliseconds, resolve));
    return {
      now: () => this.#time,
      after,
      sleep,
      nextTask: () => sleep(0),
      async keepAwake(task) {
        const token = {};
        awake.add(token);
        try {
          return await task();
        } finally {
          awake.delete(token);
          if (life.aborted) await never();
        }
      },
      setAlarm: async (name, time) => void (life.aborted || this.setAlarm(name, time)),
      alarmTime: async (name) => this.alarms.get(name),
    };
  }

  /** For work outside the event loop, such as hashing. No time passes until it has ended. */
  standStillFor(work) {
    const ended = work.catch(() => {}).then(() => this.#realWork.delete(ended));
    this.#realWork.add(ended);
    return work;
  }

  async pass(milliseconds) {
    await this.until(this.sleep(milliseconds), milliseconds);
  }

  /** Lets time pass until the promise has ended, and gives its result. */
  async until(promise, most = 3_600_000) {
    let hasEnded = false;
    const end = () => {
      hasEnded = true;
    };
    promise.then(end, end);
    if (!(await this.passUntil(() => hasEnded, most))) throw new Error("This would wait for ever");
    return promise;
  }

  /** Returns whether it came to that within `most` milliseconds. */
  async passUntil(isOver, most) {
    const end = this.#time + most;
    for (;;) {
      await this.#rest();
      if (isOver()) return true;
      if (!(this.#timers[0]?.time <= end)) break;
      this.#setTime(this.#timers[0].time);
      for (const timer of this.#timers.filter(({ time }) => time === this.#time)) {
        if (this.#timers[0] === timer) this.#timers.shift().task();
      }
    }
    this.#setTime(end);
    return false;
  }

  /** Ends when nothing runs any more. The fake IndexedDB works by `setImmediate`. */
  async #rest() {
    do {
      await Promise.all(this.#realWork);
      await new Promise(setImmediate);
    } while (this.#realWork.size > 0 || process.getActiveResourcesInfo().includes("Immediate"));
  }

  /** The pages' calls and the tests' letters ask `Date`. */
  #setTime(time) {
    this.#time = time;
    vi.setSystemTime(time);
  }
}
