// The file's last block: all that a verdict needs, and where the rest lies.
import type { Line } from "../../engine/calibration/logistic-fit";
import { readSettings } from "../../engine/data/settings";
import type { NamedSource, Places, UserData } from "../../engine/data/user-data";
import type { Label } from "../../engine/decision/verdict";
import type { Model } from "../../engine/model/model";
import { HASH_VERSION, TOKENISER_VERSION } from "../../engine/tokens/token-hash";
import type { BlockReader, Span } from "./block-file";
import { newerError } from "./errors";
import { hasKey, Table } from "./hash-table";
import { type ModelOutline, StoredModel } from "./stored-model";

export interface SummaryFields extends Pick<UserData, "settings" | "rules"> {
  places: Places;
  taught: Record<Label, number>;
  /** Fitted to the kept scores when the file was written. */
  calibration: Line | null;
}

export interface Summary extends SummaryFields, Pick<UserData, "sources"> {
  junk: Model;
  /** There is a key for each list entry, and for each message that the user has marked. */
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
  /** Only writers read these two. */
  records: Span;
  lessonTokens: Span;
}

export function markKey(label: Label, identity: string): string {
  return `${label} ${identity}`;
}

export function summaryIn(reader: BlockReader): Summary & Pick<StoredSummary, "records" | "lessonTokens"> {
  const stored: StoredSummary = JSON.parse(reader.lastBlock().toString());
  if (stored.tokeniserVersion > TOKENISER_VERSION || stored.hashVersion > HASH_VERSION)
    throw newerError(reader.path);
  const keys = new Table(reader, stored.keys);
  return {
    ...stored,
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
