// What the pipeline asks of the place where Chaff keeps things.

import type { Bucket } from "../engine/buckets/bucket";
import type { SaidTimes, Topic } from "../engine/data/said-times";
import type { Settings } from "../engine/data/settings";
import type { NamedSource, Word } from "../engine/data/user-data";
import type { DecisionContext } from "../engine/decision/decide";
import type { Rule } from "../engine/decision/rules";
import type { Filter } from "../engine/filter";
import type { HistoryDraft, HistoryRow } from "../engine/history/history-row";
import type { Lesson, LessonId, ModelName } from "../engine/lessons/lesson";
import type { LessonStore } from "../engine/lessons/lesson-store";
import type { LessonChange, Revision } from "../engine/lessons/revision";
import type { MessageRef } from "../engine/mail/message-ref";
import type { Tokens } from "../engine/model/model";
import type { ListChange, ListEdit } from "../engine/senders/list-editing";
import type { EntryId, ListEntry } from "../engine/senders/list-entry";
import type { IsLearned, IsListed } from "../engine/senders/sender-lists";
import type { Trail } from "../engine/trails/trail";
import type { HistoryQuery, TallyChange, View } from "./history-views";
import type { Arrival, ArrivalDraft, TrackedFolder, Values } from "./rows";

type Answer = Pick<Lesson, "identity" | "origin" | "category"> | undefined;

/** Enough to rate. */
export interface RatingRecords {
  readonly settings: Settings;
  readonly rules: Rule[];
  readonly buckets: Pick<Bucket, "id" | "name" | "kind">[];
  readonly bucketIds: number[];
  readonly bucketModels: DecisionContext["bucketModels"];
  readonly filter: Pick<Filter, "knowledge" | "ready">;
  readonly lessons: Pick<LessonStore, "senders"> & {
    find(ids: readonly LessonId[]): Answer[] | Promise<Answer[]>;
  };
  readonly lists: {
    /** Each answers only for what it was asked about. */
    lookUp(patterns: readonly string[]): Promise<IsListed>;
    lookUpLearned(addresses: readonly string[]): Promise<IsLearned>;
  };
  readonly said: { find(topics: readonly Topic[]): Promise<Pick<SaidTimes, "get">> };
}

/** Enough to rate and to learn. */
export interface CoreRecords extends RatingRecords {
  readonly buckets: Bucket[];
  readonly sources: NamedSource[];
  readonly filter: Filter;
  readonly lessons: LessonStore;
  readonly words: { add(words: readonly Word[]): Promise<void> };
  /** These two are absent where nothing is remembered of single messages. */
  readonly history?: History;
  readonly examined?: FingerprintBags;
  /** All of `writes` or none. They may await only the records. */
  atomically<Result>(writes: () => Promise<Result>): Promise<Result>;
}

export interface Records extends CoreRecords {
  readonly lessons: Lessons;
  readonly lists: Lists;
  readonly history: History;
  readonly examined: FingerprintBags;
  readonly arrivals: Arrivals;
  readonly folders: TrackedFolders;
  readonly trails: Trails;
  readonly tallies: { add(changes: readonly TallyChange[]): Promise<void> };
  readonly said: CoreRecords["said"] & { note(topics: readonly Topic[]): Promise<void> };
  getMeta<Key extends keyof Values>(key: Key): Promise<Values[Key] | undefined>;
  putMeta<Key extends keyof Values>(key: Key, value: Values[Key]): Promise<unknown>;
  deleteMeta(key: keyof Values): Promise<void>;
  /** For a transaction that depends on a setting. `settings` follows a change only a moment later. */
  storedSettings(): Promise<Settings>;
  /** For a task that reads the settings, rules, buckets or sources and then writes them. */
  configuring<Result>(task: () => Promise<Result>): Promise<Result>;
  /** Commits `writes`, then reads the settings, rules and buckets again. */
  configure(writes: () => Promise<unknown>): Promise<void>;
  putRules(rules: Rule[]): Promise<void>;
  /** Call inside a transaction. `newId` must leave any text that is not one of the old ids as it is. */
  renameFolders(newId: (text: string) => string): Promise<void>;
  /** Keeps the training under the size that the user allows. Returns whether it had to. */
  pruneIfTooLarge(): Promise<boolean>;
}

interface Lessons extends LessonStore {
  taught(model: ModelName, category: number): number;
  ofModel(model: ModelName): Promise<Lesson[]>;
  /** When this resolves, the changes and `alsoWrite` are saved. When it rejects, nothing has changed. */
  revise(
    ids: readonly LessonId[],
    change: (revision: Revision) => void,
    alsoWrite?: (changes: LessonChange[]) => Promise<unknown>,
  ): Promise<void>;
  /** Tokens met in mail, which pruning spares. */
  noteSightings(sightings: readonly { day: number; tokens: Tokens }[]): Promise<unknown>;
  saveIfDue(): Promise<void>;
}

type Lists = CoreRecords["lists"] & {
  all(): Promise<ListEntry[]>;
  add(entries: readonly ListEntry[]): Promise<ListChange[]>;
  edit(edits: readonly ListEdit[]): Promise<ListChange[]>;
  /** Returns what takes that back again. */
  restore(changes: readonly ListChange[]): Promise<ListChange[]>;
  forget(ids: readonly EntryId[]): Promise<void>;
};

interface History {
  get(ids: readonly number[]): Promise<(HistoryRow | undefined)[]>;
  /** Without those that are gone. */
  existing(ids: readonly number[]): Promise<HistoryRow[]>;
  /** For each, its rows, oldest first. */
  byIdentity(identities: readonly string[]): Promise<HistoryRow[][]>;
  byFingerprint(fingerprints: readonly number[]): Promise<HistoryRow[][]>;
  inView(view: View): Promise<HistoryRow[]>;
  count(view: View): Promise<number>;
  /** Newest first. */
  latest(view: View, limit: number): Promise<HistoryRow[]>;
  ids(query: HistoryQuery): Promise<number[]>;
  /** Adds the drafts without an id, replaces the others, and returns all their ids. */
  put(drafts: readonly HistoryDraft[]): Promise<number[]>;
  /** Changes these rows as they are by now. Returns those for which there was a change, as they were. */
  edit(
    ids: readonly number[],
    changeOf: (row: HistoryRow) => Partial<HistoryRow> | false,
  ): Promise<HistoryRow[]>;
  delete(ids: number[]): Promise<void>;
  expire(keepDays: number, now: number): Promise<void>;
  /** Mail that waits for an answer keeps its rows, or it would stay tagged with nobody asking about it. */
  clear(): Promise<void>;
}

interface FingerprintBags {
  /** How often each of these fingerprints is in the bag. Those that are not have no entry. */
  count(name: string, messages: readonly MessageRef[]): Promise<Map<number, number>>;
  /** Beyond about `capacity`, the oldest make room. */
  add(name: string, messages: readonly MessageRef[], capacity: number): Promise<unknown>;
  remove(name: string, messages: readonly MessageRef[]): Promise<unknown>;
}

/** The messages that have come into a watched folder and still wait to be dealt with. */
interface Arrivals {
  add(drafts: readonly ArrivalDraft[]): Promise<void>;
  get(ids: number[]): Promise<(Arrival | undefined)[]>;
  put(arrivals: readonly Arrival[]): Promise<unknown>;
  delete(ids: number[]): Promise<void>;
  /** Stores the `historyId` of those that still wait. */
  noteRows(arrivals: readonly Arrival[]): Promise<unknown>;
  /** The folder's first that are due. */
  due(folderId: string, now: number, limit: number): Promise<Arrival[]>;
  countUntried(): Promise<number>;
  nextRetryAt(): Promise<number | undefined>;
  isUndecided(message: MessageRef): Promise<boolean>;
  /** Without a `historyId`, all copies in the message's folder go. */
  drop(wanted: readonly { message: MessageRef; historyId?: number }[]): Promise<void>;
  dropFailed(): Promise<void>;
  keepOnlyIn(folderIds: readonly string[]): Promise<void>;
  retryAllNow(): Promise<void>;
}

/** What Chaff has seen in the watched folders, the junk folders and the folders of buckets. */
interface TrackedFolders {
  get(folderId: string): Promise<TrackedFolder | undefined>;
  all(): Promise<TrackedFolder[]>;
  start(folder: TrackedFolder): Promise<void>;
  update(folderId: string, change: Partial<TrackedFolder>): Promise<void>;
  /** How many copies of each message are known in the folder. */
  copies(folderId: string, messages: readonly MessageRef[]): Promise<Map<number, number>>;
  /** Notes messages as seen. `counted` is false for those that the expected total holds already. */
  add(folderId: string, messages: readonly MessageRef[], counted?: boolean): Promise<void>;
  remove(folderId: string, messages: readonly MessageRef[]): Promise<void>;
  noteVanished(folderId: string, messages: readonly MessageRef[]): Promise<void>;
  recordNewSubject(before: MessageRef, after: MessageRef): Promise<void>;
  /** Forgets all other folders, so that watching one again starts from what it holds by then. */
  keepOnly(folderIds: readonly string[]): Promise<void>;
}

interface Trails {
  /** An empty trail for a message that has none. */
  get(fingerprints: readonly number[]): Promise<Trail[]>;
  put(trails: readonly Trail[]): Promise<unknown>;
  /** Those with work that is not done yet. */
  pending(): Promise<Trail[]>;
  nextWake(): Promise<number | undefined>;
  expire(): Promise<void>;
}
