import { DEFAULT_SETTINGS } from "../../engine/data/settings";
import { LABELS, type Label, type Verdict, verdictFor } from "../../engine/decision/verdict";
import { Model } from "../../engine/model/model";
import { planTraining, TRAINING_BATCH } from "../../engine/training/plan";
import { selfTestOf } from "../../engine/training/self-test";
import { emptyContents, readContents } from "../database/contents";
import { readShared } from "../database/lookup";
import { OpenFilter } from "../database/open-filter";
import { CommandError } from "../errors";
import type { Options } from "../options/options";
import { writeJson, writeOutput } from "../streams";
import { coreOf, examplesIn, maxRoundsOf } from "../training/examples";
import { Progress } from "../training/progress";

interface Result extends Record<Label, Record<Verdict, number>> {
  misfiled: number;
  blocked: number;
  seconds: number;
}

/** -B: each message is rated by a model that has learned the other three quarters. Nothing is saved. */
export async function selfTest(options: Options): Promise<void> {
  const started = performance.now();
  const settings = {
    ...DEFAULT_SETTINGS,
    junkThreshold: options.threshold ?? DEFAULT_SETTINGS.junkThreshold,
    trainingRounds: maxRoundsOf(options) ?? DEFAULT_SETTINGS.trainingRounds,
    lessonOf: () => undefined,
  };
  const none = (): Record<Verdict, number> => ({ junk: 0, unsure: 0, good: 0 });
  const result: Result = { junk: none(), good: none(), misfiled: 0, blocked: 0, seconds: 0 };
  const contents = readContents(options.database) ?? emptyContents();
  const core = coreOf(new OpenFilter(contents, await readShared(options.sharedDatabases)), options);
  const blocked: string[] = [];
  let isRough = false;
  await Progress.during(async (progress) => {
    const onRead = (done: number): void => progress.show("Reading", done);
    const batches = examplesIn(core, options, { ignoredWords: [] }, { blocked, onRead });
    for await (const examples of withoutRemainder(batches)) {
      const steps = planTraining({ own: new Model(), sources: [] }, examples, settings);
      const test = selfTestOf(progress.follow("Testing", steps));
      if (!test)
        throw new CommandError("there is too little mail for a test. Give it more junk and more good mail.");
      for (const label of LABELS)
        for (const [rating, count] of test.histogram[label].entries())
          result[label][verdictFor(rating, settings)] += count;
      result.misfiled += test.misfiled;
      isRough ||= test.tooLittle.length > 0;
    }
  });
  result.blocked = blocked.length;
  result.seconds = Math.round((performance.now() - started) / 100) / 10;
  if (options.json) writeJson(result);
  else writeOutput(resultText(result, isRough));
}

/** A small last batch would be too little for a test of its own. */
async function* withoutRemainder<Item>(batches: AsyncIterable<Item[]>): AsyncGenerator<Item[]> {
  const held: Item[] = [];
  for await (const batch of batches) {
    if (held.length > 0 && batch.length >= TRAINING_BATCH) yield held.splice(0);
    held.push(...batch);
  }
  yield held;
}

function resultText({ junk, good, misfiled, blocked, seconds }: Result, isRough: boolean): string {
  const share = (count: number, side: Record<Verdict, number>): string => {
    const all = side.junk + side.unsure + side.good;
    return `${count} of ${all} (${((100 * count) / all).toFixed(1)}%)`;
  };
  const lines = [
    `Good mail taken for junk (false positives): ${share(good.junk, good)}`,
    `Junk missed (false negatives): ${share(junk.unsure + junk.good, junk)}`,
    `Unsure: ${good.unsure} good, ${junk.unsure} junk`,
    misfiled > 0 && `Not tested, as they look misfiled: ${misfiled}`,
    blocked > 0 && `Not tested, as the deny-list or a rule junks them: ${blocked}`,
    `Time: ${seconds} s`,
    isRough && "This is too little mail to say how new mail will fare.",
  ];
  return `${lines.filter(Boolean).join("\n")}\n`;
}
