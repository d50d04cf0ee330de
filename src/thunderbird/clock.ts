// Thunderbird suspends a background script that has called no API for a while, even in mid-task.
import browser from "webextension-polyfill";
import type { Clock } from "../pipeline/pipeline";
import { setSession } from "./session";

const HEARTBEAT_MS = 200;

let tasks = 0;
let heartbeat: ReturnType<typeof setInterval> | undefined;

export async function keepAwake<Result>(task: () => Promise<Result>): Promise<Result> {
  if (tasks++ === 0) {
    heartbeat = setInterval(() => browser.runtime.getPlatformInfo(), HEARTBEAT_MS);
    void setSession("busy", true);
  }
  try {
    return await task();
  } finally {
    if (--tasks === 0) {
      clearInterval(heartbeat);
      void setSession("busy", false);
    }
  }
}

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Not a timer, which a background page may hold back. */
function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

export const thunderbirdClock: Clock = {
  now: () => Date.now(),
  sleep: pause,
  after(milliseconds, task) {
    const timer = setTimeout(task, milliseconds);
    return () => clearTimeout(timer);
  },
  nextTask,
  keepAwake,
  setAlarm: async (name, when) => browser.alarms.create(name, { when }),
  alarmTime: async (name) => (await browser.alarms.get(name))?.scheduledTime,
};
