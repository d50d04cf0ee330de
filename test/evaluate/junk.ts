import { readFileSync } from "node:fs";
import { analyse } from "../../src/engine/analyse";
import { DEFAULT_SETTINGS } from "../../src/engine/data/settings";
import type { NamedSource } from "../../src/engine/data/user-data";
import type { Label } from "../../src/engine/decision/verdict";
import { LABELS } from "../../src/engine/decision/verdict";
import { Filter } from "../../src/engine/filter";
import { assess } from "../../src/engine/junk/assessment";
import type { Knowledge } from "../../src/engine/junk/knowledge";
import { junkLessonId } from "../../src/engine/lessons/lesson";
import { MemoryLessons } from "../../src/engine/lessons/memory-lessons";
import type { Analysis } from "../../src/engine/tokens/analysis";
import { chooseMessages, FIRST_RUN_LIMITS } from "../../src/engine/training/choice";
import { exampleOf } from "../../src/engine/training/example";
import type { TrainingPlan } from "../../src/engine/training/plan";
import { documentText } from "../../src/formats/documents/document-text";
import type { Outcome } from "./figures";
import type { StreamEntry } from "./streams";

/** `analysis` is null for an empty file, which the add-on neither judges nor learns. */
export interface ReadEntry {
  label: string;
  analysis: Analysis | null;
}

/** Many mailboxes are made from one stream. */
const analysedFiles = new Map<string, Analysis | null>();

export type Teach = "all" | "corrections" | "nothing";

/** The add-on's filter with its default settings and a clock that can be set, and without sender lists or rules. */
export class JunkFilter {
  /** Later than any test mail is dated. */
  time = Date.UTC(2030, 0, 1);
  readonly filter = new Filter(this, () => this.time);

  constructor(
    readonly lessons = new MemoryLessons(),
    public sources: readonly NamedSource[] = [],
    readonly settings = DEFAULT_SETTINGS,
  ) {}

  get knowledge(): Knowledge {
    return this.filter.knowledge;
  }

  async read<Entry extends StreamEntry & { text?: string }>(
    stream: readonly Entry[],
  ): Promise<(Entry & ReadEntry)[]> {
    const options = { ignoredWords: [], qsfKeys: this.sources.some(({ keys }) => keys === "qsfKeys") };
    const entries = [];
    for (const entry of stream) {
      const key = entry.text === undefined && `${options.qsfKeys} ${entry.path}`;
      let analysis = key ? analysedFiles.get(key) : undefined;
      if (analysis === undefined) {
        const raw = entry.text ?? readFileSync(entry.path);
        analysis = raw.length === 0 ? null : await analyse(raw, options, documentText);
        if (key) analysedFiles.set(key, analysis);
      }
      entries.push({ ...entry, analysis });
    }
    return entries;
  }

  /** As Get started does. An entry's place in the list stands for its date. */
  async train(entries: readonly ReadEntry[], limits = FIRST_RUN_LIMITS): Promise<TrainingPlan> {
    const candidates = entries.flatMap(({ label, analysis }, time) => {
      if (!analysis) return [];
      const example = exampleOf(analysis, labelFor(label), time);
      return { example, time, senderKey: analysis.facts.from[0] ?? "", accountId: "", folderId: "" };
    });
    const chosen = LABELS.flatMap((side) =>
      chooseMessages(
        candidates.filter(({ example }) => example.label === side),
        limits[side],
      ),
    );
    let last: TrainingPlan;
    await this.filter.train([chosen.map(({ example }) => example)], {
      afterBatch(plan) {
        last = plan;
      },
    });
    return last;
  }

  /** Rates each message and then teaches its label, as the add-on would. */
  run(entries: readonly ReadEntry[], teach: Teach): Outcome[] {
    return entries.map((entry) => {
      const outcome = this.rate(entry);
      // Until the filter can rate, it has no verdict to correct, and is taught every label.
      const isAnswered = teach === "all" || !this.filter.ready || isWrong(outcome);
      if (teach !== "nothing") this.receive(entry, outcome, isAnswered);
      return outcome;
    });
  }

  rate({ label, analysis }: ReadEntry): Outcome {
    if (!analysis) return { label, score: 0, rating: 50, verdict: "unsure" };
    const { rating, verdict, ...assessed } = this.filter.rate(analysis);
    // Counts that are too few for a verdict can already rank.
    const { score } = this.filter.ready ? assessed : assess(this.knowledge, analysis, this.settings);
    return { label, score, rating, verdict: analysis.facts.gtube ? "junk" : verdict };
  }

  /** Takes note of a verdict, and of the user's answer if there is one. */
  receive({ label, analysis }: ReadEntry, { verdict }: Outcome, isAnswered: boolean): void {
    if (!analysis) return;
    this.time++;
    const ids = [junkLessonId(analysis)];
    if (!analysis.facts.gtube && (this.filter.ready || verdict === "unsure"))
      this.lessons.revise(ids, (revision) => this.filter.noteVerdict(revision, analysis, verdict));
    if (isAnswered)
      this.lessons.revise(ids, (revision) => this.filter.teach(revision, analysis, labelFor(label)));
  }
}

export function isWrong({ label, verdict }: Outcome): boolean {
  return verdict !== labelFor(label);
}

function labelFor(label: string): Label {
  return label === "spam" ? "junk" : "good";
}
