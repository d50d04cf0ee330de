// The mail that -T and -B are given, as a mailbox for the pipeline. Each folder is listed once.
import { statSync } from "node:fs";
import { ChaffError } from "../../engine/chaff-error";
import type { Message } from "../../engine/mail/message-ref";
import { MOST_SENT } from "../../pipeline/learning/sent-mail";
import type {
  Account,
  Folder,
  FolderCounts,
  MailReader,
  MessageFilter,
  Readable,
} from "../../pipeline/mail-host";
import { analyseUnmarked, isBlank } from "../message";
import { readEach } from "../read-each";
import { HEAD_BYTES, listedFrom } from "./listed-message";
import { readMailFolder, readMessageFile } from "./mail-folder";
import { filesIn, isMaildir, keywordsIn, specialFolders } from "./maildir";

interface MailPaths {
  junk: string;
  good: string;
  /** In place of the good Maildir's own. These may be mail files too. */
  sent: readonly string[];
  subjectMarker: string | null;
}

interface Entry {
  /** `time` is that of the delivery, which a sender cannot fake. A mail file gives only its date. */
  state: Pick<Message, "time" | "size" | "read" | "isNew" | "isAnswered" | "junk" | "tags">;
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
      this.add(
        "sent",
        () => (isMaildir(path) ? entriesIn(path).slice(-MOST_SENT) : newestInFiles(path)),
        index,
      );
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
    all.sort((a, b) => b.entry.state.time - a.entry.state.time);
    for (const { entry, folderId } of all.slice(0, MESSAGES_TO_TELL_BY))
      if ((await this.messageOf(entry, folderId))?.verdict) return true;
    return false;
  }

  async accounts(): Promise<Account[]> {
    const folders = [...this.folders.values()].map(({ folder }) => folder);
    return [{ id: ACCOUNT, name: ACCOUNT, type: ACCOUNT, addresses: [...this.ownAddresses()], folders }];
  }

  async folderCounts(folderId: string): Promise<FolderCounts> {
    const entries = await this.entriesOf(folderId);
    return { total: entries.length, unread: entries.filter(({ state }) => !state.read).length };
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

  readonly read: MailReader["read"] = (items, options, pace) =>
    readEach(items, pace, async (item: Readable) => {
      const raw = "raw" in item ? item.raw : await this.listed[item.message.id]?.bytes();
      if (!raw) throw new ChaffError("messageMissing");
      return analyseUnmarked(raw, this.paths, options);
    });

  async contactsAmong(): Promise<Set<string>> {
    return new Set();
  }

  private add(use: NonNullable<Folder["use"]>, list: () => Entry[] | Promise<Entry[]>, index?: number): void {
    const name = `${use}${index ?? ""}`;
    const filterable = use === "inbox" || use === "archives";
    const id = `${ACCOUNT}://${name}`;
    const folder = { id, accountId: ACCOUNT, name, path: `/${name}`, depth: 0, use, filterable };
    this.folders.set(id, { folder, entries: once(async () => list()) });
  }

  private async entriesOf(folderId: string): Promise<Entry[]> {
    const folder = this.folders.get(folderId);
    if (!folder) throw new ChaffError("folderMissing", folderId);
    return folder.entries();
  }

  private async messageOf(entry: Entry, folderId: string): Promise<Message | undefined> {
    const head = entry.message ? null : await entry.bytes(HEAD_BYTES);
    if (head && !isBlank(head))
      entry.message = { ...listedFrom(head), ...entry.state, id: this.listed.push(entry) - 1, folderId };
    return entry.message;
  }
}

function entriesIn(maildir: string): Entry[] {
  const keywords = keywordsIn(maildir);
  return (filesIn(maildir) ?? []).flatMap(({ path, flags }) => {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return [];
    const tags = [...flags].flatMap((letter) => keywords.get(letter) ?? []);
    const marks = { read: flags.includes("S"), isAnswered: flags.includes("R"), junk: tags.includes("junk") };
    const isNew = /\/new\/[^/]*$/.test(path);
    return {
      state: { time: Math.floor(stats.mtimeMs), size: stats.size, isNew, tags, ...marks },
      changed: stats.ctimeMs,
      isDeleted: flags.includes("T"),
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
    const state = { time, size: raw.length, read: true, isNew: false, junk: false, tags: [] };
    if (newest.push({ state, changed: time, bytes: async () => head }) > MOST_SENT) newest.shift();
  }
  return newest;
}

function fits({ state, changed }: Entry, filter: MessageFilter): boolean {
  const { read = state.read, fromDate, toDate, changedAfter = -Infinity, tags } = filter;
  return (
    state.time >= (fromDate?.getTime() ?? -Infinity) &&
    state.time <= (toDate?.getTime() ?? Infinity) &&
    changed > changedAfter &&
    state.read === read &&
    (!filter.new || state.isNew) &&
    (!filter.junk || state.junk) &&
    (!tags || state.tags.some((tag) => tag in tags.tags))
  );
}

function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}
