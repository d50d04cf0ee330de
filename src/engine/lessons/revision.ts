import { type KeptScore, type KeptScores, updatedScores } from "../calibration/kept-scores";
import { withoutTags } from "../junk/raw-score";
import { bookEntriesOf } from "../senders/record";
import type { SenderBook } from "../senders/sender-book";
import { type Labelled, type Lesson, type LessonId, lessonKey, NO_TOKENS } from "./lesson";
import { learn, type Models, unlearn } from "./models";

export interface LessonChange<Stored extends Lesson = Lesson> extends LessonId {
  before: Stored | null;
  after: Lesson | null;
}

/** Changes to some lessons. They reach the models in memory at once, so each can weigh the next. */
export class Revision<Stored extends Lesson = Lesson> {
  private readonly changed = new Map<string, LessonChange<Stored>>();
  /** Changes that leave the message's kept score as it is. */
  private readonly scoreless = new Set<string>();
  private readonly measured: KeptScore[] = [];
  private readonly offered: KeptScore[] = [];

  /** `stored` has a key for each lesson that may be touched, also for those that do not exist yet. */
  constructor(
    private readonly sums: { models: Models; senders: SenderBook },
    private readonly stored: ReadonlyMap<string, Stored | undefined>,
  ) {}

  get changes(): LessonChange<Stored>[] {
    return [...this.changed.values()];
  }

  get(model: Lesson["model"], identity: string): Lesson | null {
    const key = lessonKey({ model, identity });
    if (!this.stored.has(key)) throw new Error(`The lesson ${key} was not loaded for this revision.`);
    const change = this.changed.get(key);
    return change ? change.after : (this.stored.get(key) ?? null);
  }

  /** Takes the place of any earlier lesson about the same message. */
  put(lesson: Lesson): void {
    const { model, identity, category, weight, origin, time, sender, sent } = lesson;
    const learned = weight > 0 ? lesson.tokens : NO_TOKENS;
    const tokens = model === "junk" ? withoutTags(learned) : learned;
    // A copy, since a name that was cut from a message keeps all of that message in memory.
    const people: Pick<Labelled, "sender" | "sent"> = JSON.parse(JSON.stringify({ sender, sent }));
    this.replace(model, identity, { model, identity, category, weight, tokens, origin, time, ...people });
  }

  remove(model: Lesson["model"], identity: string): void {
    if (this.get(model, identity)) this.replace(model, identity, null);
  }

  /** Removes a lesson to save room. Its label was not wrong, so its kept score stays. */
  forget(model: Lesson["model"], identity: string): void {
    this.remove(model, identity);
    this.scoreless.add(lessonKey({ model, identity }));
  }

  /** Tells the record of senders of a message, and neither the counts nor the fit. */
  note(labelled: Labelled): void {
    this.put({ ...labelled, weight: 0, tokens: NO_TOKENS });
    this.scoreless.add(lessonKey(labelled));
  }

  /** Keeps the score of a message that has none yet. The model must not hold the message's lesson. */
  offerScore(score: KeptScore): void {
    this.offered.push(score);
  }

  /** Keeps a score in the place of the message's earlier one. */
  replaceScore(score: KeptScore): void {
    this.measured.push(score);
  }

  /** The kept scores once this revision holds. Their labels follow the lessons. */
  scoresAfter(before: KeptScores): KeptScores {
    const relabelled = this.changes
      .filter((change) => change.model !== "sent" && !this.scoreless.has(lessonKey(change)))
      .map(({ model, identity, after }) => ({
        model,
        identity,
        category: after?.category ?? null,
        origin: after?.origin,
      }));
    return updatedScores(before, { measured: this.measured, offered: this.offered, relabelled });
  }

  rollBack(): void {
    for (const { before, after } of this.changed.values()) this.exchange(after, before);
  }

  private exchange(gone: Lesson | null, come: Lesson | null): void {
    const { models, senders } = this.sums;
    if (gone) {
      unlearn(models, gone);
      senders.count(bookEntriesOf(gone), -1);
    }
    if (come) {
      learn(models, come);
      senders.count(bookEntriesOf(come), 1);
    }
  }

  private replace(model: Lesson["model"], identity: string, after: Lesson | null): void {
    const key = lessonKey({ model, identity });
    this.exchange(this.get(model, identity), after);
    this.changed.set(key, { model, identity, before: this.stored.get(key) ?? null, after });
  }
}
