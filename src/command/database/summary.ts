// The file's last block: all that a verdict needs, and where the rest lies.

import type { Bucket } from "../../engine/buckets/bucket";
import type { KeptScores } from "../../engine/calibration/kept-scores";
import { readSettings } from "../../engine/data/settings";
import type { NamedSource, Places, UserData } from "../../engine/data/user-data";
import type { Label } from "../../engine/decision/verdict";
import type { Calibration } from "../../engine/junk/knowledge";
import type { Correction } from "../../engine/kinds/corrections";
import { taughtByLabel } from "../../engine/lessons/lesson-store";
import { Model } from "../../engine/model/model";
import type { SenderBook } from "../../engine/senders/sender-book";
import { HASH_VERSION, TOKENISER_VERSION } from "../../engine/tokens/token-hash";
import type { BlockReader, Span } from "./block-file";
import { type Change, changeIn, patched, type Tally } from "./change";
import { ChangedBook } from "./changed-book";
import { ChangedModel } from "./changed-model";
import { newerError } from "./errors";
import { hasKey, Table } from "./hash-table";
import type { RowsOutline } from "./rows";
import { type ModelOutline, StoredModel } from "./stored-model";

interface SummaryFields extends Pick<UserData, "settings" | "rules"> {
  places: Places;
  taught: Record<Label, number>;
  /** Fitted to the kept scores when they last changed. */
  calibration: Calibration | null;
}

export interface Sorting {
  buckets: Pick<Bucket, "id" | "name" | "kind">[];
  model: Model;
  scores: KeptScores;
}

export interface Summary extends SummaryFields, Pick<UserData, "sources"> {
  junk: Model;
  /** In place of a fit that versions 1 and 2 made, which the next writer replaces. */
  scores?: KeptScores;
  senders: SenderBook;
  /** Reads what sorts mail into buckets. Null where an earlier version left that to be worked out from the lessons. */
  sorting(): Sorting | null;
  /** There is a key for each list entry, each sender's correction, and each message that the user has marked. */
  hasKey(key: string): boolean;
}

interface StoredFields extends Pick<SummaryFields, "settings" | "rules" | "places"> {
  tokeniserVersion: number;
  hashVersion: number;
  junk: ModelOutline;
  sources: (Omit<NamedSource, "model" | "bucketModel"> & {
    model: ModelOutline;
    bucketModel?: ModelOutline;
  })[];
  keys: Span;
  /** A slot for each page of the record of senders. Version 1 has none. */
  senders?: Span;
  /** Only a writer that reads everything needs this. */
  records: Span;
}

export interface StoredSummary extends StoredFields {
  tally: Tally;
  sorting: { buckets: Bucket[]; model: ModelOutline; scores: Span };
  /** Only writers read these two. */
  rows: Record<"lessons" | "lists" | "said", RowsOutline>;
  scores: Span;
}

/** Versions 1 and 2. */
export interface OldSummary extends StoredFields, Pick<SummaryFields, "taught"> {
  tally?: undefined;
  lessonTokens: Span;
}

/** A file as it stands after all its appended changes. */
export interface OpenFile extends Summary {
  reader: BlockReader;
  stored: StoredSummary | OldSummary;
  changes: Change[];
  bucketModel: Model;
}

export function markKey(label: Label, identity: string): string {
  return `${label} ${identity}`;
}

export function correctionKey({ key, goesTo }: Correction): string {
  return `goes ${goesTo} ${key}`;
}

/** Marks an allow-list entry that Chaff added by itself. */
export function learnedKey(pattern: string): string {
  return `learned ${pattern}`;
}

export function summaryIn(reader: BlockReader): OpenFile {
  const stored = reader.json<OpenFile["stored"]>(reader.lastBlock);
  if (stored.tokeniserVersion > TOKENISER_VERSION || stored.hashVersion > HASH_VERSION)
    throw newerError(reader.path);
  const changes = reader.appended.map(changeIn);
  const keys = new Table(reader, stored.keys);
  const changedKeys = new Map(changes.flatMap((change) => change.keys));
  const pages = stored.senders && new Table(reader, stored.senders);
  return {
    reader,
    stored,
    changes,
    settings: readSettings(stored.settings),
    rules: stored.rules,
    places: stored.places,
    senders: new ChangedBook((page) => pages?.text(page), changes),
    sources: stored.sources.map(({ model, bucketModel, ...about }) => ({
      ...about,
      model: new StoredModel(reader, model),
      ...(bucketModel && { bucketModel: new StoredModel(reader, bucketModel) }),
    })),
    hasKey: (key) => changedKeys.get(key) ?? hasKey(keys, key),
    ...(stored.tally ? learningIn(reader, stored, changes) : oldLearningIn(reader, stored)),
  };
}

type Learning = Pick<OpenFile, "taught" | "calibration" | "scores" | "junk" | "bucketModel" | "sorting">;

function learningIn(reader: BlockReader, stored: StoredSummary, changes: readonly Change[]): Learning {
  const { ledger, calibration, cells } = (changes.at(-1) ?? stored).tally;
  const { buckets, model, scores } = stored.sorting;
  const lessons = changes.flatMap((change) => change.lessons);
  const changed = (name: "junk" | "buckets", outline: ModelOutline): Model =>
    new ChangedModel(
      new StoredModel(reader, outline),
      lessons.filter(([lesson]) => lesson.model === name),
      cells[name],
    );
  const bucketModel = changed("buckets", model);
  return {
    taught: taughtByLabel(ledger),
    calibration,
    junk: changed("junk", stored.junk),
    bucketModel,
    sorting: () => ({
      buckets,
      model: bucketModel,
      scores: changes.reduce(
        (kept, change) => patched(kept, change.bucketScores),
        reader.json<KeptScores>(scores),
      ),
    }),
  };
}

function oldLearningIn(reader: BlockReader, { taught, junk, records }: OldSummary): Learning {
  const { scores, buckets } = reader.json<Pick<UserData, "scores" | "buckets">>(records);
  const bucketModel = new Model();
  return {
    taught,
    calibration: null,
    scores,
    junk: new StoredModel(reader, junk),
    bucketModel,
    sorting: () => (buckets.length > 0 ? null : { buckets, model: bucketModel, scores: [] }),
  };
}
