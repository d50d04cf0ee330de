// How work gets its turn, its moment, and somewhere to fail.
import type { Core, InTurn, Pipeline } from "../pipeline";

/** Work that hangs, on a server that has gone for one, holds a job up no longer than this. */
const LONGEST_HOLD_MS = 3000;
const LOOK_AGAIN_MS = 1000;
/** A few messages that stall are no flood. */
const FLOOD = 20;

/** For all that changes mail or follows it: one task at a time, in the order of the events. */
export function inTurn<Own extends Pipeline, Result>(
  pipeline: Own,
  task: (turn: Own & InTurn) => Promise<Result>,
  isUrgent = true,
): Promise<Result> {
  const run = (): Promise<Result> => pipeline.turns.run(() => task(pipeline as Own & InTurn), isUrgent);
  return pipeline.clock.keepAwake(() => aheadOfJobs(pipeline, run));
}

/** For a call that waits for a server. Anything may have happened to the mail by the time it ends. */
export function steppingAside<Result>({ turns }: InTurn, call: Promise<Result>): Promise<Result> {
  return turns.steppingAside(call);
}

/** For work that nobody waits for. It never fails. */
export async function unattended({ clock, notify }: Pipeline, task: () => Promise<unknown>): Promise<void> {
  await clock.keepAwake(task).catch((error: unknown) => notify.failed(error));
}

export function unattendedInTurn(
  pipeline: Pipeline,
  task: (turn: InTurn) => Promise<unknown>,
): Promise<void> {
  return unattended(pipeline, () => inTurn(pipeline, task));
}

/** A function that collects items, and hands them to `task` together a while after the first, and not before `gate` ends. */
export function soon<Item = void>(
  milliseconds: number,
  task: (pipeline: Pipeline, items: Item[]) => Promise<unknown>,
  gate?: (pipeline: Pipeline) => Promise<void>,
): (pipeline: Pipeline, item: Item) => void {
  return function gather(pipeline, item) {
    if (pipeline.gathered.get(gather)?.push(item)) return;
    const items = [item];
    pipeline.gathered.set(gather, items);
    void unattended(pipeline, async () => {
      await pipeline.clock.sleep(milliseconds);
      await gate?.(pipeline).catch(() => undefined);
      pipeline.gathered.delete(gather);
      await task(pipeline, items);
    });
  };
}

/**
 * Ends when little new mail waits. Work that lists a folder whenever its count changes would otherwise do so after
 * each batch of a flood, which takes longer the more has been moved.
 */
export async function endOfFlood({ records, clock }: Pipeline): Promise<void> {
  while (!records.settings.paused && (await records.arrivals.countUntried()) >= FLOOD)
    await clock.sleep(LOOK_AGAIN_MS);
}

/** Long work stands still while mail is dealt with, as they share the host, the server's line and the reading. */
export async function aheadOfJobs<Result>(
  { clock, urgentWork }: Pipeline,
  task: () => Promise<Result>,
): Promise<Result> {
  let release = (): void => undefined;
  const hold = new Promise<void>((resolve) => {
    release = () => {
      cancel();
      urgentWork.delete(hold);
      resolve();
    };
  });
  const cancel = clock.after(LONGEST_HOLD_MS, release);
  urgentWork.add(hold);
  try {
    return await task();
  } finally {
    release();
  }
}

/** Waits only for what is under way now, so that a flood of mail slows a job but does not stop it. */
export function waitForNewMail({ urgentWork }: Core): Promise<unknown> | undefined {
  return urgentWork?.size ? Promise.all(urgentWork) : undefined;
}
