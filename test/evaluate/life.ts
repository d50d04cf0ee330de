// Months of one user's mail, with a simulated clock. Only an answer lets the true label reach the filter.

import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { DAY_MS, dayOf } from "../../src/engine/time";
import type { Fate, FollowUp } from "../../src/engine/training/quiet";
import { fateOf, LEFT_ALONE_MS } from "../../src/engine/training/quiet";
import type { Outcome } from "./figures";
import { figuresOf } from "./figures";
import type { JunkFilter, ReadEntry } from "./junk";
import { isWrong } from "./junk";
import type { StreamEntry } from "./streams";

const FATES = ["server", "answers", "keeps", "deletes", "ignores"] as const;
export type LifeEntry = ReadEntry & { fate: (typeof FATES)[number] };

const MESSAGES_A_DAY = 40;

/** Reads lines of `LABEL FATE PATH`. */
export function readLifeIndex(index: string): (StreamEntry & Pick<LifeEntry, "fate">)[] {
  return readFileSync(index, "utf8")
    .split("\n")
    .flatMap((line, i) => {
      if (line.trim() === "") return [];
      const [, label, named, path] = /^(spam|ham)\s+(\S+)\s+(.+)$/.exec(line.trim()) ?? [];
      const fate = FATES.find((each) => each === named);
      if (!fate)
        throw new Error(
          `${index}, line ${i + 1}: expected spam or ham, then one of ${FATES.join(", ")}, then PATH`,
        );
      return [{ label, fate, path: resolve(dirname(index), path) }];
    });
}

/** Gives each message's verdict as it arrives. Each night, the filter learns from what has settled, and prunes. */
export async function live(
  user: JunkFilter,
  entries: Iterable<LifeEntry>,
  perDay = MESSAGES_A_DAY,
): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  const waiting: (FollowUp & { time: number })[] = [];
  for (const entry of entries) {
    const outcome = user.rate(entry);
    const isAnswered = entry.fate === "answers" && isWrong(outcome);
    if (entry.fate !== "server") user.receive(entry, outcome, isAnswered);
    const fate = isAnswered ? null : fateAfter(entry, outcome);
    if (fate && entry.analysis) waiting.push({ analysis: entry.analysis, fate, time: user.time });
    if (entry.analysis) user.lessons.models.junk.touch(entry.analysis.tokens, dayOf(user.time));
    user.time += DAY_MS / perDay;
    if (outcomes.push(outcome) % perDay !== 0) continue;

    const settled = waiting.filter(({ time }) => time <= user.time - LEFT_ALONE_MS);
    if (user.settings.learnQuietly) await user.filter.learnQuietly(waiting.splice(0, settled.length));
    if (user.filter.isTooLarge(0)) user.sources = (await user.filter.prune([])).sources;
  }
  return outcomes;
}

/** What the add-on would find in the folders. */
function fateAfter({ fate }: LifeEntry, { verdict }: Outcome): Fate | null {
  const state = { read: fate !== "ignores", wasAnswered: false };
  if (fate === "server") return fateOf({ ...state, place: "junk", verdict: undefined });
  return fateOf({
    ...state,
    verdict,
    place: verdict === "junk" ? "junk" : fate === "deletes" ? "trash" : "keeping",
  });
}

/** Lost is over the whole life, and the shares over its second half. What the server filed counts in none. */
export function lifeFigures(entries: readonly Pick<LifeEntry, "fate">[], outcomes: readonly Outcome[]) {
  const counted = (from: number) =>
    outcomes.filter((_, index) => index >= from && entries[index].fate !== "server");
  const late = counted(outcomes.length / 2);
  const { missed, unsureGood } = figuresOf(late);
  const percent = (count: number, label: string) =>
    (100 * count) / (late.filter((each) => each.label === label).length || 1);
  return {
    lost: figuresOf(counted(0)).lost,
    missed: percent(missed, "spam"),
    unsure: percent(unsureGood, "ham"),
  };
}

export function lifeSummaryOf(entries: readonly LifeEntry[], outcomes: readonly Outcome[]): string {
  const { lost, missed, unsure } = lifeFigures(entries, outcomes);
  return [
    `days         ${Math.ceil(outcomes.length / MESSAGES_A_DAY)}`,
    `good lost    ${lost}, and in the second half ${unsure.toFixed(1)} % unsure`,
    `junk missed  ${missed.toFixed(1)} % in the second half`,
  ].join("\n");
}
