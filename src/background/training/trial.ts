// "Test on my mail": a first run from an empty model, of which only the self-test is kept.

import { ChaffError } from "../../engine/chaff-error";
import { Filter } from "../../engine/filter";
import { MemoryLessons } from "../../engine/lessons/memory-lessons";
import type { Store } from "../../store/store";
import type { TrainingRequest, TrialResult } from "../api";
import { type Progress, startJob } from "../jobs/job";
import { analyseOptions } from "../reading/read-messages";
import { checkNotEmpty, findTrainingMail } from "./find-mail";
import { readExamples } from "./read-examples";
import { runInSlices } from "./run-steps";
import { READING_SHARE } from "./train-junk";

export function startTrial(store: Store, request: TrainingRequest): number {
  checkNotEmpty(request);
  return startJob("trial", (progress) => trial(store, request, progress));
}

async function trial(
  store: Store,
  request: TrainingRequest,
  progress: Progress,
): Promise<TrialResult | null> {
  const { signal } = progress;
  const mail = await findTrainingMail(store, { ...request, recentOnly: true }, signal);
  const onRead = (done: number): void => progress.report(READING_SHARE * done);
  const options = { ...analyseOptions(store), qsfKeys: false };
  const empty = new Filter({ lessons: new MemoryLessons(), settings: store.settings, sources: [] }, Date.now);
  const { selfTest } = await empty.train(readExamples(store, mail, options, { signal, onRead }), {
    run: (steps) => runInSlices(steps, (done) => progress.report(READING_SHARE + (1 - READING_SHARE) * done)),
  });
  if (signal.aborted) return null;
  if (!selfTest) throw new ChaffError("notEnoughMail");
  return { kind: "trial", ...selfTest, failures: mail.failures };
}
