// Long work that goes on without a page. One job runs at a time.

import { ChaffError, failureOf } from "../../engine/chaff-error";
import type { Steps } from "../../engine/training/example";
import type { Pipeline } from "../pipeline";
import type { Job, JobResult } from "../results";
import { waitForNewMail } from "./tasks";

export interface Progress {
  /** Aborted by Cancel. The work then returns what it has. */
  signal: AbortSignal;
  report(fraction: number, round?: number): void;
}

/** Below this, an estimate of the time left would be a wild guess. */
const MIN_ESTIMATE_MS = 1000;

/** How long events, new mail among them, may have to wait. */
const SLICE_MS = 40;

export function isBusy({ job }: Pipeline): boolean {
  return job?.state === "running";
}

export function refuseIfBusy(pipeline: Pipeline): void {
  if (isBusy(pipeline)) throw new ChaffError("busy");
}

export function startJob(
  pipeline: Pipeline,
  kind: Job["kind"],
  work: (progress: Progress) => Promise<JobResult | null>,
): number {
  const { clock, notify } = pipeline;
  refuseIfBusy(pipeline);
  const startedAt = clock.now();
  const cancel = new AbortController();
  const job: Job = {
    ...{ id: startedAt, kind, state: "running", round: 1, progress: 0, secondsLeft: null, milliseconds: 0 },
    ...{ result: null, failure: null },
  };
  let roundStartedAt = startedAt;
  const report = (fraction: number, round = job.round): void => {
    const now = clock.now();
    if (round !== job.round) roundStartedAt = now;
    const spent = now - roundStartedAt;
    const secondsLeft =
      spent < MIN_ESTIMATE_MS || fraction === 0 ? null : Math.ceil((spent / fraction - spent) / 1000);
    Object.assign(job, { round, progress: fraction, secondsLeft, milliseconds: now - startedAt });
    notify.jobProgressed();
  };

  pipeline.job = job;
  pipeline.jobCanceller = cancel;
  notify.changed();
  void clock.keepAwake(async () => {
    const ending = await work({ signal: cancel.signal, report }).then(
      (result) => ({ result, state: cancel.signal.aborted ? "cancelled" : "done" }) as const,
      (error: unknown) => ({ failure: failureOf(error), state: "failed" }) as const,
    );
    const progress = ending.state === "done" ? 1 : job.progress;
    const ended = { ...job, ...ending, progress, secondsLeft: null, milliseconds: clock.now() - startedAt };
    await notify.jobEnded(ended);
    pipeline.job = ended;
    notify.changed("database");
  });
  return job.id;
}

/** Runs long work of the engine in slices. `onPause` gets the share done. */
export async function runInSlices<Result>(
  pipeline: Pipeline,
  steps: Steps<Result>,
  onPause: (done: number) => void,
): Promise<Result> {
  const { clock } = pipeline;
  for (let sliceEnd = clock.now() + SLICE_MS; ; ) {
    const step = steps.next();
    if (step.done) return step.value;
    if (clock.now() < sliceEnd) continue;
    onPause(step.value);
    await clock.nextTask();
    await waitForNewMail(pipeline);
    sliceEnd = clock.now() + SLICE_MS;
  }
}
