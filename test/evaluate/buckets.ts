import { readFileSync } from "node:fs";
import { analyse } from "../../src/engine/analyse";
import { MAX_BUCKETS, NO_BUCKET } from "../../src/engine/buckets/bucket";
import { bucketLearner, keepFiling } from "../../src/engine/buckets/learner";
import { scoreBuckets } from "../../src/engine/buckets/sort";
import {
  applyBucketPlan,
  type BucketPlan,
  lessonIdsOf,
  planBucketTraining,
} from "../../src/engine/buckets/training";
import { MAX_INBOX_LESSONS } from "../../src/engine/buckets/training-items";
import { DEFAULT_SETTINGS } from "../../src/engine/data/settings";
import { MemoryLessons } from "../../src/engine/lessons/memory-lessons";
import { teachMessage } from "../../src/engine/lessons/teach";
import type { Analysis } from "../../src/engine/tokens/analysis";
import { runToEnd } from "../../src/engine/training/example";
import { bucketStream, type ListMessage } from "./buckets-stream";
import { readIndex } from "./streams";

/** `analysis` is null for an empty file, which the add-on neither sorts nor learns. */
export interface BucketMessage {
  label: string;
  analysis: Analysis | null;
}

export interface Sorted {
  label: string;
  probability: number;
  verdict: string;
}

type Teach = "all" | "corrections" | "nothing";

/** The label of mail that belongs in no bucket. Its right verdict is `unsure`. */
export const NONE = "none";

/** The add-on's buckets with their default settings, by name. Each is made when its first message is taught. */
export class Sorter {
  readonly lessons = new MemoryLessons();
  private readonly names: string[] = [];

  get context() {
    const bucketModels = { own: this.lessons.models.buckets, imported: [], scores: this.lessons.scores };
    return { bucketModels, bucketIds: [...this.names.keys()], settings: DEFAULT_SETTINGS };
  }

  sort({ label, analysis }: BucketMessage): Sorted {
    const { bucketId, probabilities } = scoreBuckets(this.context, analysis?.tokens ?? new Float64Array());
    const verdict = bucketId === null ? "unsure" : (this.names[bucketId] as string);
    return { label, probability: probabilities[0]?.probability ?? 0, verdict };
  }

  /** With `judging`, a message that is sorted wrongly is a correction. */
  teach({ label, analysis }: BucketMessage, judging = false): void {
    if (!analysis) return;
    const teaching = { category: this.categoryOf(label), origin: "user", time: 0, judging } as const;
    this.lessons.revise([{ model: "buckets", identity: analysis.identity }], (revision) =>
      teachMessage(revision, bucketLearner(this.context), analysis, teaching),
    );
  }

  /** As Make buckets from folders does, with `none` as the inbox. A message's place stands for its date. */
  train(messages: readonly BucketMessage[]): BucketPlan {
    const all = messages.flatMap(({ label, analysis }, time) =>
      analysis ? { ...analysis, category: this.categoryOf(label), time } : [],
    );
    const examples = [
      ...all.filter(({ category }) => category !== NO_BUCKET),
      ...all.filter(({ category }) => category === NO_BUCKET).slice(-MAX_INBOX_LESSONS),
    ];
    const plan = runToEnd(planBucketTraining(this.context, this.lessons.all, examples));
    this.lessons.revise(lessonIdsOf(plan), (revision) => applyBucketPlan(revision, plan, messages.length));
    return plan;
  }

  countFiled(messages: readonly BucketMessage[]): number {
    return messages.filter((message) => this.sort(message).verdict !== "unsure").length;
  }

  /** Sorts each message and then teaches its label, as the add-on would. */
  run(messages: readonly BucketMessage[], teach: Teach): Sorted[] {
    return messages.map((message) => {
      const sorted = this.sort(message);
      if (teach === "nothing") return sorted;
      // Mail that is rightly left in the inbox is learned without the user's help.
      if (teach === "all" || message.label === NONE || !isRight(sorted)) this.teach(message, teach !== "all");
      else this.letStand(message);
      return sorted;
    });
  }

  private letStand({ label, analysis }: BucketMessage): void {
    if (!analysis) return;
    this.lessons.revise([{ model: "buckets", identity: analysis.identity }], (revision) =>
      keepFiling(revision, this.context, analysis, this.categoryOf(label)),
    );
  }

  private categoryOf(label: string): number {
    if (label === NONE) return NO_BUCKET;
    if (!this.names.includes(label) && this.names.push(label) > MAX_BUCKETS)
      throw new Error(`There can be ${MAX_BUCKETS} buckets at most, and ${label} is one more.`);
    return this.names.indexOf(label);
  }
}

export function isRight({ label, verdict }: Sorted): boolean {
  return verdict === (label === NONE ? "unsure" : label);
}

export async function tokenised(mail: readonly ListMessage[]): Promise<BucketMessage[]> {
  const messages: BucketMessage[] = [];
  for (const { label, raw } of mail) {
    messages.push({ label, analysis: raw.length === 0 ? null : await analyse(raw, { ignoredWords: [] }) });
  }
  return messages;
}

export function mailOf(index: string): ListMessage[] {
  return readIndex(index).map(({ label, path }) => ({ label, raw: readFileSync(path) }));
}

/** `evaluate --buckets`: a line for each message on standard output, the summary on standard error. */
export async function evaluateBuckets(
  index: string | undefined,
  teach: Teach,
  train?: string,
): Promise<void> {
  const { large, small } = index ? { large: mailOf(index), small: [] } : bucketStream();
  const sorter = new Sorter();
  if (train) sorter.train(await tokenised(mailOf(train)));
  const outcomes = sorter.run(await tokenised(large), teach);
  for (const { label, probability, verdict } of outcomes) console.log(`${label} ${probability} ${verdict}`);

  const errors = outcomes.filter((each) => !isRight(each));
  const unsure = errors.filter(({ verdict }) => verdict === "unsure").length;
  console.error(`${errors.length} errors in ${outcomes.length} messages, ${unsure} of them unsure`);
  const isNone = ({ label }: Sorted) => label === NONE;
  if (outcomes.some(isNone)) {
    const [filed, all] = [errors.filter(isNone).length, outcomes.filter(isNone).length];
    console.error(`${filed} of ${all} messages that belong in no bucket were filed`);
  }
  if (small.length === 0) return;
  const filed = sorter.countFiled(await tokenised(small));
  console.error(`${filed} of ${small.length} messages from lists with no bucket were then filed`);
}
