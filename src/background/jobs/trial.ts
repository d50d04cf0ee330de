// "Test on my mail": a scratch model learns the older mail of each side and is tested on the newer.
import { ChaffError } from "../../engine/chaff-error";
import type { Knowledge } from "../../engine/knowledge";
import { rate } from "../../engine/score";
import { CATEGORY } from "../../engine/verdict";
import type { LessonRow } from "../../store/database";
import { modelsFrom } from "../../store/model-pages";
import { lessonKey, Revision } from "../../store/revision";
import type { Store } from "../../store/store";
import type { TrainingRequest, TrialResult } from "../api";
import { report } from "../failures";
import { analyseOptions, readInBatches } from "../reading";
import { junkSubject, labelOf } from "../subjects";
import { type Example, mixed } from "./examples";
import { type Progress, startJob } from "./job";
import { type Course, trainInRounds } from "./rounds";
import { checkNotEmpty, materialFor } from "./training";

const TRAINING_SHARE = 0.75;
const MIN_MESSAGES_A_SIDE = 4;
const BATCH_SIZE = 200;

export function startTrial(store: Store, request: TrainingRequest): number {
  checkNotEmpty(request);
  return startJob("trial", (progress) => trial(store, request, progress));
}

async function trial(store: Store, request: TrainingRequest, progress: Progress): Promise<TrialResult> {
  const { piles, failures } = await materialFor(store, request);
  const all = (): AsyncGenerator<Example> => mixed(piles, progress.signal);
  const { tested, trainedOn } = await split(all(), progress.signal);
  async function* part(testing: boolean): AsyncGenerator<Example> {
    let position = 0;
    for await (const example of all()) if (tested.has(position++) === testing) yield example;
  }

  const models = modelsFrom([]);
  const knowledge: Knowledge = { own: models.junk, sources: [] };
  const lessons = new Map<string, LessonRow | undefined>();
  const options = { ...analyseOptions(store), qsfKeys: false };
  const revise: Course["revise"] = async (ids, change) => {
    for (const key of ids.map(lessonKey)) lessons.set(key, lessons.get(key));
    const revision = new Revision(models, lessons);
    change(revision);
    for (const each of revision.changes) lessons.set(lessonKey(each), each.after ?? undefined);
  };
  const subject = junkSubject(store, knowledge);
  const maxRounds = store.settings.trainingRounds;
  const { rounds } = await trainInRounds(
    { subject, examples: () => part(false), options, maxRounds, revise },
    progress,
    failures,
  );

  const histogram = { good: new Array<number>(101).fill(0), junk: new Array<number>(101).fill(0) };
  for await (const batch of readInBatches(part(true), options, BATCH_SIZE)) {
    for (const { analysis, category, failure } of batch) {
      report(failures, failure);
      // A copy of a message that was learned would flatter the result.
      if (!analysis || lessons.get(lessonKey({ model: "junk", identity: analysis.identity }))) continue;
      const side = histogram[labelOf(category)];
      const { rating } = rate(knowledge, analysis);
      side[rating] = (side[rating] ?? 0) + 1;
    }
    progress.report(batch.at(-1)?.done ?? 0, rounds + 1);
  }
  return { kind: "trial", trainedOn, histogram, failures };
}

/** The positions in the stream of each side's newest quarter. */
async function split(
  examples: AsyncIterable<Example>,
  signal: AbortSignal,
): Promise<{ tested: Set<number>; trainedOn: TrialResult["trainedOn"] }> {
  const dated: { category: number; time: number; position: number }[] = [];
  for await (const { category, time } of examples) dated.push({ category, time, position: dated.length });
  dated.sort((a, b) => a.time - b.time);
  const tested = new Set<number>();
  const trainedOn = { good: 0, junk: 0 };
  for (const label of ["good", "junk"] as const) {
    const side = dated.filter(({ category }) => category === CATEGORY[label]);
    if (side.length < MIN_MESSAGES_A_SIDE && !signal.aborted) throw new ChaffError("notEnoughMail");
    trainedOn[label] = Math.floor(side.length * TRAINING_SHARE);
    for (const { position } of side.slice(trainedOn[label])) tested.add(position);
  }
  return { tested, trainedOn };
}
