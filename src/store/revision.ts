import type { Lesson, ModelName } from "../engine/lesson";
import type { LessonRow } from "./database";
import { learn, type Models, unlearn } from "./model-pages";

export type LessonId = Pick<Lesson, "model" | "identity">;

export function lessonKey({ model, identity }: LessonId): string {
  return `${model} ${identity}`;
}

export interface LessonChange extends LessonId {
  before: LessonRow | null;
  after: Lesson | null;
}

const NO_TOKENS = new Float64Array(0);

/** Changes to some lessons. They reach the models in memory at once, so each can weigh the next. */
export class Revision {
  private readonly changed = new Map<string, LessonChange>();

  constructor(
    private readonly models: Models,
    private readonly stored: ReadonlyMap<string, LessonRow | undefined>,
  ) {}

  get changes(): LessonChange[] {
    return [...this.changed.values()];
  }

  get(model: ModelName, identity: string): Lesson | null {
    const key = lessonKey({ model, identity });
    if (!this.stored.has(key)) throw new Error(`The lesson ${key} was not loaded for this revision.`);
    const change = this.changed.get(key);
    return change ? change.after : (this.stored.get(key) ?? null);
  }

  /** Takes the place of any earlier lesson about the same message. */
  put(lesson: Lesson): void {
    const { model, identity, category, weight, origin, time } = lesson;
    const tokens = weight > 0 ? lesson.tokens : NO_TOKENS;
    this.replace(model, identity, { model, identity, category, weight, tokens, origin, time });
  }

  remove(model: ModelName, identity: string): void {
    if (this.get(model, identity)) this.replace(model, identity, null);
  }

  rollBack(): void {
    for (const { before, after } of this.changed.values()) {
      if (after) unlearn(this.models, after);
      if (before) learn(this.models, before);
    }
  }

  private replace(model: ModelName, identity: string, after: Lesson | null): void {
    const key = lessonKey({ model, identity });
    const current = this.get(model, identity);
    if (current) unlearn(this.models, current);
    if (after) learn(this.models, after);
    this.changed.set(key, { model, identity, before: this.stored.get(key) ?? null, after });
  }
}
