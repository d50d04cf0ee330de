// Accounts on a server, and a mail program's index of them. The index learns of a change on the server only by a fetch.
// It has no placeholders, message filters or junk filter of its own: those are tested in the real Thunderbird.
import { decodeHeader, firstHeader, splitHeaders } from "../../../src/engine/mail/headers";
import { toMessage } from "../../../src/thunderbird/messages/message";

const USES = { INBOX: "inbox", Junk: "junk", Sent: "sent", Trash: "trash", Archives: "archives" };
/** Thunderbird gathers new mail for so long before it tells of it. */
const ANNOUNCEMENT_MS = 200;

export class FakeMailbox {
  accounts = [];
  /** By id. Each has `held`, the server's copies, and `listed`, the index's entries. */
  folders = new Map();
  /** By message id. */
  entries = new Map();
  contacts = new Set();
  tags = new Set(["$label1"]);
  /** The entries that the user has selected. */
  selected = [];
  /** Hears each event: its name, and what `events.ts` of the pipeline takes. */
  tell = (_event, ..._args) => {};
  #lastId = 0;

  constructor(clock) {
    this.clock = clock;
  }

  addAccount(name, paths) {
    const account = { id: name, name, type: "imap", addresses: [`${name}@home.test`], folders: [] };
    this.accounts.push(account);
    for (const path of paths) this.addFolder(account.id, path);
  }

  addFolder(accountId, path) {
    const [id, use] = [`${accountId}://${path}`, USES[path] ?? null];
    const filterable = [null, "inbox", "archives"].includes(use);
    const { folders } = this.accounts.find((each) => each.id === accountId);
    folders.push({ id, accountId, name: path, path: `/${path}`, depth: 0, use, filterable });
    this.folders.set(id, { id, held: new Set(), listed: new Map() });
    this.tell("foldersChanged", id);
  }

  renameFolder(oldId, path) {
    const folder = this.folder(oldId);
    const described = this.accounts.flatMap(({ folders }) => folders).find(({ id }) => id === oldId);
    folder.id = `${described.accountId}://${path}`;
    Object.assign(described, { id: folder.id, name: path, path: `/${path}` });
    this.folders.delete(oldId);
    this.folders.set(folder.id, folder);
    for (const entry of folder.listed.values()) this.renumber(entry);
    this.tell("folderRenamed", oldId, folder.id);
    this.tell("foldersChanged");
  }

  deleteFolder(id) {
    for (const entry of this.folder(id).listed.values()) this.entries.delete(entry.id);
    this.folders.delete(id);
    for (const account of this.accounts) account.folders = account.folders.filter((each) => each.id !== id);
    this.tell("foldersChanged");
  }

  folder(id) {
    if (!this.folders.has(id)) throw new Error(`The test made no folder ${id}`);
    return this.folders.get(id);
  }

  /** Letters are strings or Buffers. */
  deliver(folderId, letters, { read = false } = {}) {
    for (const letter of letters) {
      const raw = Buffer.from(letter).toString("latin1");
      this.folder(folderId).held.add({
        raw,
        ...headersOf(raw, this.clock.now()),
        read,
        junk: false,
        tags: [],
      });
    }
  }

  /** Brings a folder's index up to date with the server. */
  fetch(folderId) {
    const folder = this.folder(folderId);
    this.drop([...folder.listed.values()].filter(({ copy }) => !folder.held.has(copy)));
    const added = [];
    for (const copy of folder.held) {
      const entry = folder.listed.get(copy);
      if (entry) this.#show(entry, copy);
      else added.push(this.#list(folder, copy, !copy.read));
    }

    const moves = added.flatMap((entry) => {
      const { unreported } = entry.copy;
      entry.copy.unreported = undefined;
      return unreported ? { from: unreported.from, to: this.messageOf(entry), report: unreported } : [];
    });
    const { kind, hand } = moves[0]?.report ?? {};
    if (kind) this.tell(kind, { moves: moves.map(({ from, to }) => ({ from, to })), hand });

    // Thunderbird keeps quiet about read mail, and about a Message-ID that another new message has.
    const newIds = new Set();
    const isFirst = ({ copy }) => !newIds.has(copy.headerMessageId) && newIds.add(copy.headerMessageId);
    const fresh = new Set(added);
    const news = [...folder.listed.values()].filter((each) => each.isNew && isFirst(each) && fresh.has(each));
    const messages = news.map((entry) => this.messageOf(entry));
    if (news.length > 0) this.clock.after(ANNOUNCEMENT_MS, () => this.tell("arrived", folder.id, messages));
  }

  /** A change of flags in the mail program. */
  mark(entry, { junk = entry.junk, read = entry.read, addTags = [], removeTags = [] }) {
    const tags = [...new Set([...entry.tags.filter((tag) => !removeTags.includes(tag)), ...addTags])];
    this.#show(entry, Object.assign(entry.copy, { junk, read, tags }));
  }

  /** The user's own move, which is reported at once. */
  drag(entries, folderId) {
    const moves = entries.map((entry) => {
      const from = this.messageOf(entry);
      const copy = this.moveOnServer(entry.folder, entry.copy, folderId);
      this.#unlist(entry);
      return { from, to: this.messageOf(this.#list(this.folder(folderId), copy, false)) };
    });
    this.tell("moved", { moves, hand: "selected" });
  }

  /** Returns the new copy. */
  moveOnServer(source, copy, folderId, { keeps = false } = {}) {
    const moved = { ...copy };
    this.folder(folderId).held.add(moved);
    if (!keeps) source.held.delete(copy);
    return moved;
  }

  drop(entries) {
    const messages = entries.map((entry) => this.messageOf(entry));
    for (const entry of entries) this.#unlist(entry);
    if (messages.length > 0) this.tell("deleted", messages);
  }

  /** Ids lapse, and start again from the bottom, so an old one may name another message. */
  restart() {
    const entries = [...this.entries.values()].reverse();
    this.entries.clear();
    this.#lastId = 0;
    this.selected = [];
    for (const entry of entries) this.renumber(Object.assign(entry, { id: 0, isNew: false }));
    for (const { held } of this.folders.values()) for (const copy of held) copy.unreported = undefined;
  }

  renumber(entry) {
    this.entries.delete(entry.id);
    entry.id = ++this.#lastId;
    this.entries.set(entry.id, entry);
  }

  messageOf({ id, folder, copy, read, junk, tags, isNew }) {
    const known = tags.filter((tag) => this.tags.has(tag));
    const marks = { id, folder, read, junk, tags: known, new: isNew, headersOnly: false };
    return toMessage({ ...copy, ...marks, size: copy.raw.length, ccList: [], bccList: [] });
  }

  #list(folder, copy, isNew) {
    const entry = { folder, copy, read: copy.read, junk: copy.junk, tags: copy.tags, isNew };
    this.renumber(entry);
    folder.listed.set(copy, entry);
    this.tell("countsChanged", folder.id);
    return entry;
  }

  #unlist(entry) {
    entry.folder.listed.delete(entry.copy);
    this.entries.delete(entry.id);
    this.tell("countsChanged", entry.folder.id);
  }

  #show(entry, { read, junk, tags }) {
    const marks = [
      ...(junk === entry.junk ? [] : [`junk ${junk}`]),
      ...tags.flatMap((tag) => (entry.tags.includes(tag) ? [] : `tagged ${tag}`)),
      ...entry.tags.flatMap((tag) => (tags.includes(tag) ? [] : `untagged ${tag}`)),
    ];
    if (read !== entry.read) this.tell("countsChanged", entry.folder.id);
    if (read && !entry.read) entry.readAt = this.clock.now();
    Object.assign(entry, { read, junk, tags, isNew: entry.isNew && !read });
    const isSelected = this.selected.includes(entry);
    if (marks.length > 0) this.tell("updated", { message: this.messageOf(entry), marks, isSelected });
  }
}

function headersOf(raw, now) {
  const { headers } = splitHeaders(raw);
  const header = (name) => decodeHeader(firstHeader(headers, name)).trim();
  return {
    headerMessageId: header("message-id").replace(/^<|>$/g, ""),
    author: header("from"),
    subject: header("subject"),
    recipients: [header("to"), header("cc")].flatMap((list) => list.split(/\s*,\s*/)).filter(Boolean),
    date: Date.parse(header("date")) || now,
  };
}
