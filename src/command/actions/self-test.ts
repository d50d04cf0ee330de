import { DEFAULT_SETTINGS } from "../../engine/data/settings";
import { LABELS, type Label, type Verdict, verdictFor } from "../../engine/decision/verdict";
import { Model } from "../../engine/model/model";
import { planTraining } from "../../engine/training/plan";
import { selfTestOf } from "../../engine/training/self-test";
import { ownSummary, readShared } from "../database/lookup";
import { CommandError } from "../errors";
import type { Options } from "../options/options";
import { ordersIn } from "../orders";
import { writeJson, writeOutput } from "../streams";
import { BlockedMail } from "../training/blocked-mail";
import { exampleBatches, maxRoundsOf } from "../training/examples";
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
  const orders = ordersIn(await ownSummary(options.database), await readShared(options.sharedDatabases));
  const blocked = new BlockedMail(orders);
  let isRough = false;
  await Progress.during(async (progress) => {
    for await (const examples of exampleBatches(options, { ignoredWords: [] }, progress, blocked)) {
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
  result.blocked = blocked.identities.length;
  result.seconds = Math.round((performance.now() - started) / 100) / 10;
  if (options.json) writeJson(result);
  else writeOutput(resultText(result, isRough));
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
