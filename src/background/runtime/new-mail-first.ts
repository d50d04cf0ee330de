// Long work stands still while mail is dealt with, as they share Thunderbird, the server's line and the worker.

/** Work that hangs, on a server that has gone for one, holds a job up no longer than this. */
const LONGEST_HOLD_MS = 3000;

const holds = new Set<Promise<void>>();

export async function aheadOfJobs<Result>(task: () => Promise<Result>): Promise<Result> {
  const { promise: hold, resolve } = Promise.withResolvers<void>();
  const release = (): void => {
    clearTimeout(timer);
    holds.delete(hold);
    resolve();
  };
  const timer = setTimeout(release, LONGEST_HOLD_MS);
  holds.add(hold);
  try {
    return await task();
  } finally {
    release();
  }
}

/** Waits only for what is under way now, so that a flood of mail slows a job but does not stop it. */
export function waitForNewMail(): Promise<unknown> | undefined {
  return holds.size > 0 ? Promise.all(holds) : undefined;
}
