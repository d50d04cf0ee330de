// "Test on my mail": a first run from an empty model, of which only the self-test is kept.

import { ChaffError } from "../../engine/chaff-error";
import { Filter } from "../../engine/filter";
import { MemoryLessons } from "../../engine/lessons/memory-lessons";
import { type Progress, startJob } from "../common/job";
import { analyseOptions } from "../common/read-messages";
import type { Pipeline } from "../pipeline";
import type { TrainingRequest, TrialResult } from "../results";
import { checkNotEmpty, findTrainingMail } from "./find-mail";
import { readExamples } from "./read-examples";
import { runInSlices } from "./run-steps";
import { READING_SHARE } from "./train-junk";

export function startTrial(pipeline: Pipeline, request: TrainingRequest): number {
  checkNotEmpty(request);
  return startJob(pipeline, "trial", (progress) => trial(pipeline, request, progress));
}

async function trial(
  pipeline: Pipeline,
  request: TrainingRequest,
  progress: Progress,
): Promise<TrialResult | null> {
  const { signal } = progress;
  const mail = await findTrainingMail(pipeline, { ...request, recentOnly: true }, signal);
  const onRead = (done: number): void => progress.report(READING_SHARE * done);
  const options = { ...analyseOptions(pipeline.records), qsfKeys: false };
  const empty = new Filter(
    { lessons: new MemoryLessons(), settings: pipeline.records.settings, sources: [] },
    () => pipeline.clock.now(),
  );
  const { selfTest } = await empty.train(readExamples(pipeline, mail, options, { signal, onRead }), {
    run: (steps) =>
      runInSlices(pipeline, steps, (done) => progress.report(READING_SHARE + (1 - READING_SHARE) * done)),
  });
  if (signal.aborted) return null;
  if (!selfTest) throw new ChaffError("notEnoughMail");
  return { kind: "trial", ...selfTest, failures: mail.failures };
}
