// Long work that goes on without a page. One job runs at a time.
import { ChaffError, failureOf } from "../../engine/chaff-error";
import type { Job, JobResult } from "../api";
import { broadcastChange, broadcastProgress } from "../runtime/changes";
import { keepAwake } from "../runtime/keep-awake";
import { getSession, setSession } from "../runtime/session";

export interface Progress {
  /** Aborted by Cancel. The work then returns what it has. */
  signal: AbortSignal;
  report(fraction: number, round?: number): void;
}

/** Below this, an estimate of the time left would be a wild guess. */
const MIN_ESTIMATE_MS = 1000;

let running: { job: Job; cancel: AbortController } | undefined;

export async function currentJob(): Promise<Job | null> {
  return running?.job ?? (await getSession("job")) ?? null;
}

export function refuseIfBusy(): void {
  if (running) throw new ChaffError("busy");
}

/** For when the buckets are replaced: its result names them by their ids. */
export async function forgetBucketTraining(): Promise<void> {
  if ((await getSession("job"))?.kind === "trainBuckets") await setSession("job", null);
}

export function cancelJob(): void {
  running?.cancel.abort();
}

export function startJob(kind: Job["kind"], work: (progress: Progress) => Promise<JobResult | null>): number {
  refuseIfBusy();
  const startedAt = Date.now();
  const cancel = new AbortController();
  const job: Job = {
    ...{ id: startedAt, kind, state: "running", round: 1, progress: 0, secondsLeft: null, milliseconds: 0 },
    ...{ result: null, failure: null },
  };
  let roundStartedAt = startedAt;
  const report = (fraction: number, round = job.round): void => {
    const now = Date.now();
    if (round !== job.round) roundStartedAt = now;
    const spent = now - roundStartedAt;
    const secondsLeft =
      spent < MIN_ESTIMATE_MS || fraction === 0 ? null : Math.ceil((spent / fraction - spent) / 1000);
    Object.assign(job, { round, progress: fraction, secondsLeft, milliseconds: now - startedAt });
    broadcastProgress();
  };

  running = { job, cancel };
  broadcastChange();
  void keepAwake(async () => {
    const ending = await work({ signal: cancel.signal, report }).then(
      (result) => ({ result, state: cancel.signal.aborted ? "cancelled" : "done" }) as const,
      (error: unknown) => ({ failure: failureOf(error), state: "failed" }) as const,
    );
    const progress = ending.state === "done" ? 1 : job.progress;
    await setSession("job", {
      ...job,
      ...ending,
      progress,
      secondsLeft: null,
      milliseconds: Date.now() - startedAt,
    });
    running = undefined;
    broadcastChange("database");
  });
  return job.id;
}
