import { readFileSync } from "node:fs";
import { analyse } from "../../src/engine/analyse";
import type { Analysis } from "../../src/engine/analysis";
import type { Knowledge } from "../../src/engine/knowledge";
import { lessonWeight } from "../../src/engine/learning";
import { rate, stillNeeded } from "../../src/engine/score";
import { JUNK_DEFAULTS } from "../../src/engine/scoring-defaults";
import { CATEGORY, type Label, verdictFor } from "../../src/engine/verdict";
import type { Outcome } from "./figures";
import type { StreamEntry } from "./streams";

export interface JunkOptions {
  knowledge: Knowledge;
  teach: "all" | "corrections" | "nothing";
  afterLesson?: (analysis: Analysis, weight: number) => void;
}

/** Rates each message and then teaches its label, as the add-on would. */
export async function runJunk(stream: readonly StreamEntry[], options: JunkOptions): Promise<Outcome[]> {
  const { knowledge, teach } = options;
  const taught = { junk: 0, good: 0 };
  const outcomes: Outcome[] = [];
  const qsfKeys = knowledge.sources.some((source) => source.keys === "qsfKeys");
  for (const { label, path } of stream) {
    const truth: Label = label === "spam" ? "junk" : "good";
    const raw = readFileSync(path);
    if (raw.length === 0) {
      // The add-on neither judges nor learns a message that it cannot read.
      outcomes.push({ label, score: 0, rating: 50, verdict: "unsure" });
      continue;
    }
    const analysis = await analyse(raw, { ignoredWords: [], qsfKeys });
    const { score, rating } = rate(knowledge, analysis);
    const needed = stillNeeded(knowledge, taught);
    const ready = needed.junk + needed.good === 0;
    const modelVerdict = ready ? verdictFor(rating, JUNK_DEFAULTS) : "unsure";
    const verdict = analysis.facts.gtube ? "junk" : modelVerdict;
    outcomes.push({ label, score, rating, verdict });
    if (teach === "nothing" || (teach === "corrections" && verdict === truth)) continue;
    const correction = ready && teach === "corrections";
    const weight = lessonWeight(knowledge, analysis, truth, { ...JUNK_DEFAULTS, correction });
    if (weight > 0) knowledge.own.learn(analysis.tokens, CATEGORY[truth], weight);
    taught[truth]++;
    options.afterLesson?.(analysis, weight);
  }
  return outcomes;
}
