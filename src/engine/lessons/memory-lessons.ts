import type { KeptScores } from "../calibration/kept-scores";
import { type Lesson, type LessonId, lessonKey } from "./lesson";
import { type Models, modelsFrom } from "./models";
import { Revision } from "./revision";

/** Lessons with their models and kept scores, for front ends that hold them all in memory. */
export class MemoryLessons {
  private readonly byKey: Map<string, Lesson>;

  /** `models`, if given, must be the sum of the lessons. */
  constructor(
    lessons: readonly Lesson[] = [],
    public scores: KeptScores = [],
    readonly models: Models = modelsFrom(lessons),
  ) {
    this.byKey = new Map(lessons.map((lesson) => [lessonKey(lesson), lesson]));
  }

  get all(): Lesson[] {
    return [...this.byKey.values()];
  }

  get(id: LessonId): Lesson | undefined {
    return this.byKey.get(lessonKey(id));
  }

  revise(ids: readonly LessonId[], change: (revision: Revision) => void): void {
    const revision = new Revision(this.models, new Map(ids.map((id) => [lessonKey(id), this.get(id)])));
    change(revision);
    for (const each of revision.changes) {
      if (each.after) this.byKey.set(lessonKey(each), each.after);
      else this.byKey.delete(lessonKey(each));
    }
    this.scores = revision.scoresAfter(this.scores);
  }
}
