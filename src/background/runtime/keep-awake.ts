// Thunderbird suspends a background script that has called no API for a while, even in mid-task.

import browser from "webextension-polyfill";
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

/** A function that collects items, and hands them to `task` together a while after the first, and not before `gate` ends. */
export function debounced<Item = void>(
  milliseconds: number,
  task: (items: Item[]) => Promise<void>,
  gate?: () => Promise<void>,
): (item: Item) => void {
  let items: Item[] = [];
  return (item) => {
    if (items.push(item) > 1) return;
    void keepAwake(async () => {
      await pause(milliseconds);
      await gate?.();
      const gathered = items;
      items = [];
      await task(gathered);
    });
  };
}
