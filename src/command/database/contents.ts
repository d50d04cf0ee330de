import { idAfter } from "../../engine/buckets/bucket";
import { listsOfOldRelease } from "../../engine/data/merge-lists";
import { DEFAULT_SETTINGS } from "../../engine/data/settings";
import type { Places, UserData } from "../../engine/data/user-data";
import { CATEGORY, type Label } from "../../engine/decision/verdict";
import { fittedRating } from "../../engine/junk/calibration";
import { correctionsAmong } from "../../engine/kinds/corrections";
import type { Lesson } from "../../engine/lessons/lesson";
import { bookFrom, type Models, modelsFrom } from "../../engine/lessons/models";
import { entryKey, wasLearned } from "../../engine/senders/list-entry";
import { BOOK_PAGES, type SenderBook } from "../../engine/senders/sender-book";
import { HASH_VERSION, TOKENISER_VERSION } from "../../engine/tokens/token-hash";
import { ByteReader, tokenBytes } from "../../formats/encodings/binary";
import { type Bytes, joinBytes } from "../../formats/encodings/bytes";
import { emptyData } from "../../formats/imported-data";
import { BlockReader, BlockWriter } from "./block-file";
import { writeKeys, writeTable } from "./hash-table";
import { loadedModel, writeModel } from "./stored-model";
import {
  correctionKey,
  learnedKey,
  markKey,
  type StoredSummary,
  type Summary,
  type SummaryFields,
  summaryIn,
} from "./summary";

interface StoredRecords
  extends Pick<UserData, "lists" | "words" | "buckets" | "scores" | "lessonsTokeniser">,
    // Versions 1 and 2 have neither of these.
    Partial<Pick<UserData, "said" | "nextBucketId">> {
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

/** Checks every byte. Null if there is no database yet. */
export function readContents(path: string): Contents | null {
  const reader = BlockReader.open(path, "whole");
  if (!reader) return null;
  const summary = summaryIn(reader);
  const { settings, rules, places } = summary;
  const records: StoredRecords = JSON.parse(reader.block(summary.records).toString());
  const tokens = new ByteReader(reader.block(summary.lessonTokens) as Bytes);
  const lessons = records.lessons.map((row): Lesson => ({ ...row, tokens: tokens.tokens(row.tokens) }));
  const sources = summary.sources.map((source) => ({
    ...source,
    model: loadedModel(source.model),
    ...(source.bucketModel && { bucketModel: loadedModel(source.bucketModel) }),
  }));
  const { lists, said = [] } = records.said ? records : listsOfOldRelease(records.lists);
  const { nextBucketId = idAfter(records.buckets) } = records;
  const { buckets } = modelsFrom(lessons.filter(({ model }) => model === "buckets"));
  const models = { junk: loadedModel(summary.junk), buckets };
  return {
    data: { ...records, lists, said, nextBucketId, lessons, sources, settings, rules },
    places,
    models,
    senders: summary.senders,
  };
}

export function packContents(contents: Contents): Buffer {
  const { lessons, lists, said, words, buckets, nextBucketId, sources, scores, lessonsTokeniser } =
    contents.data;
  const rows = lessons.map((lesson) => ({ ...lesson, tokens: lesson.tokens.length }));
  const records: StoredRecords = {
    lessons: rows,
    lists,
    said,
    words,
    buckets,
    nextBucketId,
    scores,
    lessonsTokeniser,
  };
  const writer = new BlockWriter();
  const summary: StoredSummary = {
    tokeniserVersion: TOKENISER_VERSION,
    hashVersion: HASH_VERSION,
    ...particularsOf(contents),
    records: writer.add(Buffer.from(JSON.stringify(records))),
    lessonTokens: writer.add(joinBytes(lessons.map(({ tokens }) => tokenBytes(tokens)))),
    keys: writeKeys(writer, keysOf(contents.data)),
    senders: writeTable(
      writer,
      Array.from({ length: BOOK_PAGES }, (_, page) => Buffer.from(contents.senders.pageText(page))),
    ),
    junk: writeModel(writer, contents.models.junk),
    sorting:
      buckets.length === 0
        ? null
        : {
            buckets: buckets.map(({ id, name, kind }) => ({ id, name, kind })),
            model: writeModel(writer, contents.models.buckets),
            scores: writer.add(
              Buffer.from(JSON.stringify(scores.filter(({ model }) => model === "buckets"))),
            ),
          },
    sources: sources.map(({ model, bucketModel, ...about }) => ({
      ...about,
      model: writeModel(writer, model),
      bucketModel: bucketModel && writeModel(writer, bucketModel),
    })),
  };
  return writer.finish(Buffer.from(JSON.stringify(summary)));
}

/** For a database that is in no file. */
export function summaryOf(contents: Contents): Summary {
  const { data, models } = contents;
  const keys = new Set(keysOf(data));
  return {
    ...particularsOf(contents),
    junk: models.junk,
    sources: data.sources,
    senders: contents.senders,
    sorting: () => ({ buckets: data.buckets, model: models.buckets, scores: data.scores }),
    hasKey: (key) => keys.has(key),
  };
}

export function junkLessons({ lessons }: UserData, label: Label): Lesson[] {
  return lessons.filter(({ model, category }) => model === "junk" && category === CATEGORY[label]);
}

function taughtIn(data: UserData): Record<Label, number> {
  return { junk: junkLessons(data, "junk").length, good: junkLessons(data, "good").length };
}

function particularsOf({ data, places, models }: Contents): SummaryFields {
  const { settings, rules, sources, scores } = data;
  const calibration = fittedRating({ own: models.junk, sources, scores });
  return { settings, rules, places, taught: taughtIn(data), calibration };
}

function keysOf(data: UserData): string[] {
  const marks = (["junk", "good"] as const).flatMap((label) =>
    junkLessons(data, label).flatMap(({ origin, identity }) =>
      origin === "user" ? markKey(label, identity) : [],
    ),
  );
  const learned = data.lists.filter(wasLearned).map(({ pattern }) => learnedKey(pattern));
  return [
    ...data.lists.map(entryKey),
    ...learned,
    ...marks,
    ...correctionsAmong(data.said).map(correctionKey),
  ];
}
