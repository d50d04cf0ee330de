// How the background's work gets its store, its turn, and somewhere to fail.

import { failureOf } from "../../engine/chaff-error";
import type { Store } from "../../store/store";
import { broadcastChange } from "./changes";
import { debounced, keepAwake } from "./keep-awake";
import { aheadOfJobs } from "./new-mail-first";
import { currentStore, withDamageCheck } from "./open-store";
import { setSession } from "./session";
import { Turns } from "./turns";

type Task<Result> = (store: Store) => Promise<Result>;

const turns = new Turns();

export function withStore<Result>(task: Task<Result>): Promise<Result> {
  const store = currentStore();
  return keepAwake(async () => {
    try {
      return await task(await store);
    } catch (error) {
      throw await withDamageCheck(error);
    }
  });
}

/** For all that changes mail or follows it: one task at a time, in the order of the events. */
export function runInOrder<Result>(task: Task<Result>, isUrgent = true): Promise<Result> {
  return keepAwake(() => aheadOfJobs(() => turns.run(() => withStore(task), isUrgent)));
}

/** Call in turn, for a call that waits for a server. Anything may have happened to the mail by the time it ends. */
export function steppingAside<Result>(call: Promise<Result>): Promise<Result> {
  return turns.steppingAside(call);
}

/** For work that no page waits for. Its failure shows on the toolbar. */
export async function reportingErrors(work: Promise<unknown>): Promise<void> {
  try {
    await work;
  } catch (error) {
    // The status tells of that already.
    if (failureOf(error).code === "storeDamaged") return;
    console.error("Chaff:", error);
    await setSession("lastFailure", failureOf(error));
    broadcastChange();
  }
}

/** For work on the store that no page waits for. */
export function unattended(task: Task<unknown>): Promise<void> {
  return reportingErrors(withStore(task));
}

export function unattendedInOrder(task: Task<unknown>): Promise<void> {
  return reportingErrors(runInOrder(task));
}

/** As `debounced`, for unattended work. */
export function soon<Item = void>(
  milliseconds: number,
  task: (store: Store, items: Item[]) => Promise<unknown>,
  gate?: () => Promise<void>,
): (item: Item) => void {
  return debounced(milliseconds, (items) => unattended((store) => task(store, items)), gate);
}
