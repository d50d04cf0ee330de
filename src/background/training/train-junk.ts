import type { ListEntry } from "../../engine/senders/list-entry";
import { HASH_VERSION, TOKENISER_VERSION } from "../../engine/tokens/token-hash";
import { forgetBlocked } from "../../engine/training/blocked";
import { TRAINING_BATCH, type TrainingPlan } from "../../engine/training/plan";
import type { Store } from "../../store/store";
import { pruneIfTooLarge } from "../../store/training/pruning";
import type { TrainingRequest, TrainingResult } from "../api";
import { type Progress, startJob } from "../jobs/job";
import { analyseOptions } from "../reading/read-messages";
import { broadcastChange } from "../runtime/changes";
import { keepInBounds } from "../runtime/upkeep";
import { MOST_DISPUTED_NAMED } from "./disputed";
import { checkNotEmpty, findTrainingMail } from "./find-mail";
import { noteMisfiled } from "./misfiled";
import { type MailExample, readExamples } from "./read-examples";
import { runInSlices } from "./run-steps";
import { noteSentMail } from "./sent-mail";

/** Of the progress bar. The rest is for learning the last batch. */
export const READING_SHARE = 0.8;
const LISTING_SHARE = 0.05;

/** `afterwards` is a part of the job, and may add to its result. */
export function startTraining(
  store: Store,
  request: TrainingRequest,
  afterwards: (result: TrainingResult, signal: AbortSignal) => Promise<TrainingResult>,
): number {
  checkNotEmpty(request);
  return startJob("train", async (progress) =>
    afterwards(await train(store, request, progress), progress.signal),
  );
}

async function train(store: Store, request: TrainingRequest, progress: Progress): Promise<TrainingResult> {
  let listed = 0;
  const mail = await findTrainingMail(store, request, progress.signal, (done) => {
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
  const options = analyseOptions(store, store.settings.keepWords);
  const disputed: TrainingResult["disputed"] = [];
  const { overruled, selfTest, ...counts } = await store.filter.train(
    readExamples(store, mail, options, { signal: progress.signal, onRead }),
    {
      run: (steps) => runInSlices(steps, (done) => report(read < 1 ? 0 : done)),
      alsoWrite: ({ misfiled, lessons }) =>
        noteMisfiled(
          store,
          misfiled,
          lessons.map(({ example }) => example),
        ),
      afterBatch(plan) {
        disputed.push(
          ...plan.disputed.slice(0, MOST_DISPUTED_NAMED - disputed.length).map(({ naming }) => naming),
        );
        return afterBatch(store, plan, request.allowSenders);
      },
    },
  );
  await forgetBlocked(store.lessons, mail.blocked);
  if (selfTest && !progress.signal.aborted) {
    const versions = { tokeniser: TOKENISER_VERSION, hash: HASH_VERSION };
    await store.database.atomically(async () => {
      await store.database.putMeta("versions", versions);
      await store.database.putMeta("trainedAt", Date.now());
    });
  }
  await noteSentMail(store, progress.signal);
  await keepInBounds(store);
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
  store: Store,
  plan: TrainingPlan<MailExample>,
  allowSenders: boolean,
): Promise<void> {
  const time = Date.now();
  const learned = plan.lessons.map(({ example }) => example);
  broadcastChange("history", "database");
  if (allowSenders) {
    const senders = learned.flatMap(({ label, trustedSender }) => (label === "good" && trustedSender) || []);
    await store.lists.add(
      senders.map((pattern): ListEntry => ({ list: "allow", pattern, origin: "training", time })),
    );
    broadcastChange("lists");
  }
  await store.words.add(plan.lessons.flatMap(({ example, weight }) => (weight > 0 ? example.words : [])));
  await pruneIfTooLarge(store);
}
