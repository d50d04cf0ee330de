import browser from "webextension-polyfill";
import type { ChangeTopic } from "../../pipeline/results";
import { keepAwake, pause } from "../../thunderbird/clock";
import type { Changed } from "../api";

const GATHER_MS = 200;
const PROGRESS_MS = 500;
const listeners: ((topics: ChangeTopic[]) => Promise<void>)[] = [];

const gather = debounced<ChangeTopic>(GATHER_MS, async (topics) => {
  const changed = [...new Set(topics)];
  tellPages(changed);
  await Promise.all(listeners.map((listener) => listener(changed)));
});

/** Tells the open pages and the toolbar. Whatever changes may change the status too. */
export function broadcastChange(...topics: ChangeTopic[]): void {
  for (const topic of ["status" as const, ...topics]) gather(topic);
}

/** Only pages show a job's progress. */
export const broadcastProgress = debounced(PROGRESS_MS, async () => tellPages(["status"]));

function tellPages(changed: ChangeTopic[]): void {
  // This rejects when no page is open.
  browser.runtime.sendMessage({ changed } satisfies Changed).catch(() => undefined);
}

export function onBroadcast(listener: (topics: ChangeTopic[]) => Promise<void>): void {
  listeners.push(listener);
}

/** A function that collects items, and hands them to `task` together a while after the first. */
function debounced<Item = void>(
  milliseconds: number,
  task: (items: Item[]) => Promise<void>,
): (item: Item) => void {
  let items: Item[] = [];
  return (item) => {
    if (items.push(item) > 1) return;
    void keepAwake(async () => {
      await pause(milliseconds);
      const gathered = items;
      items = [];
      await task(gathered);
    });
  };
}
