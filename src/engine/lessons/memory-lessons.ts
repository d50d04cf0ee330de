import type { KeptScores } from "../calibration/kept-scores";
import type { SenderBook } from "../senders/sender-book";
import { type Lesson, type LessonId, lessonKey } from "./lesson";
import { addToTotals, type LessonStore, noTotals } from "./lesson-store";
import { bookFrom, type Models, modelsFrom } from "./models";
import { Revision } from "./revision";

/** Lessons with their sums and kept scores, for front ends that hold them all in memory. */
export class MemoryLessons implements LessonStore {
  ledger = noTotals();
  private readonly byKey = new Map<string, Lesson>();

  /** `models` and `senders`, if given, must be the sum of the lessons. */
  constructor(
    lessons: readonly Lesson[] = [],
    public scores: KeptScores = [],
    public models: Models = modelsFrom(lessons),
    readonly senders: SenderBook = bookFrom(lessons),
  ) {
    for (const lesson of lessons) this.set(lesson, lesson);
  }

  get all(): Lesson[] {
    return [...this.byKey.values()];
  }

  get(id: LessonId): Lesson | undefined {
    return this.byKey.get(lessonKey(id));
  }

  find(ids: readonly LessonId[]): (Lesson | undefined)[] {
    return ids.map((id) => this.get(id));
  }

  forEach(visit: (lesson: Lesson) => void): void {
    for (const lesson of this.byKey.values()) visit(lesson);
  }

  revise(ids: readonly LessonId[], change: (revision: Revision) => void): void {
    const revision = new Revision(this, new Map(ids.map((id) => [lessonKey(id), this.get(id)])));
    change(revision);
    for (const each of revision.changes) this.set(each, each.after);
    this.scores = revision.scoresAfter(this.scores);
  }

  rewrite(remodel: (models: Models) => Models, edit: (lesson: Lesson, models: Models) => Lesson): void {
    this.models = remodel(this.models);
    for (const lesson of this.all) this.set(lesson, edit(lesson, this.models));
  }

  private set(id: LessonId, lesson: Lesson | null): void {
    const before = this.get(id);
    if (before) addToTotals(this.ledger, before, -1);
    if (!lesson) {
      this.byKey.delete(lessonKey(id));
      return;
    }
    addToTotals(this.ledger, lesson, 1);
    this.byKey.set(lessonKey(id), lesson);
  }
}
