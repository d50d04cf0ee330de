import { ChaffError } from "../engine/chaff-error";

/** Some calls never answer: when the server goes away in mid-command, or a folder's index is missing. */
const TIME_LIMIT_MS = 30_000;
const TICK_MS = 500;

/** One timer serves all calls, since a timer for each would slow the reading of a folder. */
const pending = new Set<{ msLeft: number; reject(error: ChaffError): void }>();
let isTicking = false;

/** The call's answer, or a failure once it is overdue. Thunderbird may still carry the call out later. */
export function withTimeLimit<Result>(call: Promise<Result>, extraMs = 0): Promise<Result> {
  return new Promise((resolve, reject) => {
    const limit = { msLeft: TIME_LIMIT_MS + extraMs, reject };
    const end = (): boolean => pending.delete(limit);
    pending.add(limit);
    if (!isTicking) setTimeout(tick, TICK_MS);
    isTicking = true;
    call.then(end, end);
    call.then(resolve, reject);
  });
}

/** Counting ticks, and not reading the clock, leaves out the time that the computer sleeps. */
function tick(): void {
  for (const limit of pending) {
    limit.msLeft -= TICK_MS;
    if (limit.msLeft >= 0) continue;
    pending.delete(limit);
    limit.reject(new ChaffError("noAnswer"));
  }
  isTicking = pending.size > 0;
  if (isTicking) setTimeout(tick, TICK_MS);
}
