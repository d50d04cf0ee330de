// Training proper: a round over all examples, then rounds on the errors.
import type { AnalyseOptions, Analysis } from "../../engine/analysis";
import type { Failure } from "../../engine/chaff-error";
import type { LessonId, Revision } from "../../store/revision";
import { report } from "../failures";
import { readInBatches } from "../reading";
import type { Subject } from "../subjects";
import type { Example } from "./examples";
import type { Progress } from "./job";

export interface Studied {
  analysis: Analysis;
  category: number;
}

export interface Course {
  subject: Subject;
  examples(): AsyncIterable<Example>;
  options: AnalyseOptions;
  maxRounds: number;
  /** Commits what `change` does to these lessons. */
  revise(ids: LessonId[], change: (revision: Revision) => void): Promise<void>;
  /** Gets each batch's examples that now have a lesson of their category. */
  afterBatch?(studied: (Studied & { weight: number })[], round: number): Promise<void>;
}

export interface Marks {
  read: number;
  taught: number;
  /** Messages of which the user has said otherwise. */
  overruled: number;
  errors: number;
  rounds: number;
}

/** One transaction for each. */
const BATCH_SIZE = 200;

export async function trainInRounds(course: Course, progress: Progress, failures: Failure[]): Promise<Marks> {
  const marks: Marks = { read: 0, taught: 0, overruled: 0, errors: 0, rounds: 0 };
  const { subject } = course;
  for (let learned = 1; learned > 0 && marks.rounds < course.maxRounds && !progress.signal.aborted; ) {
    const round = ++marks.rounds;
    learned = 0;
    marks.errors = 0;
    progress.report(0, round);
    for await (const batch of readInBatches(course.examples(), course.options, BATCH_SIZE)) {
      const examples = batch.flatMap(({ analysis, category, failure }) => {
        report(failures, failure);
        return analysis ? { analysis, category } : [];
      });
      const studied: (Studied & { weight: number })[] = [];
      const ids = examples.map(({ analysis: { identity } }) => ({ model: subject.model, identity }));
      await course.revise(ids, (revision) => {
        for (const example of examples) {
          if (study(revision, subject, example, round, marks)) learned++;
          const lesson = revision.get(subject.model, example.analysis.identity);
          if (lesson?.category === example.category) studied.push({ ...example, weight: lesson.weight });
        }
      });
      if (round === 1) marks.read += examples.length;
      await course.afterBatch?.(studied, round);
      progress.report(batch.at(-1)?.done ?? 0, round);
    }
  }
  return marks;
}

/** Returns whether the model's counts changed. No message is ever counted twice. */
function study(
  revision: Revision,
  subject: Subject,
  { analysis, category }: Studied,
  round: number,
  marks: Marks,
): boolean {
  const { model } = subject;
  const earlier = revision.get(model, analysis.identity);
  if (earlier && earlier.category !== category && (earlier.origin === "user" || round > 1)) {
    if (round === 1) marks.overruled++;
    return false;
  }
  const known = earlier?.category === category;
  if (known && !subject.errs(analysis, category)) return false;

  let weight = 0;
  if (!known || earlier.weight === 0) {
    revision.remove(model, analysis.identity);
    weight = subject.weigh(analysis, category, false);
    revision.put({
      ...analysis,
      model,
      category,
      weight,
      origin: known ? earlier.origin : "training",
      time: Date.now(),
    });
  }
  if (!known) marks.taught++;
  if ((known || weight > 0) && subject.errs(analysis, category)) marks.errors++;
  return weight > 0;
}
