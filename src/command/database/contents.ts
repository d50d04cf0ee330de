import { idAfter } from "../../engine/buckets/bucket";
import { listsOfOldRelease } from "../../engine/data/merge-lists";
import { SaidTimes, topicKey } from "../../engine/data/said-times";
import { DEFAULT_SETTINGS } from "../../engine/data/settings";
import type { Places, UserData } from "../../engine/data/user-data";
import { fittedRating } from "../../engine/junk/calibration";
import { type Lesson, lessonKey } from "../../engine/lessons/lesson";
import { addToTotals, noTotals, taughtByLabel } from "../../engine/lessons/lesson-store";
import { bookFrom, type Models, modelsFrom } from "../../engine/lessons/models";
import { entryKey } from "../../engine/senders/list-entry";
import { BOOK_PAGES, type SenderBook } from "../../engine/senders/sender-book";
import { HASH_VERSION, TOKENISER_VERSION } from "../../engine/tokens/token-hash";
import { ByteReader } from "../../formats/encodings/binary";
import type { Bytes } from "../../formats/encodings/bytes";
import { emptyData } from "../../formats/imported-data";
import { BlockReader, BlockWriter, jsonBytes, type WriteAt } from "./block-file";
import { bytesOfTokens, type Tally } from "./change";
import { writeKeys, writeTable } from "./hash-table";
import { writeRows } from "./rows";
import { StoredLessons } from "./stored-lessons";
import { writeModel } from "./stored-model";
import { bucketScoresAmong, keysOfEntry, keysOfLesson, keysOfSaid, rowsIn } from "./stored-records";
import { type OldSummary, type OpenFile, type StoredSummary, type Summary, summaryIn } from "./summary";

type Learned = Pick<Contents, "models"> & { data: Omit<UserData, "sources" | "settings" | "rules"> };

interface OldRecords extends Pick<UserData, "lists" | "words" | "buckets" | "scores" | "lessonsTokeniser"> {
  /** Each with the number of its tokens, which lie in a block of their own. */
  lessons: (Omit<Lesson, "tokens"> & { tokens: number })[];
}

/** All of a database. What only the add-on uses is kept too, so that a backup comes back whole. */
export interface Contents {
  data: UserData;
  places: Places;
  /** The sums of the lessons. */
  models: Models;
  senders: SenderBook;
}

export function contentsOf(data: UserData, places: Places = { accounts: [], folders: [] }): Contents {
  return { data, places, models: modelsFrom(data.lessons), senders: bookFrom(data.lessons) };
}

export function emptyContents(): Contents {
  return contentsOf(emptyData(DEFAULT_SETTINGS));
}

/** Null if there is no database yet. `asNeeded` takes less memory, and checks only the blocks that it reads. */
export function readContents(path: string, extent: "whole" | "asNeeded" = "whole"): Contents | null {
  const reader = BlockReader.open(path, extent);
  if (!reader) return null;
  const file = summaryIn(reader);
  const { stored, settings, rules, places, senders } = file;
  const { data, models } = stored.tally ? learnedIn(file, stored) : oldLearnedIn(file, stored);
  const sources = file.sources.map((source) => ({
    ...source,
    model: source.model.copy(),
    ...(source.bucketModel && { bucketModel: source.bucketModel.copy() }),
  }));
  return { data: { ...data, sources, settings, rules }, places, models, senders };
}

function learnedIn(file: OpenFile, stored: StoredSummary): Learned {
  const records = file.reader.json<Pick<UserData, "words" | "nextBucketId" | "lessonsTokeniser">>(
    stored.records,
  );
  const words = [...records.words, ...file.changes.flatMap((change) => change.words)];
  const { all: lessons, scores } = new StoredLessons(file, stored);
  const { lists, said } = rowsIn(file, stored);
  return {
    data: {
      ...records,
      words: [...new Map(words.map((word) => [word.token, word])).values()],
      lessons,
      scores,
      lists: lists.all,
      said: new SaidTimes(said.all).all,
      buckets: stored.sorting.buckets,
    },
    models: { junk: file.junk.copy(), buckets: file.bucketModel.copy() },
  };
}

function oldLearnedIn({ reader, junk }: OpenFile, stored: OldSummary): Learned {
  const records = reader.json<OldRecords>(stored.records);
  const tokens = new ByteReader(reader.block(stored.lessonTokens) as Bytes);
  const lessons = records.lessons.map((row): Lesson => ({ ...row, tokens: tokens.tokens(row.tokens) }));
  const { buckets } = modelsFrom(lessons.filter(({ model }) => model === "buckets"));
  return {
    data: {
      ...records,
      ...listsOfOldRelease(records.lists),
      nextBucketId: idAfter(records.buckets),
      lessons,
    },
    models: { junk: junk.copy(), buckets },
  };
}

export function writeContents(contents: Contents, write: WriteAt): void {
  const { data, models, places, senders } = contents;
  const { settings, rules, lessons, lists, said, words, buckets, nextBucketId, scores, lessonsTokeniser } =
    data;
  const writer = new BlockWriter(write);
  const lessonRows = lessons.map(({ tokens, ...row }) =>
    tokens.length > 0 ? { ...row, tokens: writer.add(bytesOfTokens(tokens)) } : row,
  );
  const summary: StoredSummary = {
    tokeniserVersion: TOKENISER_VERSION,
    hashVersion: HASH_VERSION,
    settings,
    rules,
    places,
    tally: tallyOf(contents),
    rows: {
      lessons: writeRows(writer, lessonRows, lessonKey),
      lists: writeRows(writer, lists, entryKey),
      said: writeRows(writer, said, topicKey),
    },
    scores: writer.add(jsonBytes(scores)),
    records: writer.add(jsonBytes({ words, nextBucketId, lessonsTokeniser })),
    keys: writeKeys(writer, keysOf(data)),
    senders: writeTable(writer, BOOK_PAGES, (page) => Buffer.from(senders.pageText(page))),
    junk: writeModel(writer, models.junk),
    sorting: {
      buckets,
      model: writeModel(writer, models.buckets),
      scores: writer.add(jsonBytes(bucketScoresAmong(scores))),
    },
    sources: data.sources.map(({ model, bucketModel, ...about }) => ({
      ...about,
      model: writeModel(writer, model),
      bucketModel: bucketModel && writeModel(writer, bucketModel),
    })),
  };
  writer.finish(jsonBytes(summary));
}

/** For a database that is in no file. */
export function summaryOf(contents: Contents): Summary {
  const { data, models, places, senders } = contents;
  const { settings, rules, sources } = data;
  const { ledger, calibration } = tallyOf(contents);
  const keys = new Set(keysOf(data));
  return {
    ...{ settings, rules, places, sources, senders, calibration },
    taught: taughtByLabel(ledger),
    junk: models.junk,
    sorting: () => ({ buckets: data.buckets, model: models.buckets, scores: data.scores }),
    hasKey: (key) => keys.has(key),
  };
}

function tallyOf({ data: { lessons, lists, words, sources, scores }, models }: Contents): Tally {
  const ledger = noTotals();
  for (const lesson of lessons) addToTotals(ledger, lesson, 1);
  return {
    ledger,
    cells: { junk: models.junk.cells, buckets: models.buckets.cells },
    listEntries: lists.length,
    words: words.length,
    calibration: fittedRating({ own: models.junk, sources, scores }),
  };
}

function keysOf({ lessons, lists, said }: UserData): string[] {
  return [...lists.flatMap(keysOfEntry), ...lessons.flatMap(keysOfLesson), ...said.flatMap(keysOfSaid)];
}
