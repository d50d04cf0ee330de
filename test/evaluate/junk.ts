import { readFileSync } from "node:fs";
import { analyse } from "../../src/engine/analyse";
import { DEFAULT_SETTINGS } from "../../src/engine/data/settings";
import { CATEGORY, LABELS, type Label, verdictFor } from "../../src/engine/decision/verdict";
import type { Knowledge, Source } from "../../src/engine/junk/knowledge";
import { junkLearner, keepVerdict } from "../../src/engine/junk/learner";
import { rate, stillNeeded } from "../../src/engine/junk/rating";
import { MemoryLessons } from "../../src/engine/lessons/memory-lessons";
import { teachMessage } from "../../src/engine/lessons/teach";
import type { Analysis } from "../../src/engine/tokens/analysis";
import { withCarriedOver } from "../../src/engine/training/carry-over";
import { chooseMessages, FIRST_RUN_LIMITS } from "../../src/engine/training/choice";
import { type Example, runToEnd } from "../../src/engine/training/example";
import { applyPlan, planTraining, type TrainingPlan } from "../../src/engine/training/plan";
import type { Outcome } from "./figures";
import type { StreamEntry } from "./streams";

/** `analysis` is null for an empty file, which the add-on neither judges nor learns. */
export interface ReadEntry {
  label: string;
  analysis: Analysis | null;
}

/** `verdicts` teaches nothing, but lets each verdict stand as right: a user who never corrects. */
export type Teach = "all" | "corrections" | "verdicts" | "nothing";

/** The add-on's engine with its default settings, and without sender lists or rules. */
export class JunkFilter {
  constructor(
    readonly lessons = new MemoryLessons(),
    readonly sources: readonly Source[] = [],
  ) {}

  get knowledge(): Knowledge {
    return { own: this.lessons.models.junk, sources: this.sources, scores: this.lessons.scores };
  }

  async read(stream: readonly (StreamEntry & { text?: string })[]): Promise<ReadEntry[]> {
    const options = { ignoredWords: [], qsfKeys: this.sources.some(({ keys }) => keys === "qsfKeys") };
    const entries: ReadEntry[] = [];
    for (const { label, path, text } of stream) {
      const raw = text ?? readFileSync(path);
      entries.push({ label, analysis: raw.length === 0 ? null : await analyse(raw, options) });
    }
    return entries;
  }

  /** As Get started does. An entry's place in the list stands for its date. */
  train(entries: readonly ReadEntry[], limits = FIRST_RUN_LIMITS, previous?: TrainingPlan): TrainingPlan {
    const candidates = entries.flatMap(({ label, analysis }, time) => {
      if (!analysis) return [];
      const sender = analysis.facts.from[0] ?? "";
      return { ...analysis, label: labelFor(label), time, sender, accountId: "", folderId: "" };
    });
    const chosen = LABELS.flatMap((side) =>
      chooseMessages(
        candidates.filter(({ label }) => label === side),
        limits[side],
      ),
    );
    const examples = withCarriedOver<Example>(chosen, previous);
    const lessonOf = (identity: string) => this.lessons.get({ model: "junk", identity });
    const plan = runToEnd(planTraining(this.knowledge, examples, { ...DEFAULT_SETTINGS, lessonOf }));
    const ids = examples.map(({ identity }) => ({ model: "junk" as const, identity }));
    this.lessons.revise(ids, (revision) => applyPlan(revision, plan, 0));
    return plan;
  }

  /** Rates each message and then teaches its label, as the add-on would. */
  run(entries: readonly ReadEntry[], teach: Teach): Outcome[] {
    let ready = false;
    return entries.map(({ label, analysis }) => {
      if (!analysis) return { label, score: 0, rating: 50, verdict: "unsure" };
      ready ||= this.isReady();
      const { knowledge } = this;
      const { score, rating } = rate(knowledge, analysis);
      const modelVerdict = ready ? verdictFor(rating, DEFAULT_SETTINGS) : "unsure";
      const verdict = analysis.facts.gtube ? "junk" : modelVerdict;
      if (teach === "nothing") return { label, score, rating, verdict };
      this.lessons.revise([{ model: "junk", identity: analysis.identity }], (revision) => {
        if (!analysis.facts.gtube) keepVerdict(revision, knowledge, analysis, verdict);
        if (teach === "verdicts" || (teach === "corrections" && verdict === labelFor(label))) return;
        teachMessage(revision, junkLearner(knowledge, DEFAULT_SETTINGS), analysis, {
          category: CATEGORY[labelFor(label)],
          origin: "user",
          time: 0,
          judging: ready && teach === "corrections",
        });
      });
      return { label, score, rating, verdict };
    });
  }

  private isReady(): boolean {
    const lessons = this.lessons.all.filter(({ model }) => model === "junk");
    const taught = (label: Label) => lessons.filter(({ category }) => category === CATEGORY[label]).length;
    const needed = stillNeeded(this.knowledge, { junk: taught("junk"), good: taught("good") });
    return needed.junk + needed.good === 0;
  }
}

function labelFor(label: string): Label {
  return label === "spam" ? "junk" : "good";
}
