import { ChaffError } from "../../engine/chaff-error";
import { Filter } from "../../engine/filter";
import { MemoryLessons } from "../../engine/lessons/memory-lessons";
import { listEdits } from "../../engine/senders/list-editing";
import { HASH_VERSION, TOKENISER_VERSION } from "../../engine/tokens/token-hash";
import { forgetBlocked } from "../../engine/training/blocked";
import { TRAINING_BATCH, type TrainingPlan } from "../../engine/training/plan";
import { type Progress, runInSlices, startJob } from "../common/job";
import { keepInBounds } from "../common/upkeep";
import { analyseOptions } from "../filtering/decision-context";
import { noteSentMail } from "../learning/sent-mail";
import type { Pipeline } from "../pipeline";
import type { TrainingRequest, TrainingResult, TrialResult } from "../results";
import { noteMisfiled } from "../review/misfiled";
import { checkNotEmpty, findTrainingMail } from "./find-mail";
import { type MailExample, MOST_DISPUTED_NAMED, readExamples } from "./read-examples";

/** Of the progress bar. The rest is for learning the last batch. */
const READING_SHARE = 0.8;
const LISTING_SHARE = 0.05;

/** `afterwards` is a part of the job, and may add to its result. */
export function startTraining(
  pipeline: Pipeline,
  request: TrainingRequest,
  afterwards: (result: TrainingResult, signal: AbortSignal) => Promise<TrainingResult>,
): number {
  checkNotEmpty(request);
  return startJob(pipeline, "train", async (progress) =>
    afterwards(await train(pipeline, request, progress), progress.signal),
  );
}

async function train(
  pipeline: Pipeline,
  request: TrainingRequest,
  progress: Progress,
): Promise<TrainingResult> {
  const { records, clock } = pipeline;
  let listed = 0;
  const mail = await findTrainingMail(pipeline, request, progress.signal, (done) => {
    listed = Math.max(listed, LISTING_SHARE * done);
    progress.report(listed);
  });
  const batches = mail.recentOnly ? 1 : Math.max(1, mail.total / TRAINING_BATCH);
  const lastBatchShare = (1 - READING_SHARE) / batches;
  let read = 0;
  const report = (planned: number): void =>
    progress.report(listed + (1 - listed - lastBatchShare) * read + lastBatchShare * planned);
  const onRead = (done: number): void => {
    read = done;
    report(0);
  };
  const options = analyseOptions(records, records.settings.keepWords);
  const disputed: TrainingResult["disputed"] = [];
  const { overruled, selfTest, ...counts } = await records.filter.train(
    readExamples(pipeline, mail, options, { signal: progress.signal, onRead }),
    {
      run: (steps) => runInSlices(pipeline, steps, (done) => report(read < 1 ? 0 : done)),
      alsoWrite: ({ misfiled, lessons }) =>
        noteMisfiled(
          records,
          misfiled,
          lessons.map(({ example }) => example),
        ),
      afterBatch(plan) {
        disputed.push(
          ...plan.disputed.slice(0, MOST_DISPUTED_NAMED - disputed.length).map(({ naming }) => naming),
        );
        return afterBatch(pipeline, plan, request.allowSenders);
      },
    },
  );
  await forgetBlocked(records.lessons, mail.blocked);
  if (selfTest && !progress.signal.aborted) {
    const versions = { tokeniser: TOKENISER_VERSION, hash: HASH_VERSION };
    await records.atomically(async () => {
      await records.putMeta("versions", versions);
      await records.putMeta("trainedAt", clock.now());
    });
  }
  await noteSentMail(pipeline, progress.signal);
  await keepInBounds(pipeline);
  const { total, blocked, trainingFilters, emptyFolderIds, failures } = mail;
  const passedOver = trainingFilters.reduce(
    (sum, { skipped, twins }) => sum + skipped + twins,
    blocked.length,
  );
  const skipped = trainingFilters.reduce((sum, each) => sum + each.skipped, overruled + blocked.length);
  const isWhole = !progress.signal.aborted && !mail.leavesSome;
  const rest = {
    messages: isWhole ? 0 : Math.max(0, total - passedOver - counts.read),
    folderIds: { good: request.good.folderIds, junk: request.junk.folderIds },
  };
  return { kind: "train", ...counts, disputed, skipped, selfTest, rest, emptyFolderIds, failures };
}

async function afterBatch(
  { records, clock, notify }: Pipeline,
  plan: TrainingPlan<MailExample>,
  allowSenders: boolean,
): Promise<void> {
  const time = clock.now();
  const learned = plan.lessons.map(({ example }) => example);
  notify.changed("history", "database");
  if (allowSenders) {
    const senders = learned.flatMap(({ label, trustedSender }) => (label === "good" && trustedSender) || []);
    await records.lists.edit(listEdits("allow", senders, "training", time));
    notify.changed("lists");
  }
  await records.words.add(plan.lessons.flatMap(({ example, weight }) => (weight > 0 ? example.words : [])));
  await records.pruneIfTooLarge();
}

/** "Test on my mail": a first run from an empty model, of which only the self-test is kept. */
export function startTrial(pipeline: Pipeline, request: TrainingRequest): number {
  checkNotEmpty(request);
  return startJob(pipeline, "trial", (progress) => trial(pipeline, request, progress));
}

async function trial(
  pipeline: Pipeline,
  request: TrainingRequest,
  progress: Progress,
): Promise<TrialResult | null> {
  const { records, clock } = pipeline;
  const { signal } = progress;
  const mail = await findTrainingMail(pipeline, { ...request, recentOnly: true }, signal);
  const onRead = (done: number): void => progress.report(READING_SHARE * done);
  const options = { ...analyseOptions(records), qsfKeys: false };
  const empty = new Filter({ lessons: new MemoryLessons(), settings: records.settings, sources: [] }, () =>
    clock.now(),
  );
  const { selfTest } = await empty.train(readExamples(pipeline, mail, options, { signal, onRead }), {
    run: (steps) =>
      runInSlices(pipeline, steps, (done) => progress.report(READING_SHARE + (1 - READING_SHARE) * done)),
  });
  if (signal.aborted) return null;
  if (!selfTest) throw new ChaffError("notEnoughMail");
  return { kind: "trial", ...selfTest, failures: mail.failures };
}
