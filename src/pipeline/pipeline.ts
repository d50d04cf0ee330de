// The one object that the pipeline's functions are handed: their host, and all their state.

import type { Message } from "../engine/mail/message-ref";
import type { Analysis } from "../engine/tokens/analysis";
import { Mutexes } from "./common/mutex";
import { Turns } from "./common/turns";
import type { Account, MailHost, MailReader } from "./mail-host";
import type { CoreRecords, RatingRecords, Records } from "./records";
import type { ChangeTopic, Job, OfferState } from "./results";
import type { QueueItem } from "./review/results";
import type { Arrival, PreviewedMessage } from "./rows";

export interface Clock {
  now(): number;
  sleep(milliseconds: number): Promise<void>;
  /** Returns what cancels it. */
  after(milliseconds: number, task: () => void): () => void;
  /** Ends once waiting events have had their chance. */
  nextTask(): Promise<void>;
  /** The host may suspend Chaff, and so lose its timers, unless such a task is under way. */
  keepAwake<Result>(task: () => Promise<Result>): Promise<Result>;
  /** An alarm outlasts a suspension, and replaces the one of its name. The host then calls `onAlarm`. */
  setAlarm(name: "retry" | "questions", time: number): Promise<void>;
  alarmTime(name: "retry"): Promise<number | undefined>;
}

export interface Notify {
  /** Whatever changes may change the status too. */
  changed(...topics: ChangeTopic[]): void;
  jobProgressed(): void;
  jobEnded(job: Job): Promise<void>;
  /** Work that nobody waits for has failed. */
  failed(error: unknown): Promise<void>;
  /** A batch of new mail has been dealt with, so the records work. */
  filtered(): Promise<void>;
  /** New mail that deserves attention, newest first. A message may be named again. */
  goodMail(messages: readonly Message[]): Promise<void>;
  /** Something other than Chaff has flagged it as junk. */
  foreignFlag(message: Message): void;
}

/** Enough for a verdict. */
export interface Rater {
  readonly mail: Pick<MailReader, "contactsAmong"> & { accounts(): Promise<Pick<Account, "addresses">[]> };
  readonly records: RatingRecords;
}

/** Enough for the jobs that need no history, trails or timers. */
export interface Core extends Rater {
  readonly mail: MailReader;
  readonly records: CoreRecords;
  readonly clock: Pick<Clock, "now">;
  /** What long work stands still for. */
  readonly urgentWork?: ReadonlySet<Promise<void>>;
}

export interface Host<Own extends Records> {
  mail: MailHost;
  records: Own;
  clock: Clock;
  notify: Notify;
}

export class Pipeline<Own extends Records = Records> implements Core {
  readonly mail: MailHost;
  readonly records: Own;
  readonly clock: Clock;
  readonly notify: Notify;

  readonly turns: Turns;
  readonly urgentWork = new Set<Promise<void>>();
  /** For work that takes no turn, but must not run beside its like. */
  readonly locks = new Mutexes<string>();
  /** What each function made by `soon` has been given so far. */
  readonly gathered = new Map<unknown, unknown[]>();
  /** The job that runs, or else the last. */
  job: Job | null = null;
  jobCanceller = new AbortController();

  readonly batchesUnderWay = new Set<readonly Arrival[]>();
  /** New-mail events whose long lists are still being read. */
  readonly announcements = new Set<Promise<unknown>>();
  /** When each folder last got new mail. */
  readonly grewAt = new Map<string, number>();
  /** Moves that were found until then may have been made over any length of time, while the host was away. */
  caughtUpAt = 0;
  /** The calls of `wakeWhenDue` since its loop last looked. */
  wakeCalls = 0;
  /** Ends when what follows from the latest answers is done. */
  followUps: Promise<unknown> = Promise.resolve();

  /** A copy of what is stored, since a page asks for its rows a few at a time. */
  previewed: PreviewedMessage[] | undefined;
  /** The last look at the inboxes, and what it rested on. */
  readonly survey: OfferState & { basis: string; total: number } = {
    offer: null,
    progress: null,
    basis: "",
    total: 0,
  };
  /** One answer follows another, and each rates the same mail. */
  readonly remembered = { options: "", analyses: new Map<string, Analysis>() };
  /** The questions about unsure mail, by their rows of the history. */
  unsureItems = new Map<number, QueueItem>();
  /** Rows whose messages were not found. Each further look would be a search of a folder. */
  readonly unfound = new Set<number>();

  constructor(
    host: Host<Own>,
    /** Hears when a trail will need a tick. */
    readonly onPendingWork: () => void,
  ) {
    ({ mail: this.mail, records: this.records, clock: this.clock, notify: this.notify } = host);
    this.turns = new Turns(this.clock);
  }
}

declare const hasTurn: unique symbol;

/** The pipeline as a task sees it while it has its turn. Only `inTurn` hands it out. */
export type InTurn = Pipeline & { readonly [hasTurn]: true };
