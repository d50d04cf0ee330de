// The file's last block: all that a verdict needs, and where the rest lies.

import type { Bucket } from "../../engine/buckets/bucket";
import type { KeptScores } from "../../engine/calibration/kept-scores";
import { readSettings } from "../../engine/data/settings";
import type { NamedSource, Places, UserData } from "../../engine/data/user-data";
import type { Label } from "../../engine/decision/verdict";
import type { Calibration } from "../../engine/junk/knowledge";
import type { Correction } from "../../engine/kinds/corrections";
import { Model } from "../../engine/model/model";
import { SenderBook } from "../../engine/senders/sender-book";
import { HASH_VERSION, TOKENISER_VERSION } from "../../engine/tokens/token-hash";
import type { BlockReader, Span } from "./block-file";
import { newerError } from "./errors";
import { hasKey, Table } from "./hash-table";
import { type ModelOutline, StoredModel } from "./stored-model";

export interface SummaryFields extends Pick<UserData, "settings" | "rules"> {
  places: Places;
  taught: Record<Label, number>;
  /** Fitted to the kept scores when the file was written. */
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

export interface StoredSummary extends SummaryFields {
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
  /** Null without buckets. Versions 1 and 2 lack it. */
  sorting?: { buckets: Sorting["buckets"]; model: ModelOutline; scores: Span } | null;
  /** Only writers read these two. */
  records: Span;
  lessonTokens: Span;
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

export function summaryIn(reader: BlockReader): Summary & Pick<StoredSummary, "records" | "lessonTokens"> {
  const stored: StoredSummary = JSON.parse(reader.lastBlock().toString());
  if (stored.tokeniserVersion > TOKENISER_VERSION || stored.hashVersion > HASH_VERSION)
    throw newerError(reader.path);
  const keys = new Table(reader, stored.keys);
  const pages = stored.senders && new Table(reader, stored.senders);
  const jsonIn = (span: Span) => JSON.parse(reader.block(span).toString());
  const isOld = stored.calibration?.mayMove === undefined;
  const oldRecords: Pick<UserData, "scores" | "buckets"> | undefined =
    isOld || stored.sorting === undefined ? jsonIn(stored.records) : undefined;
  return {
    ...stored,
    ...(isOld && { calibration: null, scores: oldRecords?.scores }),
    sorting: () => {
      if (!stored.sorting)
        return oldRecords?.buckets.length ? null : { buckets: [], model: new Model(), scores: [] };
      const { buckets, model, scores } = stored.sorting;
      return { buckets, model: new StoredModel(reader, model), scores: jsonIn(scores) };
    },
    senders: new SenderBook((page) => pages && new TextDecoder().decode(pages.slot(page))),
    settings: readSettings(stored.settings),
    junk: new StoredModel(reader, stored.junk),
    sources: stored.sources.map(({ model, bucketModel, ...about }) => ({
      ...about,
      model: new StoredModel(reader, model),
      ...(bucketModel && { bucketModel: new StoredModel(reader, bucketModel) }),
    })),
    hasKey: (key) => hasKey(keys, key),
  };
}
