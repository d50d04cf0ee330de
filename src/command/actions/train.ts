import { CATEGORY } from "../../engine/decision/verdict";
import type { TrainingReport } from "../../engine/filter";
import { junkLessonId } from "../../engine/lessons/lesson";
import { TOKENISER_VERSION } from "../../engine/tokens/token-hash";
import { sharedSources } from "../database/knowledge";
import { readShared } from "../database/lookup";
import { OpenFilter } from "../database/open-filter";
import { updateDatabase } from "../database/update";
import { trustableSenders, withMarkedSenders } from "../list-edits";
import type { Options } from "../options/options";
import { writeOutput } from "../streams";
import { exampleBatches, maxRoundsOf } from "../training/examples";
import { Progress } from "../training/progress";

type Result = Omit<TrainingReport, "selfTest">;

/** -T. All of it is saved at the end, or nothing. */
export async function train(options: Options): Promise<void> {
  const rounds = maxRoundsOf(options);
  const shared = await readShared(options.sharedDatabases);
  let text = "";
  await Progress.during((progress) =>
    updateDatabase(options.database, async (present) => {
      const open = new OpenFilter(present, shared);
      const patterns = new Set<string>();
      const { selfTest, ...result } = await open.filter.train(
        exampleBatches(options, open.reading, progress),
        {
          rounds,
          alsoKnown: sharedSources(shared),
          run: (steps) => progress.follow("Learning", steps),
          async afterBatch(_, examples) {
            // Not the senders of what was left out as junk.
            for (const example of examples) {
              if (
                example.label !== "good" ||
                open.lessons.get(junkLessonId(example))?.category !== CATEGORY.good
              )
                continue;
              for (const pattern of trustableSenders(example.facts, present)) patterns.add(pattern);
            }
            await open.withinSizeLimit(options);
          },
        },
      );
      text = options.json ? `${JSON.stringify(result)}\n` : resultText(result);
      const { contents } = open;
      // As in the add-on, training on a fair amount of mail brings an older database up to date.
      if (selfTest) contents.data.lessonsTokeniser = TOKENISER_VERSION;
      if (!options.lists.allow) return contents;
      return withMarkedSenders(
        contents,
        { list: "allow", patterns: [...patterns], origin: "training" },
        "good",
      );
    }),
  );
  writeOutput(text);
}

function resultText({ read, taught, misfiled, overruled, errors, rounds }: Result): string {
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
