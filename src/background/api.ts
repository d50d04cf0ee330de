// The one interface between pages and the background script. Types only.

import type { Bucket } from "../engine/buckets/bucket";
import type { Failure } from "../engine/chaff-error";
import type { AccountSettings, Settings } from "../engine/data/settings";
import type { FileFormat } from "../engine/data/user-data";
import type { Decision, Reason } from "../engine/decision/decide";
import type { Rule } from "../engine/decision/rules";
import type { Label, Verdict } from "../engine/decision/verdict";
import type { Stage } from "../engine/filter";
import type { HistoryEntry } from "../engine/history/history-row";
import type { Decline } from "../engine/junk/decline";
import type { Kind, KindReason } from "../engine/kinds/kind";
import type { ListEntry, ListName } from "../engine/senders/list-entry";
import type { NamedToken } from "../engine/tokens/token-kinds";
import type { SelfTest } from "../engine/training/self-test";
import type { DayCounts, HistoryQuery } from "../pipeline/history-views";
import type { Account, Folder } from "../pipeline/mail-host";
import type {
  ChangeTopic,
  Job,
  ListAddition,
  OfferState,
  OldMail,
  Outcome,
  Page,
  PreviewRow,
  Span,
  TrainingRequest,
  UndoDetails,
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
import type { FollowUp, LastAction, MisfiledMessage } from "../pipeline/rows";

export type { Decision } from "../engine/decision/decide";
export type { NamedFinding } from "../engine/junk/reasons";
export type { InboxOffer } from "../engine/kinds/offer";
export type { Warning } from "../engine/senders/warnings";
export type * from "../pipeline/results";
export type * from "../pipeline/review/results";
export type {
  Account,
  AccountSettings,
  Bucket,
  DayCounts,
  Failure,
  Folder,
  FollowUp,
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
  clearHistory(): void;

  queue(args: QueueQuery & Span): Page<QueueRow>;
  dismissQueued(args: { keys: string[] }): void;
  /** Answers Junk for the junk that stayed where it came, as it had been read. */
  clearReadJunk(): Outcome;
  showMessage(args: { target: Target }): void;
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
  /** For each pattern, how many messages blocking it could clear out. */
  countInInbox(args: { patterns: string[]; carrier: string | null }): number[];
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
  /** What sorting by kind would do. Ask again when the status changes. */
  inboxOffer(): OfferState;
  /** Makes the buckets of the kinds, and moves no mail. */
  startSorting(args: SortingWish): void;
  /** Starts the job that files what lies in the inboxes. */
  sortInbox(): number;
  /** For the senders of these messages: files their mail of that kind, or keeps it in the inbox. */
  sortSenders(args: { messageIds: number[]; filed: boolean }): Outcome;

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

/** `selected`: the selection in the front window. `displayed`: its open message. Then identities of misfiled mail, and the queue's keys. */
export type Target =
  | "selected"
  | "displayed"
  | { messageIds: number[] }
  | { historyIds: number[] }
  | { misfiled: string[] }
  | { queued: string[] };

export interface Evidence extends NamedToken {
  junk: number;
  good: number;
  /** Its pull on the rating: above zero towards junk, below towards good. */
  pull: number;
}

/** The decision is as of now. */
export interface Explanation extends Decision {
  kindReason: KindReason;
  sender: string | null;
  subject: string;
  /** What Chaff did when the message came. */
  history: HistoryEntry | null;
  listed: { address: ListName | null; domain: ListName | null };
  /** Every token, strongest first. */
  evidence: Evidence[];
  /** Likeliest first. */
  buckets: { id: number; probability: number; evidence: (NamedToken & { pull: number })[] }[];
}

export interface Status {
  paused: boolean;
  /** Messages taught, and how many more the model needs before it can rate. */
  taught: Record<Label, number>;
  needed: Record<Label, number>;
  stage: Stage;
  today: DayCounts;
  /** The unsure messages without an answer, and the rows of the queue, which is what the badges count. */
  unsureWaiting: number;
  waiting: number;
  /** Junk that stayed where it came, as it had been read. */
  readJunk: number;
  /** An earlier version of Chaff did the training, and training again would help. */
  trainingOutdated: boolean;
  /** Chaff does much worse than it did. */
  decline: Decline | null;
  problems: (Failure & { count: number })[];
  oldMail: OldMail[];
  undo: Pick<LastAction, "action" | "count"> | null;
  undoDetails: UndoDetails | null;
  job: Job | null;
}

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

/** All that the script in a message may ask. The background knows which message asks. `messageId` only guards against its having changed. */
export type BarRequest = { bar: "show" | "undo" | "explain" } | { bar: Label | "block"; messageId: number };

export interface BarVerdict {
  /** `maybeGood` is good mail in a junk folder. `warned` is good mail that poses as someone else's. */
  kind: "junk" | "unsure" | "maybeGood" | "warned";
  decision: Decision;
  /** The answers that would change something. */
  offers: Label[];
}

export interface BarState {
  messageId: number;
  verdict: BarVerdict | null;
  /** The answer that Undo takes back. An answer that moves its message leaves the next one showing. */
  undo: { label: Label; ofThisMessage: boolean; also?: FollowUp } | null;
}

export interface SortingWish {
  /** Tag the mail, and leave it in the inbox. */
  tagged: boolean;
  /** A bucket's id or a folder's, to be used in place of a new one. */
  places: Partial<Record<Kind, number | string>>;
}
