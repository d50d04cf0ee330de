// A database that is read from its file as needed, and that gathers what is done to it as a change to append.
import type { KeptScores } from "../../engine/calibration/kept-scores";
import { type Said, topicKey } from "../../engine/data/said-times";
import type { Word } from "../../engine/data/user-data";
import { labelOf } from "../../engine/decision/verdict";
import { fittedRating } from "../../engine/junk/calibration";
import type { Knowledge } from "../../engine/junk/knowledge";
import { correctionsAmong } from "../../engine/kinds/corrections";
import type { Lesson } from "../../engine/lessons/lesson";
import { entryKey, type ListEntry, wasLearned } from "../../engine/senders/list-entry";
import { bookEntriesOf } from "../../engine/senders/record";
import type { BookEntry } from "../../engine/senders/sender-book";
import { type Change, patchBetween, type RowEdit, type Signed, type Tally } from "./change";
import { DatabaseRecords } from "./records";
import { Rows, StoredRows } from "./rows";
import { StoredLessons } from "./stored-lessons";
import {
  correctionKey,
  learnedKey,
  markKey,
  type OpenFile,
  type StoredSummary,
  type Summary,
} from "./summary";

type Edits = Pick<Change, "keys" | "lists" | "said" | "words">;

export class StoredRecords extends DatabaseRecords {
  readonly lessons: StoredLessons;
  readonly words: DatabaseRecords["words"];
  private readonly edits: Edits;
  private calibration: Tally["calibration"];

  constructor(file: OpenFile, stored: StoredSummary, shared: readonly Summary[]) {
    const { tally } = file.changes.at(-1) ?? stored;
    const edits: Edits = { keys: [], lists: [], said: [], words: [] };
    const { listEntries } = tally;
    super({ ...file, buckets: stored.sorting.buckets, ...rowsIn(file, stored, edits), listEntries }, shared);
    const words = {
      size: tally.words,
      async add(more: readonly Word[]) {
        for (const word of more) edits.words.push(word);
        words.size += more.length;
      },
    };
    this.words = words;
    this.lessons = new StoredLessons(file, stored);
    this.edits = edits;
    this.calibration = tally.calibration;
  }

  /** Fitting the line takes much of a lesson's time, so the stored one serves until something is learned. */
  override ratesWith(own: Knowledge): { knowledge: Knowledge; ready: boolean } {
    const isAsStored = this.lessons.isAsRead && this.shared.length === 0;
    return super.ratesWith(isAsStored ? { ...own, calibration: this.calibration } : own);
  }

  /** What has been done since the last call. Null if nothing. */
  takeChange(): Change | null {
    const { edits, sources } = this;
    const { models, ledger } = this.lessons;
    const revised = this.lessons.takeUnsaved();
    const lessons = revised?.lessons ?? [];
    const [before, after] = revised ? [revised.scoresBefore, this.lessons.scores] : [[], []];
    const scores = patchBetween(before, after);
    if (!scores && [lessons, ...Object.values(edits)].every(({ length }) => length === 0)) return null;
    if (revised) this.calibration = fittedRating({ own: models.junk, sources, scores: after });
    return {
      lessons,
      book: lessons.flatMap(([lesson, sign]) =>
        bookEntriesOf(lesson).map((entry): Signed<BookEntry> => [entry, sign]),
      ),
      keys: [
        ...lessons.flatMap(([lesson, sign]) => keyEdits(keysOfLesson(lesson), sign > 0)),
        ...edits.keys.splice(0),
      ],
      lists: edits.lists.splice(0),
      said: edits.said.splice(0),
      words: edits.words.splice(0),
      scores,
      bucketScores: patchBetween(bucketScoresAmong(before), bucketScoresAmong(after)),
      tally: {
        ledger,
        cells: { junk: models.junk.cells, buckets: models.buckets.cells },
        listEntries: this.lists.size,
        words: this.words.size,
        calibration: this.calibration,
      },
    };
  }
}

/** Their edits are noted in `edits`. */
export function rowsIn(
  { reader, changes }: OpenFile,
  { rows }: StoredSummary,
  edits?: Edits,
): { lists: Rows<ListEntry>; said: Rows<Said> } {
  const noteIn =
    <Row>(noted: RowEdit<Row>[] | undefined, keysOf: (row: Row) => string[]) =>
    (edit: RowEdit<Row>, before: Row | undefined): void => {
      noted?.push(edit);
      if (before) edits?.keys.push(...keyEdits(keysOf(before), false));
      if (edit[1]) edits?.keys.push(...keyEdits(keysOf(edit[1]), true));
    };
  return {
    lists: new Rows(
      changes.flatMap(({ lists }) => lists),
      new StoredRows<ListEntry>(reader, rows.lists, entryKey),
      noteIn(edits?.lists, keysOfEntry),
    ),
    said: new Rows(
      changes.flatMap(({ said }) => said),
      new StoredRows<Said>(reader, rows.said, topicKey),
      noteIn(edits?.said, keysOfSaid),
    ),
  };
}

export function bucketScoresAmong(scores: KeptScores): KeptScores {
  return scores.filter(({ model }) => model === "buckets");
}

export function keysOfLesson({ model, origin, category, identity }: Lesson): string[] {
  return model === "junk" && origin === "user" ? [markKey(labelOf(category), identity)] : [];
}

export function keysOfEntry(entry: ListEntry): string[] {
  return wasLearned(entry) ? [entryKey(entry), learnedKey(entry.pattern)] : [entryKey(entry)];
}

export function keysOfSaid(said: Said): string[] {
  return correctionsAmong([said]).map(correctionKey);
}

function keyEdits(keys: readonly string[], isThere: boolean): Change["keys"] {
  return keys.map((key) => [key, isThere]);
}
