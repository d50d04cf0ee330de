import type { KeptScores } from "../../engine/calibration/kept-scores";
import { type Lesson, type LessonId, lessonKey, NO_TOKENS } from "../../engine/lessons/lesson";
import { addToTotals, type LessonStore, type LessonTotals } from "../../engine/lessons/lesson-store";
import type { Models } from "../../engine/lessons/models";
import { Revision } from "../../engine/lessons/revision";
import type { Tokens } from "../../engine/model/model";
import type { SenderBook } from "../../engine/senders/sender-book";
import type { Span } from "./block-file";
import { patched, type RowEdit, type Signed, tokensIn } from "./change";
import { ChangedModel } from "./changed-model";
import { Rows, StoredRows } from "./rows";
import type { OpenFile, StoredSummary } from "./summary";

/** A stored row says where its tokens lie, if it has any. */
type LessonRow = Omit<Lesson, "tokens"> & { tokens?: Span | Tokens };

/** Lessons that are read from the file one by one. */
export class StoredLessons implements LessonStore {
  readonly models: Models;
  readonly senders: SenderBook;
  readonly ledger: LessonTotals;
  private isRevised = false;
  private readonly rows: Rows<LessonRow>;
  private keptScores?: KeptScores;
  private unsaved?: { lessons: Signed<Lesson>[]; scoresBefore: KeptScores };

  constructor(
    private readonly file: OpenFile,
    private readonly stored: StoredSummary,
  ) {
    const { reader, changes } = file;
    const { ledger } = (changes.at(-1) ?? stored).tally;
    this.models = { junk: file.junk, buckets: file.bucketModel };
    this.senders = file.senders;
    this.ledger = ledger;
    this.rows = new Rows<LessonRow>(
      changes.flatMap(({ lessons }) => lessons.map(editOf)),
      new StoredRows<LessonRow>(reader, stored.rows.lessons, lessonKey),
    );
  }

  get scores(): KeptScores {
    const { reader, changes } = this.file;
    this.keptScores ??= changes.reduce(
      (kept, change) => patched(kept, change.scores),
      reader.json<KeptScores>(this.stored.scores),
    );
    return this.keptScores;
  }

  /** Neither the junk model nor the scores have changed since the file was read, not even on trial. */
  get isAsRead(): boolean {
    const { junk } = this.models;
    return !this.isRevised && junk instanceof ChangedModel && !junk.hasLearned;
  }

  get all(): Lesson[] {
    return this.rows.all.map((row) => this.withTokens(row));
  }

  get(id: LessonId): Lesson | undefined {
    const row = this.rows.get(lessonKey(id));
    return row && this.withTokens(row);
  }

  find(ids: readonly LessonId[]): (Lesson | undefined)[] {
    return ids.map((id) => this.get(id));
  }

  forEach(visit: (lesson: Lesson) => void): void {
    for (const row of this.rows.all) visit(this.withTokens(row));
  }

  revise(ids: readonly LessonId[], change: (revision: Revision) => void): void {
    this.unsaved ??= { lessons: [], scoresBefore: this.scores };
    const revision = new Revision(this, new Map(ids.map((id) => [lessonKey(id), this.get(id)])));
    try {
      change(revision);
    } catch (error) {
      revision.rollBack();
      throw error;
    }
    for (const { before, after } of revision.changes) {
      if (before) this.note([before, -1]);
      if (after) this.note([after, 1]);
    }
    this.keptScores = revision.scoresAfter(this.scores);
    this.isRevised = true;
  }

  rewrite(): never {
    throw new Error("Only a database that is all in memory can be rewritten.");
  }

  /** What has been revised since the last call. */
  takeUnsaved(): StoredLessons["unsaved"] {
    const { unsaved } = this;
    this.unsaved = undefined;
    return unsaved;
  }

  private note(step: Signed<Lesson>): void {
    addToTotals(this.ledger, ...step);
    this.rows.set(...editOf(step));
    this.unsaved?.lessons.push(step);
  }

  private withTokens({ tokens = NO_TOKENS, ...row }: LessonRow): Lesson {
    return { ...row, tokens: Array.isArray(tokens) ? tokensIn(this.file.reader.borrow(...tokens)) : tokens };
  }
}

function editOf([lesson, sign]: Signed<Lesson>): RowEdit<LessonRow> {
  return [lessonKey(lesson), sign > 0 ? lesson : null];
}
