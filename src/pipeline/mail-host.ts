// What the pipeline asks of a mailbox. A folder's id is "account://path".

import type { Bucket } from "../engine/buckets/bucket";
import { ChaffError, type Failure } from "../engine/chaff-error";
import type { Label } from "../engine/decision/verdict";
import { spellingsOf } from "../engine/mail/domain-spellings";
import type { MailChange, Message, MessageRef } from "../engine/mail/message-ref";
import type { AnalyseOptions, Analysis } from "../engine/tokens/analysis";
import type { Moved } from "../engine/trails/observations";
import type { Mark } from "../engine/trails/trail";

export interface MailReader {
  /**
   * The host never tells of a move. Mail that lies against its verdict is then taken to have been moved by the user,
   * and old mail is looked at again when it has changed.
   */
  readonly hidesMoves?: true;
  /** Asked before nearly every step, so it must be cheap. */
  accounts(): Promise<Account[]>;
  /** Fails with `folderMissing`, or with `folderUnindexed` while the folder cannot be counted. */
  folderCounts(folderId: string): Promise<FolderCounts>;
  /** In the order of arrival. Each page but the last is full. */
  pagesIn(folderId: string, pageSize?: number, filter?: MessageFilter): AsyncIterable<Message[]>;
  /** Reads and analyses, in order and in bounded memory. A message that cannot be read gives a failure. */
  read<Item extends Readable>(
    items: AsyncIterable<Item> | Iterable<Item>,
    options: AnalyseOptions,
    pace: Pace<Item>,
  ): AsyncIterable<Read<Item>[]>;
  /** Those of the addresses that an address book holds. */
  contactsAmong(addresses: readonly string[]): Promise<Set<string>>;
}

/** A call that gets no answer in time fails with `noAnswer`, and may still be carried out. */
export interface MailHost extends MailReader {
  /** The message as it is now, if its id still holds. This costs no search. */
  byId(ref: MessageRef): Promise<Message | null>;
  /** Each message as it is now, or null if it has left its folder. No two are the same copy. */
  locate(refs: readonly MessageRef[]): Promise<(Message | null)[]>;
  /** As `locate`, but searches all folders for a few that are not where they were. That is slow. */
  locateAnywhere(refs: readonly MessageRef[]): Promise<(Message | null)[]>;
  /** The message's bytes, one to a character. */
  readRaw(message: Message): Promise<string>;
  /** The message with the read mark that it had at a time not long ago. */
  asReadAt(message: Message, time: number): Message;
  /** Marks, then moves. One message's failure does not stop the others. */
  act(acts: readonly Act[]): Promise<ActResult[]>;
  /** Whether messages show this tag, and can be rid of it. */
  hasTag(key: string): Promise<boolean>;
  /** Makes that so for those of the keys that are Chaff's own or a bucket's. */
  ensureOwnTags(keys: readonly string[], buckets: readonly Bucket[]): Promise<void>;
  /** True for a folder that is still listed, but gone from its server. */
  isGreyedOut(folderId: string): Promise<boolean>;
  /** Fetches those that may never have been fetched. Returns the ones on a server that still list as empty. */
  fetchUnopened(folderIds: readonly string[], label: Label, signal: AbortSignal): Promise<string[]>;
  /** Brings these folders up to date with their servers. */
  fetchFolders(folderIds: readonly string[]): Promise<unknown>;
  /** Whether the user is at work in the mail program, where fetching would disturb them. */
  isInFront(): Promise<boolean>;
}

export interface Folder {
  id: string;
  accountId: string;
  name: string;
  path: string;
  /** 0 at the top of its account. */
  depth: number;
  use: "inbox" | "junk" | "archives" | "sent" | "drafts" | "templates" | "outbox" | "trash" | null;
  /** False for Sent, Drafts, Templates, Outbox, Trash and junk, and the folders inside them. */
  filterable: boolean;
}

export interface Account {
  id: string;
  name: string;
  type: string;
  addresses: string[];
  /** In tree order. */
  folders: Folder[];
}

export function addressesOf(accounts: readonly Pick<Account, "addresses">[]): Set<string> {
  return new Set(accounts.flatMap(({ addresses }) => addresses.flatMap(spellingsOf)));
}

export interface FolderCounts {
  total: number;
  unread: number;
}

/** What to call a folder that may be gone. */
export function pathOf(folderId: string): string {
  return folderId.replace(/^.*?:\/+/, "");
}

export interface MessageFilter {
  new?: true;
  read?: boolean;
  junk?: true;
  tags?: { mode: "any"; tags: Record<string, true> };
  headerMessageId?: string;
  fromDate?: Date;
  toDate?: Date;
  /** It came, moved or was flagged after this time. Asked only of a host that hides moves. */
  changedAfter?: number;
}

export interface Move {
  from: Message;
  to: Message;
}

export interface Act {
  message: Message;
  change: MailChange;
}

export interface ActResult {
  marked: boolean;
  moved: boolean;
  failure: Failure | null;
}

/** The host may still make such a move. */
export function isOverdueMove({ failure }: ActResult): boolean {
  return failure?.code === "moveFailed" && failure.detail === "timeout";
}

export function isOverdue(error: unknown): boolean {
  return error instanceof ChaffError && error.code === "noAnswer";
}

/** The folder id of a message opened from a file or an attachment. */
export const NO_FOLDER = "";

/** A message in a folder, or the bytes of one from a file. */
export type Readable =
  { message: Pick<Message, "id" | "folderId" | "size" | "headersOnly"> } | { raw: Uint8Array };

export type Read<Item> = Item &
  ({ analysis: Analysis; failure: null } | { analysis: null; failure: Failure });

export interface Pace<Item> {
  batchSize: number;
  /** How many messages will come, if that is known. */
  expected?: number;
  isUrgent?: boolean;
  /** Ends the reading without waiting for what is under way. */
  signal?: AbortSignal;
  /** Told of each as soon as it is read, in any order. */
  onRead?(read: Read<Item>): void;
  /** Reading that is not urgent stands still until this ends. */
  giveWay?(): Promise<unknown> | undefined;
}

/** Moves or copies that came as one event, with the host's guess at whether a person made them. */
export interface Moves {
  moves: Move[];
  hand: Moved["hand"];
}

export interface Update {
  message: Message;
  marks: Mark[];
  isSelected: boolean;
}
