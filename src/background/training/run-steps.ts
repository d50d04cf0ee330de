import type { Steps } from "../../engine/training/example";
import { waitForNewMail } from "../runtime/new-mail-first";

/** How long events, new mail among them, may have to wait. */
const SLICE_MS = 40;

/** Runs long work of the engine in slices. `onPause` gets the share done. */
export async function runInSlices<Result>(
  steps: Steps<Result>,
  onPause: (done: number) => void,
): Promise<Result> {
  for (let sliceEnd = Date.now() + SLICE_MS; ; ) {
    const step = steps.next();
    if (step.done) return step.value;
    if (Date.now() < sliceEnd) continue;
    onPause(step.value);
    await nextTask();
    await waitForNewMail();
    sliceEnd = Date.now() + SLICE_MS;
  }
}

/** Not a timer, which a background page may hold back. */
function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}
