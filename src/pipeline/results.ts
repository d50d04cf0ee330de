// What the pipeline's work takes and gives.

import type { BucketSelfTest } from "../engine/buckets/self-test";
import type { Failure } from "../engine/chaff-error";
import type { Reason } from "../engine/decision/decide";
import type { Label, Verdict } from "../engine/decision/verdict";
import type { InboxOffer } from "../engine/kinds/offer";
import type { SelfTest } from "../engine/training/self-test";
import type { FollowUp, LastAction } from "./rows";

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
  /** The first of those that are still judged wrongly. */
  disputed: DisputedMessage[];
  /** Messages left out as they plainly belong to the other side. */
  misfiled: number;
  /** Null unless both good mail and junk were read. */
  selfTest: SelfTest | null;
  /** The folders that were chosen, and about how many of their messages were not read. */
  rest?: { messages: number; folderIds: Record<Label, string[]> };
  /** Junk folders on a server that gave no mail. Thunderbird may have failed to fetch them. */
  emptyFolderIds?: string[];
  /** What became of the mail that waited for an answer. */
  also?: Outcome["also"];
  /** Only after training buckets. */
  sorting?: BucketSorting;
  failures: Failure[];
}

export interface DisputedMessage {
  sender: string;
  subject: string;
  /** Null for a message from a file. */
  message: { id: number; folderId: string } | null;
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

export type JobResult =
  TrainingResult | TrialResult | PreviewResult | ({ kind: "filter" | "sort" } & Outcome);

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

/** What went through, and why the rest did not. */
export interface Outcome {
  done: number;
  failures: Failure[];
  /** Only where some of the messages could be moved, and others could not. */
  moved?: { done: number; of: number };
  /** Only where other mail followed. */
  also?: FollowUp;
}

export interface Page<Row> {
  total: number;
  rows: Row[];
}

export interface Span {
  offset: number;
  limit: number;
}

/** Unread mail that a folder held before Chaff first saw it. */
export interface OldMail {
  folderId: string;
  name: string;
  unread: number;
}

export interface UndoDetails extends Pick<LastAction, "action" | "count"> {
  /** The subject of its one message, or its one list entry. */
  about: string | null;
  also?: FollowUp;
}

export type ChangeTopic = "status" | "history" | "settings" | "lists" | "buckets" | "database";

export interface ListAddition {
  added: number;
  present: number;
  /** Only where some came from the other list. */
  moved?: number;
  /** Only where the entries decided mail that waited. */
  also?: FollowUp;
  notUnderstood: { line: number; text: string }[];
}

export interface OfferState {
  offer: InboxOffer | null;
  /** From 0 to 1 while a newer one is worked out. */
  progress: number | null;
}
