import { DEFAULT_SETTINGS } from "../../src/engine/data/settings";
import { selfTestOf } from "../../src/engine/training/self-test";
import { figuresOf } from "./figures";
import { firstMailboxes } from "./first-mailboxes";
import { JunkFilter } from "./junk";
import type { StreamEntry } from "./streams";

const sum = (counts: number[]) => counts.reduce((total, count) => total + count, 0);
const percent = (part: number, whole: number) => Number(((100 * part) / whole).toFixed(1));

/** Trains once from the folders, as Get started does, and then rates the new mail without learning. */
export async function firstRun({ folders, fresh }: { folders: StreamEntry[]; fresh: StreamEntry[] }) {
  const filter = new JunkFilter();
  const plan = await filter.train(await filter.read(folders));
  const { lost, missed } = figuresOf(filter.run(await filter.read(fresh), "nothing"));
  const test = selfTestOf(plan);
  const ratings = test?.histogram.junk ?? [];
  return {
    lost,
    missedPercent: percent(missed, fresh.filter(({ label }) => label === "spam").length),
    predictedPercent: percent(sum(ratings.slice(0, DEFAULT_SETTINGS.junkThreshold)), sum(ratings)),
    canTell: test?.tooLittle.length === 0,
    leftOut: plan.misfiled.length,
  };
}

export async function evaluateFirstRuns(stream: readonly StreamEntry[]): Promise<void> {
  const rows = {};
  for (const [name, mailbox] of Object.entries(firstMailboxes(stream)))
    rows[name] = await firstRun(mailbox());
  console.table(rows);
}
