import type { Steps } from "../../engine/training/example";
import { waitForNewMail } from "../common/tasks";
import type { Pipeline } from "../pipeline";

/** How long events, new mail among them, may have to wait. */
const SLICE_MS = 40;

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
