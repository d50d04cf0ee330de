// A `MailHost` on a `FakeMailbox`, with the faults of a real one. `mail-host-contract.ts` holds it to what those do.
import { analyse } from "../../../src/engine/analyse";
import { ChaffError, failureOf } from "../../../src/engine/chaff-error";
import { isEmpty } from "../../../src/engine/mail/mail-change";
import { pathOf } from "../../../src/pipeline/mail-host";

export const TIME_LIMIT_MS = 30_000;
/** After a move, the mail program fetches its target. */
const FETCH_MS = 100;

const FILTERS = {
  new: (message) => message.isNew,
  read: (message, read) => message.read === read,
  junk: (message) => message.junk,
  tags: (message, { tags }) => message.tags.some((tag) => tags[tag]),
  headerMessageId: (message, id) => message.headerMessageId === id,
  fromDate: (message, date) => message.time >= date,
  toDate: (message, date) => message.time <= date,
};
const CHANGES = ["junk", "read", "addTags", "removeTags", "moveTo"];

export class FakeMailHost {
  /** Each use of something that is not faked. It throws too, but the pipeline takes that for a host's failure. */
  unfaked = [];
  /** How many messages have been listed and read. */
  costs = { listed: 0, read: 0 };
  /** What each call of `act` did to the server, in order: "mark" or "move". */
  commands = [];

  /** A test replaces these. Each may wait, for ever too, or throw. */
  faults = {
    /** Before each call that asks the mail program. */
    call: (_name, ..._args) => {},
    list: (_folderId, _filter) => {},
    read: (_message) => {},
    /** May give "unanswered" if the reply is lost, and "copied" or "copied, then failed" if the source stays. */
    move: (_messages) => {},
  };

  #mailbox;
  #clock;

  constructor(mailbox) {
    this.#mailbox = mailbox;
    this.#clock = mailbox.clock;
  }

  refuse(what) {
    this.unfaked.push(what);
    throw new Error(`Not faked: ${what}`);
  }

  /** The `MailHost` for one process. Once `life` is aborted, it takes no more calls. */
  forProcess(life) {
    const mailbox = this.#mailbox;
    const ask = async (name, ...args) => {
      await this.faults.call(name, ...args);
      await this.#clock.sleep(1);
      if (life.aborted) await new Promise(() => {});
    };
    const asking =
      (name, answer) =>
      (...args) =>
        ask(name, ...args).then(() => answer(...args));
    const calls = {
      folderCounts: (folderId) => {
        const listed = this.#listed(folderId);
        return { total: listed.length, unread: listed.filter(({ read }) => !read).length };
      },
      contactsAmong: (addresses) => new Set(addresses.filter((each) => mailbox.contacts.has(each))),
      byId: (ref) => this.#byId(ref),
      locate: (refs) => this.#locate(refs),
      locateAnywhere: (refs) =>
        this.#locate(refs).map(
          (found, index) => found ?? this.#twinOf(refs[index], [...mailbox.entries.values()], new Set()),
        ),
      readRaw: (message) => this.#readRaw(message),
      act: (acts) => this.#act(acts, ask),
      hasTag: (key) => mailbox.tags.has(key),
      ensureOwnTags(keys, buckets) {
        const isOwn = (key) => key.startsWith("chaff-") || buckets.some(({ tag }) => tag === key);
        for (const key of keys.filter(isOwn)) mailbox.tags.add(key);
      },
      isGreyedOut: () => false,
      fetchUnopened(folderIds) {
        const isEmptyHere = (id) => mailbox.folder(id).listed.size === 0;
        for (const id of folderIds.filter(isEmptyHere)) mailbox.fetch(id);
        return folderIds.filter(isEmptyHere);
      },
      fetchFolders(folderIds) {
        for (const id of folderIds) mailbox.fetch(id);
      },
      isInFront: () => false,
    };
    const host = {
      ...Object.fromEntries(Object.entries(calls).map(([name, answer]) => [name, asking(name, answer)])),
      hidesMoves: undefined,
      accounts: async () => structuredClone(mailbox.accounts),
      pagesIn: (...args) => this.#pagesIn(ask, ...args),
      read: (...args) => this.#read(ask, ...args),
      asReadAt: (message, time) =>
        mailbox.entries.get(message.id)?.readAt >= time ? { ...message, read: false } : message,
    };
    const get = (_, name) => (name in host || name === "then" ? host[name] : this.refuse(String(name)));
    return new Proxy(host, { get });
  }

  #listed(folderId) {
    const folder = this.#mailbox.folders.get(folderId);
    if (!folder) throw new ChaffError("folderMissing", pathOf(folderId));
    return [...folder.listed.values()];
  }

  async *#pagesIn(ask, folderId, pageSize = 1000, filter = {}) {
    const tests = Object.entries(filter).flatMap(([name, value]) => {
      const matches = FILTERS[name] ?? this.refuse(`the filter ${name}`);
      return value === undefined ? [] : (message) => matches(message, value);
    });
    await ask("pagesIn");
    await this.#inTime(() => this.faults.list(folderId, filter));
    const messages = this.#listed(folderId)
      .map((entry) => this.#mailbox.messageOf(entry))
      .filter((message) => tests.every((matches) => matches(message)));
    do {
      this.costs.listed += Math.min(pageSize, messages.length);
      yield messages.splice(0, pageSize);
    } while (messages.length > 0);
  }

  async *#read(ask, items, options, { batchSize, isUrgent, signal, onRead, giveWay }) {
    const cancelled = new Promise((resolve) => signal?.addEventListener("abort", () => resolve(null)));
    const readOne = async (item) => {
      if (!isUrgent) await giveWay?.();
      await ask("read");
      let outcome;
      try {
        const raw = item.raw ?? (await this.#readRaw(item.message));
        outcome = { analysis: await this.#clock.standStillFor(analyse(raw, options)), failure: null };
      } catch (error) {
        outcome = { analysis: null, failure: failureOf(error, "messageUnreadable") };
      }
      onRead?.({ ...item, ...outcome });
      return { ...item, ...outcome };
    };
    const ahead = [];
    const batch = async () => (await Promise.all(ahead.splice(0))).filter(Boolean);
    for await (const item of items) {
      if (signal?.aborted) break;
      if (ahead.push(Promise.race([readOne(item), cancelled])) === batchSize) yield batch();
    }
    if (ahead.length > 0) yield batch();
  }

  async #readRaw({ id }) {
    const entry = this.#mailbox.entries.get(id);
    if (!entry) throw new ChaffError("messageMissing");
    try {
      await this.#inTime(() => this.faults.read(this.#mailbox.messageOf(entry)));
    } catch (error) {
      throw error.code === "noAnswer" || !error.code ? new ChaffError("messageUnreadable") : error;
    }
    if (!entry.folder.held.has(entry.copy)) throw new ChaffError("messageUnreadable");
    this.costs.read++;
    return entry.copy.raw;
  }

  #byId({ id, folderId, fingerprint }) {
    const entry = this.#mailbox.entries.get(id);
    const message = entry && this.#mailbox.messageOf(entry);
    return message?.folderId === folderId && message.fingerprint === fingerprint ? message : null;
  }

  #locate(refs) {
    const found = refs.map((ref) => this.#byId(ref));
    const taken = new Set(found.map((message) => message?.id));
    const listedIn = (folderId) => [...(this.#mailbox.folders.get(folderId)?.listed.values() ?? [])];
    return refs.map((ref, index) => found[index] ?? this.#twinOf(ref, listedIn(ref.folderId), taken));
  }

  #twinOf({ headerMessageId, fingerprint, size }, entries, taken) {
    const [twin = null] = entries
      .filter(({ id, copy }) => copy.headerMessageId === headerMessageId && !taken.has(id))
      .map((entry) => this.#mailbox.messageOf(entry))
      .filter((message) => message.fingerprint === fingerprint)
      .reverse()
      .sort((a, b) => Math.abs(a.size - size) - Math.abs(b.size - size));
    taken.add(twin?.id);
    return twin;
  }

  async #act(acts, ask) {
    const routes = new Map();
    const results = acts.map(({ message, change }) => {
      for (const name of Object.keys(change)) if (!CHANGES.includes(name)) this.refuse(`the change ${name}`);
      const { moveTo, ...marks } = change;
      const entry = this.#mailbox.entries.get(message.id);
      const result = { marked: !isEmpty(change) && (!!entry || isEmpty(marks)), moved: false, failure: null };
      if (!isEmpty(marks) && !entry) result.failure = { code: "markFailed", detail: "" };
      if (!isEmpty(marks) && entry) {
        this.commands.push("mark");
        this.#mailbox.mark(entry, marks);
      }
      if (!moveTo || moveTo === message.folderId) return result;
      if (!entry) return { ...result, failure: { code: "messageMissing", detail: "" } };
      const route = `${message.folderId}\n${moveTo}`;
      routes.set(route, [...(routes.get(route) ?? []), { entry, result }]);
      return result;
    });
    for (const [route, group] of routes) {
      await ask("move");
      const entries = group.map(({ entry }) => entry);
      const failure = await this.#inTime(() => this.#move(entries, route.split("\n")[1])).then(
        () => null,
        (error) =>
          error.code === "noAnswer"
            ? { code: "moveFailed", detail: "timeout" }
            : failureOf(error, "moveFailed"),
      );
      for (const { result } of group) Object.assign(result, { moved: !failure, failure });
    }
    await ask("reply");
    return results;
  }

  /** The move goes on when its caller has stopped waiting. It is reported once its target has been fetched. */
  async #move(entries, folderId) {
    const mailbox = this.#mailbox;
    const sources = entries.map((entry) => mailbox.messageOf(entry));
    this.commands.push("move");
    // Even a move that fails makes the ids lapse.
    for (const entry of entries) mailbox.renumber(entry);
    const mood = await this.faults.move(sources);
    const keeps = /^copied/.test(mood);
    const target = mailbox.folder(folderId);
    for (const [index, entry] of entries.entries()) {
      if (!entry.folder.held.has(entry.copy)) continue;
      const copy = mailbox.moveOnServer(entry.folder, entry.copy, folderId, { keeps });
      const hand = mailbox.selected.includes(entry) ? "selected" : "none";
      if (mood !== "unanswered")
        copy.unreported = { kind: keeps ? "copied" : "moved", from: sources[index], hand };
    }
    if (mood === "unanswered") await new Promise(() => {});
    if (!keeps) mailbox.drop(entries.filter(({ id }) => mailbox.entries.has(id)));
    this.#clock.after(FETCH_MS, () => mailbox.fetch(target.id));
    if (mood === "copied, then failed") throw new Error("Not deleted");
  }

  async #inTime(call) {
    const answer = call();
    if (!(answer instanceof Promise)) return answer;
    return new Promise((resolve, reject) => {
      const cancel = this.#clock.after(TIME_LIMIT_MS, () => reject(new ChaffError("noAnswer")));
      answer.then(resolve, reject).finally(cancel);
    });
  }
}
