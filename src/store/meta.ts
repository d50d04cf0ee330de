import type { Bucket } from "../engine/buckets/bucket";
import type { KeptScores } from "../engine/calibration/kept-scores";
import type { Decision } from "../engine/decision/decide";
import type { Rule } from "../engine/decision/rules";
import type { Label } from "../engine/decision/verdict";
import type { HistoryRow } from "../engine/history/history-row";
import type { Lesson, LessonId, ModelName } from "../engine/lessons/lesson";
import type { LessonTotals } from "../engine/lessons/lesson-store";
import type { MailChange, MessageRef } from "../engine/mail/message-ref";
import type { CategoryTotals } from "../engine/model/model";
import type { ListChange } from "../engine/senders/list-editing";
import type { TallyChange } from "./history/history-entry";
import type { JunkFolderCheck, MaybeNotJunk } from "./mail-state/server-junk";

/** Written with every change to the lessons. */
export interface Ledger extends LessonTotals {
  lastSequence: number;
}

export interface SavedModels {
  /** Lessons up to this sequence number are in the pages. */
  sequence: number;
  models: Record<ModelName, { cells: number; bytes: number; totals: CategoryTotals[] }>;
}

/** How many messages beside those answered went to junk, were found good, or were offered as maybe not junk. */
export interface Settled {
  moved: number;
  cleared: number;
  offered: number;
  /** How many entries it took from one list to the other. */
  toAllow?: number;
  toDeny?: number;
}

/** How to take back the user's last action. A null `before` means that the thing was not there. */
export interface LastAction {
  action: "junk" | "good" | "bucket" | "list" | "filter" | "forget" | "dismiss" | "removeRule";
  count: number;
  time?: number;
  /** When the user acted, where Chaff could learn from it only later. */
  noticedAt?: number;
  /** What it did to other mail. That mail's changes stand in the lists below, from these places on. */
  also?: Settled;
  settledFrom?: Record<"history" | "tallies" | "mail", number>;
  lessons: (LessonId & { before: Lesson | null })[];
  lists: ListChange[];
  history: { id: number; before: HistoryRow | null }[];
  tallies: TallyChange[];
  mail: { message: MessageRef; change: MailChange }[];
  removedRule?: { rule: Rule; index: number };
  /** What Dismiss took off each of these. */
  dismissed?: Partial<Pick<Meta, "maybeNotJunk" | "misfiled" | "unsubscribed">>;
}

/** A message that "Filter this folder now" would move or tag. */
export interface PreviewedMessage extends Decision {
  message: MessageRef;
  sender: string;
  subject: string;
}

/** A message that training left out, as it plainly belongs to the other side. */
export interface MisfiledMessage {
  identity: string;
  /** What its folder says of it. */
  filedAs: Label;
  time: number;
  message: MessageRef;
  sender: string;
  subject: string;
}

/** A newsletter whose way to unsubscribe the user has opened. */
export interface Unsubscribed {
  key: string;
  sender: string;
  time: number;
}

/** The single values in the database, by key. */
export interface Meta {
  /** What the stored hashes mean. `tokeniser` is that of the oldest training. */
  versions: { tokeniser: number; hash: number };
  settings: unknown;
  rules: Rule[];
  buckets: Bucket[];
  nextBucketId: number;
  ledger: Ledger;
  scores: KeptScores;
  misfiled: MisfiledMessage[];
  unsubscribed: Unsubscribed[];
  savedModels: SavedModels;
  wordCount: number;
  lastAction: LastAction;
  /** Folders that are gone, and that the user no longer wants to hear of. */
  dismissedFolders: string[];
  /** A backup of what the last import or reset replaced. */
  replaced: { action: "import" | "reset"; time: number; backup: Blob };
  /** What waits for the user to confirm it. */
  preview: PreviewedMessage[];
  previewedImport: { files: File[]; categories: Record<string, "junk" | "good" | "bucket" | "skip"> };
  /** A marker outside the database says that this one exists. */
  marked: true;
  lastBackupTime: number;
  trainedAt: number;
  /** When Chaff last had Thunderbird fetch the junk and Sent folders. */
  fetchedAt: number;
  /** The tokeniser that gave older lessons their senders anew. Release 1.2 stored `true`. */
  sendersNoted: number | true;
  maybeNotJunk: MaybeNotJunk[];
  junkFolderChecks: Record<string, JunkFolderCheck>;
  /** For each account, when Thunderbird's own filter was last seen at work. */
  ownFilterSeen: Record<string, number>;
  /** For each Sent folder, the date of the newest message whose recipients were allowed. */
  sentReadUpTo: Record<string, number>;
}
