// The one interface between pages and the background script. Types only.

import type { Bucket } from "../engine/buckets/bucket";
import type { Failure } from "../engine/chaff-error";
import type { AccountSettings, Settings } from "../engine/data/settings";
import type { Reason } from "../engine/decision/decide";
import type { Rule } from "../engine/decision/rules";
import type { Label, Verdict } from "../engine/decision/verdict";
import type { HistoryEntry } from "../engine/history/history-row";
import type { ListEntry, ListName } from "../engine/senders/list-entry";
import type { NamedToken } from "../engine/tokens/token-kinds";
import type { SelfTest } from "../engine/training/self-test";
import type { DayCounts, HistoryQuery } from "../pipeline/history-views";
import type { Account, Folder } from "../pipeline/mail-host";
import type {
  ChangeTopic,
  ListAddition,
  Outcome,
  Page,
  PreviewRow,
  Span,
  TrainingRequest,
} from "../pipeline/results";
import type {
  BlockOffer,
  BlockWish,
  Newsletter,
  QueueQuery,
  QueueRow,
  UnsubscribeWay,
  Unsubscription,
} from "../pipeline/review/results";
import type { MaybeNotJunk, MisfiledMessage, Settled } from "../pipeline/rows";
import type { BarRequest, BarState, BarVerdict } from "./api-types/bar";
import type {
  BucketDraft,
  BucketSummary,
  CategoryUse,
  DatabaseSummary,
  DictionaryRow,
  ImportPreview,
} from "./api-types/data";
import type { Explanation, Target } from "./api-types/messages";
import type { Status } from "./api-types/status";

export type { Decision } from "../engine/decision/decide";
export type { NamedFinding } from "../engine/junk/reasons";
export type { Warning } from "../engine/senders/warnings";
export type * from "../pipeline/results";
export type * from "../pipeline/review/results";
export type * from "../pipeline/review/results";
export type * from "./api-types/data";
export type * from "./api-types/messages";
export type * from "./api-types/status";
export type {
  Account,
  AccountSettings,
  BarRequest,
  BarState,
  BarVerdict,
  Bucket,
  DayCounts,
  Failure,
  Folder,
  HistoryEntry,
  HistoryQuery,
  Label,
  ListEntry,
  ListName,
  MisfiledMessage,
  NamedToken,
  Reason,
  Rule,
  SelfTest,
  Settings,
  Settled,
  Verdict,
};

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

  queue(args: QueueQuery & Span): Page<QueueRow>;
  dismissQueued(args: { keys: string[] }): void;
  /** Answers Junk for the junk that stayed where it came, as it had been read. */
  clearReadJunk(): Outcome;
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
  addToList(args: { list: ListName; input: string | File }): ListAddition;
  removeFromList(args: { list: ListName; patterns: string[] }): void;
  exportList(args: { list: ListName }): File;

  /** Opens the window that offers to block the target's first message's sender. */
  askToBlock(args: { target: Target }): void;
  blockOffer(args: { target: Target }): BlockOffer;
  block(args: BlockWish): Outcome;
  newsletters(): Newsletter[];
  unsubscribeOffer(args: { target: Target }): UnsubscribeWay | null;
  /** Opens the sender's page in the browser, or a message that the user may send. */
  unsubscribe(args: { target: Target }): void;
  unsubscriptions(): Unsubscription[];
  forgetUnsubscription(args: { key: string }): void;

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
  changed: ChangeTopic[];
}
