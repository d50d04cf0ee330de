import { TOKENISER_VERSION } from "../../engine/tokens/token-hash";
import { withCarriedOver } from "../../engine/training/carry-over";
import { applyPlan, planTraining, type TrainingPlan } from "../../engine/training/plan";
import { selfTestOf } from "../../engine/training/self-test";
import { type Contents, junkLessons } from "../database/contents";
import { needsQsfKeys } from "../database/knowledge";
import { readShared } from "../database/lookup";
import { withinSizeLimit } from "../database/size-limit";
import type { Summary } from "../database/summary";
import { updateDatabase } from "../database/update";
import { trustableSenders, withMarkedSenders } from "../list-edits";
import type { Options } from "../options/options";
import { writeJson, writeOutput } from "../streams";
import { exampleBatches, type MailExample, maxRoundsOf } from "../training/examples";
import { knowledgeIn, revised } from "../training/lessons";
import { Progress } from "../training/progress";

interface Run {
  options: Options;
  shared: Summary[];
  maxRounds: number | null;
  progress: Progress;
  lastPlan?: TrainingPlan<MailExample>;
  result: Record<"read" | "taught" | "misfiled" | "overruled" | "errors" | "rounds", number>;
}

/** -T. All of it is saved at the end, or nothing. */
export async function train(options: Options): Promise<void> {
  const maxRounds = maxRoundsOf(options);
  const shared = await readShared(options.sharedDatabases);
  const result = { read: 0, taught: 0, misfiled: 0, overruled: 0, errors: 0, rounds: 0 };
  await Progress.during((progress) =>
    updateDatabase(options.database, async (present) => {
      const { ignoredWords } = present.data.settings;
      const reading = { ignoredWords, qsfKeys: needsQsfKeys(knowledgeIn(present, shared)) };
      const run = { options, shared, maxRounds, progress, result };
      let contents = present;
      for await (const examples of exampleBatches(options, reading, progress))
        contents = withinSizeLimit(trainedOn(contents, examples, run), options);
      return contents;
    }),
  );
  if (options.json) writeJson(result);
  else writeOutput(resultText(result));
}

function trainedOn(present: Contents, examples: MailExample[], run: Run): Contents {
  const { options, shared, maxRounds, progress, result } = run;
  const { settings, lessons } = present.data;
  const earlier = new Map(
    lessons.filter(({ model }) => model === "junk").map((each) => [each.identity, each]),
  );
  const batch = withCarriedOver(examples, run.lastPlan);
  const plan = progress.follow(
    "Learning",
    planTraining(knowledgeIn(present, shared), batch, {
      ...settings,
      trainingRounds: maxRounds ?? settings.trainingRounds,
      lessonOf: (identity) => earlier.get(identity),
    }),
  );
  run.lastPlan = plan;
  const contents = revised(present, batch, (revision) => {
    result.taught += applyPlan(revision, plan, Date.now());
  });
  // As in the add-on, training on a fair amount of mail brings an older database up to date.
  if (selfTestOf(plan)) contents.data.lessonsTokeniser = TOKENISER_VERSION;
  result.read += examples.length;
  result.misfiled += plan.misfiled.length;
  result.overruled += plan.overruled;
  result.errors += plan.errors;
  result.rounds = Math.max(result.rounds, plan.rounds);
  if (!options.lists.allow) return contents;

  // Not the senders of what was left out as junk.
  const knownGood = new Set(junkLessons(contents.data, "good").map(({ identity }) => identity));
  const good = examples.filter(({ label, identity }) => label === "good" && knownGood.has(identity));
  const patterns = good.flatMap(({ facts }) => trustableSenders(facts, contents));
  return withMarkedSenders(contents, { list: "allow", patterns, origin: "training" }, "good");
}

function resultText({ read, taught, misfiled, overruled, errors, rounds }: Run["result"]): string {
  const lines = [
    `Messages read: ${read}`,
    `New to Chaff: ${taught}`,
    misfiled > 0 && `Left out, as they look misfiled: ${misfiled}`,
    overruled > 0 && `Left out, as they are in both folders or you marked them otherwise: ${overruled}`,
    `Still not rated as filed: ${errors}`,
    `Rounds: ${rounds}`,
  ];
  return `${lines.filter(Boolean).join("\n")}\n`;
}
