import type { KeptScores } from "../../engine/calibration/kept-scores";
import { type Lesson, type LessonId, lessonKey, type ModelName } from "../../engine/lessons/lesson";
import { addToTotals, type LessonStore, noTotals, taughtCount } from "../../engine/lessons/lesson-store";
import { bookFrom, MODEL_NAMES, type Models, modelsFrom } from "../../engine/lessons/models";
import { type LessonChange, Revision } from "../../engine/lessons/revision";
import type { Tokens } from "../../engine/model/model";
import type { SenderBook } from "../../engine/senders/sender-book";
import { Mutex } from "../../pipeline/common/mutex";
import type { Database, LessonRow } from "../database";
import type { Ledger } from "../meta";
import { loadModels, loadSenders, writePages, writeSenders } from "./pages";

type Writes = () => Promise<unknown>;

/** Beyond these, replaying at every start-up costs more than saving the pages once. */
const MAX_UNSAVED_LESSONS = 25;
const MAX_SIGHTINGS = 500;
/** For more than this, reading all keys once is cheaper than asking for lessons that are not there. */
const FEW_LOOK_UPS = 100;
const ROWS_AT_A_TIME = 500;

/** The lessons on disk, and the models and the record of senders that are their sum. */
export class Lessons implements LessonStore {
  private readonly mutex = new Mutex();
  /** With `keysRead`, at least the keys of all lessons. A key too many costs only a look-up. */
  private readonly keys = new Set<string>();
  private keysRead = false;

  private constructor(
    private readonly database: Database,
    public models: Models,
    public senders: SenderBook,
    public ledger: Ledger,
    public scores: KeptScores,
    private savedSequence: number,
  ) {}

  static async open(database: Database): Promise<Lessons> {
    const [{ models, savedSequence }, senders, ledger, scores = []] = await Promise.all([
      loadModels(database),
      loadSenders(database),
      database.getMeta("ledger"),
      database.getMeta("scores"),
    ]);
    return new Lessons(database, models, senders, ledger ?? emptyTotals(0), scores, savedSequence);
  }

  get count(): number {
    return taughtCount(this.ledger);
  }

  taught(model: ModelName, category: number): number {
    return this.ledger.taught[model][category] ?? 0;
  }

  async find(ids: readonly LessonId[]): Promise<(Lesson | undefined)[]> {
    const keys = ids.map(lessonKey);
    const candidates = keys.length > FEW_LOOK_UPS ? await this.possiblyStored(keys) : keys;
    const rows = await this.database.lessons.bulkGet(candidates);
    const found = new Map(candidates.map((key, index) => [key, rows[index]]));
    return keys.map((key) => found.get(key));
  }

  ofModel(model: ModelName): Promise<Lesson[]> {
    const prefix = lessonKey({ model, identity: "" });
    return this.mutex.run(() => this.database.lessons.where(":id").startsWith(prefix).toArray());
  }

  /** Goes through all lessons without holding them all. */
  async forEach(visit: (lesson: Lesson) => void): Promise<void> {
    await this.inPortions(async (rows) => {
      for (const { sequence: _, ...lesson } of rows) visit(lesson);
    });
  }

  whileUnchanged<Result>(task: () => Promise<Result>): Promise<Result> {
    return this.mutex.run(task);
  }

  revise(
    ids: readonly LessonId[],
    change: (revision: Revision) => void,
    alsoWrite?: (changes: LessonChange[]) => Promise<unknown>,
  ): Promise<void> {
    return this.mutex.run(async () => {
      const rows = await this.find(ids);
      const revision = new Revision(this, new Map(ids.map((id, index) => [lessonKey(id), rows[index]])));
      try {
        change(revision);
        const { changes } = revision;
        const scores = revision.scoresAfter(this.scores);
        if (changes.length === 0 && scores === this.scores && !alsoWrite) return;
        const ledger = structuredClone(this.ledger);
        await this.database.atomically(async () => {
          await this.writeChanges(changes, ledger);
          await writeSenders(this.database, this.senders);
          if (scores !== this.scores) await this.database.putMeta("scores", scores);
          await alsoWrite?.(changes);
        });
        this.senders.noteSaved();
        this.ledger = ledger;
        this.scores = scores;
      } catch (error) {
        revision.rollBack();
        throw error;
      }
    });
  }

  noteSightings(sightings: readonly { day: number; tokens: Tokens }[]): Promise<unknown> {
    return this.database.sightings.bulkAdd(sightings);
  }

  /** Saves the pages if start-up has much to replay. */
  async saveIfDue(): Promise<void> {
    const { retractions, sightings } = this.database;
    const unsaved = this.ledger.lastSequence - this.savedSequence + (await retractions.count());
    if (unsaved > MAX_UNSAVED_LESSONS || (await sightings.count()) > MAX_SIGHTINGS) await this.save();
  }

  save(): Promise<void> {
    return this.mutex.run(async () => {
      await this.database.atomically(async () => {
        await this.takeInSightings();
        await writePages(this.database, this.models, this.ledger.lastSequence);
      });
      this.savedSequence = this.ledger.lastSequence;
    });
  }

  /**
   * Passes every lesson through `edit`, where null drops it. `remodel` gives the models that the
   * edited lessons add up to.
   */
  rewrite(
    remodel: (models: Models) => Models,
    edit: (lesson: Lesson, models: Models) => Lesson | null,
    alsoWrite?: Writes,
    editScores = (scores: KeptScores): KeptScores => scores,
  ): Promise<void> {
    return this.mutex.run(async () => {
      await this.database.atomically(() => this.takeInSightings());
      const models = remodel(this.models);
      const ledger = emptyTotals(this.ledger.lastSequence);
      const scores = editScores(this.scores);
      await this.switchTo(models, ledger, async () => {
        await this.inPortions(async (rows) => {
          const edited = rows.map((row) => edit(row, models));
          const gone = rows.filter((_, index) => !edited[index]);
          const changed = rows.flatMap((row, index) => {
            const lesson = edited[index];
            if (lesson) addToTotals(ledger, lesson, 1);
            return lesson && lesson !== row ? [{ ...row, ...lesson }] : [];
          });
          await this.database.lessons.bulkDelete(gone.map(lessonKey));
          await this.putRows(changed);
        });
        if (scores !== this.scores) await this.database.putMeta("scores", scores);
        await alsoWrite?.();
      });
      this.scores = scores;
    });
  }

  /** `prepare` runs while no lesson can change, and gives the new lessons and what to write with them. */
  replaceAll(
    prepare: () => Promise<{ lessons: Lesson[]; scores: KeptScores; alsoWrite: Writes }>,
  ): Promise<void> {
    return this.mutex.run(async () => {
      const { lessons, scores, alsoWrite } = await prepare();
      const ledger = emptyTotals(0);
      const rows = lessons.map((lesson) => numbered(lesson, ledger));
      const senders = bookFrom(lessons);
      await this.switchTo(modelsFrom(lessons), ledger, async () => {
        await this.database.senders.clear();
        await writeSenders(this.database, senders);
        await this.database.lessons.clear();
        await this.putRows(rows);
        await this.database.putMeta("scores", scores);
        await alsoWrite();
      });
      senders.noteSaved();
      this.senders = senders;
      this.keys.clear();
      for (const row of rows) this.keys.add(lessonKey(row));
      this.scores = scores;
    });
  }

  private async switchTo(models: Models, ledger: Ledger, writes: Writes): Promise<void> {
    await this.database.atomically(async () => {
      await writes();
      await this.database.putMeta("ledger", ledger);
      await writePages(this.database, models, ledger.lastSequence);
    });
    this.models = models;
    this.ledger = ledger;
    this.savedSequence = ledger.lastSequence;
  }

  private async writeChanges(changes: readonly LessonChange<LessonRow>[], ledger: Ledger): Promise<void> {
    const retracted: Lesson[] = [];
    const rows: LessonRow[] = [];
    for (const { before, after } of changes) {
      if (before) addToTotals(ledger, before, -1);
      if (before?.sequence !== undefined && before.sequence <= this.savedSequence) retracted.push(before);
      if (after) rows.push(numbered(after, ledger));
    }
    await Promise.all([
      this.database.lessons.bulkDelete(changes.filter(({ after }) => !after).map(lessonKey)),
      this.putRows(rows),
      this.database.retractions.bulkAdd(retracted),
      this.database.putMeta("ledger", ledger),
    ]);
  }

  private async possiblyStored(wanted: readonly string[]): Promise<string[]> {
    if (!this.keysRead)
      for (const key of await this.database.lessons.toCollection().primaryKeys()) this.keys.add(key);
    this.keysRead = true;
    return wanted.filter((key) => this.keys.has(key));
  }

  private putRows(rows: readonly LessonRow[]): Promise<unknown> {
    const keys = rows.map(lessonKey);
    for (const key of keys) this.keys.add(key);
    return this.database.lessons.bulkPut(rows, keys);
  }

  private async takeInSightings(): Promise<void> {
    await this.database.sightings.each(({ tokens, day }) => {
      for (const name of MODEL_NAMES) if (this.models[name].cells > 0) this.models[name].touch(tokens, day);
    });
    await this.database.sightings.clear();
  }

  private async inPortions(visit: (rows: LessonRow[]) => Promise<void>): Promise<void> {
    for (let after = ""; ; ) {
      const rows = await this.database.lessons.where(":id").above(after).limit(ROWS_AT_A_TIME).toArray();
      const last = rows.at(-1);
      if (!last) return;
      after = lessonKey(last);
      await visit(rows);
    }
  }
}

function emptyTotals(lastSequence: number): Ledger {
  return { ...noTotals(), lastSequence };
}

/** Enters a new lesson in the ledger and gives its row. */
function numbered(lesson: Lesson, ledger: Ledger): LessonRow {
  addToTotals(ledger, lesson, 1);
  return lesson.weight > 0 ? { ...lesson, sequence: ++ledger.lastSequence } : lesson;
}
