import type { Label } from "../../engine/decision/verdict";
import type { AnalyseOptions, Analysis } from "../../engine/tokens/analysis";
import { type Example, exampleOf } from "../../engine/training/example";
import { TRAINING_BATCH } from "../../engine/training/plan";
import { CommandError } from "../errors";
import { analyseUnmarked, isBlank } from "../message";
import { type Options, wholeNumber } from "../options/options";
import type { BlockedMail } from "./blocked-mail";
import { readMailFolder } from "./mail-folder";
import type { Progress } from "./progress";

export type MailExample = Example & Pick<Analysis, "facts">;

/** The third operand of -T and -B. */
export function maxRoundsOf({ operands: [, , rounds] }: Options): number | undefined {
  return rounds === undefined ? undefined : wholeNumber(rounds, "ROUNDS", 1);
}

/** The two folders' mail in batches, each with its share of both. The last is never a small remainder. */
export async function* exampleBatches(
  options: Options,
  reading: AnalyseOptions,
  progress: Progress,
  blocked: BlockedMail,
): AsyncGenerator<MailExample[]> {
  const examples: MailExample[] = [];
  let time = 0;
  for await (const { raw, label, done } of mixed(options.operands)) {
    progress.show("Reading", done);
    if (isBlank(raw)) continue;
    // A folder is in the order of delivery, which a sender cannot fake as they can a date.
    const analysis = await analyseUnmarked(raw, options, reading);
    if (label === "junk" && blocked.leavesOut(analysis)) continue;
    examples.push({ ...exampleOf(analysis, label, time++), facts: analysis.facts });
    if (examples.length === 2 * TRAINING_BATCH) yield examples.splice(0, TRAINING_BATCH);
  }
  if (examples.length === 0) throw new CommandError("neither folder holds any mail to learn from.");
  yield examples;
}

/** Always reads on in the folder that is behind. */
async function* mixed([junk = "", good = ""]: readonly string[]): AsyncGenerator<{
  raw: Uint8Array;
  label: Label;
  done: number;
}> {
  const sides = [
    { label: "junk" as const, messages: readMailFolder(junk), done: 0 },
    { label: "good" as const, messages: readMailFolder(good), done: 0 },
  ];
  for (let side = sides[0]; side; side = sides.sort((a, b) => a.done - b.done)[0]) {
    const next = await side.messages.next();
    if (next.done) sides.shift();
    else {
      side.done = next.value.done;
      yield { ...next.value, label: side.label };
    }
  }
}
