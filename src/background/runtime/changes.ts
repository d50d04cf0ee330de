import browser from "webextension-polyfill";
import type { Changed } from "../api";
import { debounced } from "./keep-awake";

type Topic = Changed["changed"][number];

const GATHER_MS = 200;
const PROGRESS_MS = 500;
const listeners: ((topics: Topic[]) => Promise<void>)[] = [];

const gather = debounced<Topic>(GATHER_MS, async (topics) => {
  const changed = [...new Set(topics)];
  tellPages(changed);
  await Promise.all(listeners.map((listener) => listener(changed)));
});

/** Tells the open pages and the toolbar. Whatever changes may change the status too. */
export function broadcastChange(...topics: Topic[]): void {
  for (const topic of ["status" as const, ...topics]) gather(topic);
}

/** Only pages show a job's progress. */
export const broadcastProgress = debounced(PROGRESS_MS, async () => tellPages(["status"]));

function tellPages(changed: Topic[]): void {
  // This rejects when no page is open.
  browser.runtime.sendMessage({ changed } satisfies Changed).catch(() => undefined);
}

export function onBroadcast(listener: (topics: Topic[]) => Promise<void>): void {
  listeners.push(listener);
}
