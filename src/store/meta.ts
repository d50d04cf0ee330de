import type { Bucket } from "../engine/buckets/bucket";
import type { KeptScores } from "../engine/calibration/kept-scores";
import type { Rule } from "../engine/decision/rules";
import type { ModelName } from "../engine/lessons/lesson";
import type { LessonTotals } from "../engine/lessons/lesson-store";
import type { CategoryTotals } from "../engine/model/model";
import type { Values } from "../pipeline/rows";

/** Written with every change to the lessons. */
export interface Ledger extends LessonTotals {
  lastSequence: number;
}

export interface SavedModels {
  /** Lessons up to this sequence number are in the pages. */
  sequence: number;
  models: Record<ModelName, { cells: number; bytes: number; totals: CategoryTotals[] }>;
}

/** The single values in the database, by key. */
export interface Meta extends Values {
  settings: unknown;
  rules: Rule[];
  buckets: Bucket[];
  nextBucketId: number;
  ledger: Ledger;
  scores: KeptScores;
  savedModels: SavedModels;
  wordCount: number;
  /** A backup of what the last import or reset replaced. */
  replaced: { action: "import" | "reset"; time: number; backup: Blob };
  previewedImport: { files: File[]; categories: Record<string, "junk" | "good" | "bucket" | "skip"> };
  /** A marker outside the database says that this one exists. */
  marked: true;
  lastBackupTime: number;
  /** For each account, when Thunderbird's own filter was last seen at work. */
  ownFilterSeen: Record<string, number>;
}
