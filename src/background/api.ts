// The one interface between pages and the background script. Types only.
import type { Bucket } from "../engine/buckets/bucket";
import type { BucketSelfTest } from "../engine/buckets/self-test";
import type { ErrorCode, Failure } from "../engine/chaff-error";
import type { AccountSettings, Actions, Settings } from "../engine/data/settings";
import type { FileFormat } from "../engine/data/user-data";
import type { Reason } from "../engine/decision/decide";
import type { Rule } from "../engine/decision/rules";
import type { Label, Verdict } from "../engine/decision/verdict";
import type { ListEntry, ListName } from "../engine/senders/list-entry";
import type { NamedToken } from "../engine/tokens/token-kinds";
import type { SelfTest } from "../engine/training/self-test";
import type { DayCounts, HistoryEntry, HistoryQuery } from "../store/history/history-entry";
import type { MaybeNotJunk } from "../store/mail-state/server-junk";
import type { MisfiledMessage } from "../store/meta";
import type { Account, Folder } from "../thunderbird/folders/folders";
import type { BarRequest, BarState, BarVerdict } from "./message-bar/bar-api";

export type {
  Account,
  AccountSettings,
  Actions,
  BarRequest,
  BarState,
  BarVerdict,
  Bucket,
  DayCounts,
  ErrorCode,
  Failure,
  FileFormat,
  Folder,
  HistoryEntry,
  HistoryQuery,
  Label,
  ListEntry,
  ListName,
  MaybeNotJunk,
  MisfiledMessage,
  NamedToken,
  Reason,
  Rule,
  SelfTest,
  Settings,
  Verdict,
};

/** `selected`: the selection in the front window. `displayed`: its open message. The last two are identities on those lists. */
export type Target =
  | "selected"
  | "displayed"
  | { messageIds: number[] }
  | { historyIds: number[] }
  | { maybeNotJunk: string[] }
  | { misfiled: string[] };

/** What went through, and why the rest did not. */
export interface Outcome {
  done: number;
  failures: Failure[];
}

/** Unread mail that a folder held before Chaff first saw it. */
export interface OldMail {
  folderId: string;
  name: string;
  unread: number;
}

export interface Status {
  paused: boolean;
  /** Messages taught, and how many more the model needs before it moves or tags anything. */
  taught: Record<Label, number>;
  needed: Record<Label, number>;
  today: DayCounts;
  unsureWaiting: number;
  /** An earlier version of Chaff did the training, and training again would help. */
  trainingOutdated: boolean;
  problems: (Failure & { count: number })[];
  oldMail: OldMail[];
  undo: { action: "junk" | "good" | "bucket" | "list" | "filter"; count: number } | null;
  job: Job | null;
}

export interface Evidence extends NamedToken {
  junk: number;
  good: number;
  /** Its pull on the rating: above zero towards junk, below towards good. */
  pull: number;
}

export interface Explanation {
  sender: string | null;
  subject: string;
  /** As of now. `rating` is the model's even where a list or rule decides; null if it cannot judge. */
  rating: number | null;
  verdict: Verdict;
  reason: Reason;
  /** What Chaff did when the message came. */
  history: HistoryEntry | null;
  listed: { address: ListName | null; domain: ListName | null };
  /** Every token, strongest first. */
  evidence: Evidence[];
  bucketId: number | null;
  /** Likeliest first. */
  buckets: { id: number; probability: number; evidence: (NamedToken & { pull: number })[] }[];
}

/** Folders and files of mail. Files may be mbox or .eml, gzipped or not. */
export interface MailSelection {
  folderIds: string[];
  files: File[];
}

export interface TrainingRequest {
  good: MailSelection;
  junk: MailSelection;
  /** Leave unread inbox mail out of the good side. Mail flagged as junk is always left out of it. */
  skipUnreadInbox: boolean;
  allowSenders: boolean;
  /** Learn from a bounded choice of recent mail, as a first run does. */
  recentOnly?: boolean;
}

export interface TrainingResult {
  kind: "train" | "trainBuckets";
  /** Messages read, then those of them that were new to Chaff, left out, and still judged wrongly. */
  read: number;
  taught: number;
  skipped: number;
  errors: number;
  rounds: number;
  /** Messages left out as they plainly belong to the other side. */
  misfiled: number;
  /** Null unless both good mail and junk were read. */
  selfTest: SelfTest | null;
  /** The folders that were chosen, and about how many of their messages were not read. */
  rest?: { messages: number; folderIds: Record<Label, string[]> };
  /** Junk folders on a server that gave no mail. Thunderbird may have failed to fetch them. */
  emptyFolderIds?: string[];
  /** Only after training buckets. */
  sorting?: BucketSorting;
  failures: Failure[];
}

/** How well the buckets sort mail that they were not trained on. */
export interface BucketSorting {
  buckets: BucketSelfTest[];
  /** Messages of the inbox that were learned as belonging in no bucket, and those left out as they look unfiled. */
  inbox: number;
  unfiled: number;
}

export interface TrialResult extends SelfTest {
  kind: "trial";
  failures: Failure[];
}

export interface PreviewRow {
  messageId: number;
  sender: string;
  subject: string;
  rating: number | null;
  verdict: Verdict;
  reason: Reason;
  bucketId: number | null;
}

export interface PreviewResult {
  kind: "preview";
  folderId: string;
  counts: Record<Verdict, number>;
  failures: Failure[];
}

export type JobResult = TrainingResult | TrialResult | PreviewResult | ({ kind: "filter" } & Outcome);

/** Long work in the background. One runs at a time, and the last stays until the next starts. */
export interface Job {
  id: number;
  kind: JobResult["kind"];
  state: "running" | "done" | "cancelled" | "failed";
  round: number;
  /** Of the present round, from 0 to 1. */
  progress: number;
  secondsLeft: number | null;
  milliseconds: number;
  result: JobResult | null;
  failure: Failure | null;
}

export interface BucketSummary extends Bucket {
  taught: number;
  /** Messages that Chaff filed here, and those of them that the user then put elsewhere. */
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

export interface Page<Row> {
  total: number;
  rows: Row[];
}

export interface Span {
  offset: number;
  limit: number;
}

export interface Calls {
  status(): Status;
  /** The selected messages and the open one. */
  selection(): { selected: number; displayed: boolean };
  accounts(): Account[];
  /** Junk folders, and inboxes and archives, for the first training. */
  suggestFolders(): Record<Label, (Folder & { messages: number })[]>;
  /** How many messages Thunderbird has fetched of these folders. */
  fetchedMessages(args: { folderIds: string[] }): number;

  settings(): Settings;
  changeSettings(change: Partial<Settings>): Settings;
  resetSettings(): Settings;

  teach(args: { target: Target; label: Label }): Outcome;
  /** Null says that the messages belong in no bucket. */
  teachBucket(args: { target: Target; bucketId: number | null }): Outcome;
  /** A null list takes the sender off both. */
  listSender(args: { target: Target; list: ListName | null; scope: "address" | "domain" }): Outcome;
  undo(): Outcome;
  /** Null where no single message is open. */
  explain(args: { target: Target }): Explanation | null;
  retryProblems(): void;
  dismissProblems(): void;
  dismissOldMail(args: { folderId: string }): void;
  /** Forgets what the user taught of these messages, and leaves the mail where it is. */
  forgetLessons(args: { historyIds: number[] }): Outcome;

  history(args: HistoryQuery & Span): Page<HistoryEntry>;
  openMessage(args: { historyId: number }): void;
  clearHistory(): void;

  showMessage(args: { target: Target }): void;
  maybeNotJunk(): MaybeNotJunk[];
  dismissMaybeNotJunk(args: { identities: string[] }): void;
  /** The ids of the accounts in which Thunderbird's own filter is evidently on. */
  ownFilterAccounts(): string[];
  forgetOwnFilter(): void;
  /** At the top of the account. A folder of that name that is there already is returned instead. */
  createFolder(args: { accountId: string; name: string }): Folder;

  /** Each of these five starts a job and returns its id at once; `status` follows it. */
  train(args: TrainingRequest): number;
  trial(args: TrainingRequest): number;
  previewFolder(args: { folderId: string }): number;
  /** Acts on the last preview, less the messages named. */
  filterPreviewed(args: { exceptMessageIds: number[] }): number;
  bucketsFromFolders(args: { folderIds: string[] }): number;
  /** The messages of the last preview that Chaff would move or tag, junk least certain first. */
  previewRows(args: Span): Page<PreviewRow>;
  cancelJob(): void;
  /** The mail in folders that training left out, and that the user has not answered. */
  misfiled(): MisfiledMessage[];
  dismissMisfiled(args: { identities: string[] }): void;

  listEntries(args: { list: ListName; search: string } & Span): Page<ListEntry>;
  /** From typed or pasted text, or from a text, CSV or vCard file. */
  addToList(args: { list: ListName; input: string | File }): {
    added: number;
    present: number;
    notUnderstood: { line: number; text: string }[];
  };
  removeFromList(args: { list: ListName; patterns: string[] }): void;
  exportList(args: { list: ListName }): File;

  rules(): Rule[];
  saveRules(args: { rules: Rule[] }): void;
  buckets(): BucketSummary[];
  saveBucket(args: BucketDraft): Bucket;
  emptyBucket(args: { id: number }): void;
  removeBucket(args: { id: number }): void;

  /** Oldest first, with empty days included. */
  dailyCounts(args: { days: number }): DayCounts[];
  /** The word in each place it can stand: body, subject, link. */
  lookUpWord(args: { word: string }): DictionaryRow[];
  /** The most typical of each side, and how many words fall in each twentieth of probability. */
  dictionary(args: { search: string; limit: number }): { rows: DictionaryRow[]; histogram: number[] };
  exportDictionary(): File;

  database(): DatabaseSummary;
  exportBackup(): File;
  exportForSharing(): File;
  /** One file, or a qsf dump with its plain map. Call again with `categories` to fill in null uses. */
  previewImport(args: { files: File[]; categories: Record<string, CategoryUse> }): ImportPreview;
  /** Imports what was last previewed. `share` adds it as a shared database, or updates the one named. */
  confirmImport(args: { mode: "merge" | "replace" | "share"; updatesSourceId?: string }): void;
  removeSource(args: { id: string }): void;
  /** Forgets all training, lists, rules and buckets. Settings stay. */
  resetDatabase(): void;
  undoImport(): void;
  prune(): { entriesRemoved: number; bytesFreed: number };
}

/** What a page sends with `runtime.sendMessage`, and what it gets back. */
export interface Request<Name extends keyof Calls = keyof Calls> {
  call: Name;
  args: Parameters<Calls[Name]>[0];
}
export type Response<Value = unknown> = { ok: true; value: Value } | { ok: false; failure: Failure };

/** What the background sends to open pages, at most a few times a second. */
export interface Changed {
  changed: ("status" | "history" | "settings" | "lists" | "buckets" | "database")[];
}
