// The mail that -T and -B are given, as a mailbox for the pipeline. Each folder is listed once.
import { statSync } from "node:fs";
import { ChaffError } from "../../engine/chaff-error";
import type { Message } from "../../engine/mail/message-ref";
import type { AnalyseOptions } from "../../engine/tokens/analysis";
import { MOST_SENT } from "../../pipeline/learning/sent-mail";
import type {
  Account,
  Folder,
  FolderCounts,
  MailReader,
  MessageFilter,
  Pace,
  Read,
  Readable,
} from "../../pipeline/mail-host";
import { analyseUnmarked, isBlank } from "../message";
import { readEach } from "../read-each";
import { HEAD_BYTES, listedFrom } from "./listed-message";
import { readMailFolder, readMessageFile } from "./mail-folder";
import { filesIn, isMaildir, keywordsIn, specialFolders } from "./maildir";

export interface MailPaths {
  junk: string;
  good: string;
  /** In place of the good Maildir's own. These may be mail files too. */
  sent: readonly string[];
  subjectMarker: string | null;
}

interface Entry extends Pick<Message, "size" | "read" | "isNew" | "isAnswered" | "tags"> {
  /** When it was delivered, which a sender cannot fake. A mail file gives only its date. */
  time: number;
  /** When it was last moved or flagged. */
  changed: number;
  isDeleted?: boolean;
  /** Null if it is gone. */
  bytes(limit?: number): Promise<Uint8Array | null>;
  message?: Message;
}

const ACCOUNT = "maildir";
/** One of so many of the newest messages bears Chaff's verdict, if Chaff filters the Maildir. */
const MESSAGES_TO_TELL_BY = 200;

export class MaildirReader implements MailReader {
  readonly hidesMoves = true;
  private readonly folders = new Map<string, { folder: Folder; entries(): Promise<Entry[]> }>();
  /** By their messages' ids. */
  private readonly listed: Entry[] = [];

  constructor(
    private readonly paths: MailPaths,
    private readonly ownAddresses: () => Iterable<string>,
  ) {
    const { junk, good, sent } = paths;
    for (const [index, path] of (sent.length > 0 ? sent : specialFolders(good, "sent")).entries())
      this.add("sent", () => (isMaildir(path) ? entriesIn(path) : newestInFiles(path)), index);
    if (!isMaildir(junk) || !isMaildir(good)) return;
    const places = { junk: [junk], inbox: [good], archives: specialFolders(good, "archive") };
    const everywhere = (["junk", "inbox", "archives"] as const).map((use) => {
      const all = once(() => places[use].flatMap(entriesIn));
      this.add(use, () => all().filter(({ isDeleted }) => !isDeleted));
      return all;
    });
    // What is flagged as deleted waits only to be expunged.
    this.add("trash", () => [
      ...specialFolders(good, "trash").flatMap(entriesIn),
      ...everywhere.flatMap((all) => all().filter(({ isDeleted }) => isDeleted)),
    ]);
  }

  /** Whether junk and good mail are in Maildirs that Chaff delivers to. */
  async isFiltered(): Promise<boolean> {
    const all: { entry: Entry; folderId: string }[] = [];
    for (const [folderId, { folder, entries }] of this.folders)
      if (folder.use !== "sent") for (const entry of await entries()) all.push({ entry, folderId });
    for (const { entry, folderId } of all
      .sort((a, b) => b.entry.time - a.entry.time)
      .slice(0, MESSAGES_TO_TELL_BY))
      if ((await this.messageOf(entry, folderId))?.verdict) return true;
    return false;
  }

  async accounts(): Promise<Account[]> {
    const folders = [...this.folders.values()].map(({ folder }) => folder);
    return [
      { id: ACCOUNT, name: this.paths.good, type: ACCOUNT, addresses: [...this.ownAddresses()], folders },
    ];
  }

  async folderCounts(folderId: string): Promise<FolderCounts> {
    const entries = await this.entriesOf(folderId);
    return { total: entries.length, unread: entries.filter(({ read }) => !read).length };
  }

  async *pagesIn(
    folderId: string,
    pageSize = Infinity,
    filter: MessageFilter = {},
  ): AsyncGenerator<Message[]> {
    const page: Message[] = [];
    for (const entry of await this.entriesOf(folderId)) {
      const message = fits(entry, filter) && (await this.messageOf(entry, folderId));
      if (!message || (filter.headerMessageId ?? message.headerMessageId) !== message.headerMessageId)
        continue;
      if (page.push(message) === pageSize) yield page.splice(0);
    }
    if (page.length > 0) yield page;
  }

  read<Item extends Readable>(
    items: AsyncIterable<Item> | Iterable<Item>,
    options: AnalyseOptions,
    pace: Pace<Item>,
  ): AsyncIterable<Read<Item>[]> {
    return readEach(items, pace, async (item: Readable) => {
      const raw = "raw" in item ? item.raw : await this.listed[item.message.id]?.bytes();
      if (!raw) throw new ChaffError("messageMissing");
      return analyseUnmarked(raw, this.paths, options);
    });
  }

  async contactsAmong(): Promise<Set<string>> {
    return new Set();
  }

  private add(use: NonNullable<Folder["use"]>, list: () => Entry[] | Promise<Entry[]>, index?: number): void {
    const name = `${use}${index ?? ""}`;
    const filterable = use === "inbox" || use === "archives";
    const folder = {
      id: `${ACCOUNT}://${name}`,
      accountId: ACCOUNT,
      name,
      path: `/${name}`,
      depth: 0,
      use,
      filterable,
    };
    this.folders.set(folder.id, { folder, entries: once(async () => list()) });
  }

  private async entriesOf(folderId: string): Promise<Entry[]> {
    const folder = this.folders.get(folderId);
    if (!folder) throw new ChaffError("folderMissing", folderId);
    return folder.entries();
  }

  private async messageOf(entry: Entry, folderId: string): Promise<Message | undefined> {
    const head = entry.message ? null : await entry.bytes(HEAD_BYTES);
    if (head && !isBlank(head)) {
      const { time, size, read, isNew, isAnswered, tags } = entry;
      const id = this.listed.push(entry) - 1;
      entry.message = {
        ...listedFrom(head),
        id,
        folderId,
        time,
        size,
        read,
        isNew,
        isAnswered,
        tags,
        junk: isJunk(entry),
      };
    }
    return entry.message;
  }
}

function entriesIn(maildir: string): Entry[] {
  const keywords = keywordsIn(maildir);
  return (filesIn(maildir) ?? []).flatMap(({ path, flags }) => {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return [];
    return {
      ...{ time: Math.floor(stats.mtimeMs), changed: stats.ctimeMs, size: stats.size },
      ...{ read: flags.includes("S"), isAnswered: flags.includes("R"), isDeleted: flags.includes("T") },
      isNew: /\/new\/[^/]*$/.test(path),
      tags: [...flags].flatMap((letter) => keywords.get(letter) ?? []),
      bytes: (limit) => readMessageFile(path, limit),
    };
  });
}

/** A mail file can be read only from its start, and of sent mail only the headers count. */
async function newestInFiles(path: string): Promise<Entry[]> {
  const newest: Entry[] = [];
  for await (const { raw } of readMailFolder(path)) {
    if (isBlank(raw)) continue;
    const head = new Uint8Array(raw.subarray(0, HEAD_BYTES));
    const time = listedFrom(head).time || Date.now();
    const entry = {
      time,
      changed: time,
      size: raw.length,
      read: true,
      isNew: false,
      tags: [],
      bytes: async () => head,
    };
    if (newest.push(entry) > MOST_SENT) newest.shift();
  }
  return newest;
}

function isJunk({ tags }: Entry): boolean {
  return tags.includes("junk");
}

function fits(entry: Entry, filter: MessageFilter): boolean {
  const { read = entry.read, fromDate, toDate, changedAfter = -Infinity, tags } = filter;
  return (
    entry.time >= (fromDate?.getTime() ?? -Infinity) &&
    entry.time <= (toDate?.getTime() ?? Infinity) &&
    entry.changed > changedAfter &&
    entry.read === read &&
    (!filter.new || entry.isNew) &&
    (!filter.junk || isJunk(entry)) &&
    (!tags || entry.tags.some((tag) => tag in tags.tags))
  );
}

function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}
