// What the calls about buckets, the database and its imports take and give.
import type { Bucket } from "../../engine/buckets/bucket";
import type { FileFormat } from "../../engine/data/user-data";
import type { Label } from "../../engine/decision/verdict";
import type { NamedToken } from "../../engine/tokens/token-kinds";

export interface BucketSummary extends Bucket {
  /** For each account that receives mail, where the bucket moves it. */
  folderByAccount: Record<string, string | null>;
  /** The accounts whose mail it takes into another mailbox, and about which the user has not been asked. */
  crossedAccountIds: string[];
  taught: number;
  /** Messages that Chaff filed here, and those of them that the user then put elsewhere or junked. */
  filed: number;
  corrected: number;
}

export interface BucketDraft {
  /** Null creates a bucket. */
  id: number | null;
  name: string;
  colour: string;
  tagged: boolean;
  /** Left out, it stays as it is. */
  quiet?: boolean;
  folderId: string | null;
  /** Left out, these two stay as they are. A null `accountIds` is every account. */
  elsewhere?: Bucket["elsewhere"];
  accountIds?: string[] | null;
}

export interface SourceSummary {
  id: string;
  name: string;
  role: "imported" | "shared";
  format: FileFormat;
  time: number;
  messages: Record<Label, number>;
  entries: number;
}

export interface DatabaseSummary {
  bytes: number;
  limitBytes: number;
  entries: number;
  lessons: number;
  sources: SourceSummary[];
  undo: { action: "import" | "reset"; time: number } | null;
  lastBackupTime: number | null;
}

export interface Contents {
  messages: Record<Label, number>;
  listEntries: number;
  rules: number;
  buckets: number;
}

/** What a category of the file is to become. `bucket` is a bucket of the same name. */
export type CategoryUse = Label | "bucket" | "skip";

export interface ImportPreview {
  format: FileFormat;
  holds: Contents;
  entries: { used: number; unused: number };
  /** The first rows of a dictionary that are no entries. */
  leftOut: { line: number; text: string }[];
  /** The database as it is, and as each way of importing would leave it. */
  now: Contents;
  afterMerge: Contents;
  afterReplace: Contents;
  alreadyMerged: boolean;
  canShare: boolean;
  /** For files with categories of their own. Those with a null `use` need the user's choice. */
  categories: { name: string; messages: number; use: CategoryUse | null }[];
  /** Accounts and folders that the file names and this profile lacks. */
  missing: string[];
}

export interface DictionaryRow extends NamedToken {
  junk: number;
  good: number;
  /** That a message with this token is junk, from 0 to 1. */
  probability: number;
}
