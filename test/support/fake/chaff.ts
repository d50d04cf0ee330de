// Chaff on a fake mailbox and clock, with its real store and the pages' real calls. Import this first.
// Each step returns once Chaff has dealt with it, so a test needs no polling.
import "../newer-built-ins";
import "fake-indexeddb/auto";
import Dexie from "dexie";
import { afterEach, beforeEach, expect, vi } from "vitest";
import { handlers } from "../../../src/background/calls/handlers";
import { periodicUpkeep } from "../../../src/background/data/periodic-upkeep";
import { failureOf } from "../../../src/engine/chaff-error";
import { trackNewFolders } from "../../../src/pipeline/arrivals/catch-up";
import * as events from "../../../src/pipeline/arrivals/events";
import { soon, unattended } from "../../../src/pipeline/common/tasks";
import { createPipeline } from "../../../src/pipeline/create-pipeline";
import { learnQuietly } from "../../../src/pipeline/learning/learn-quietly";
import { closeQuestionsSoon } from "../../../src/pipeline/review/answered-elsewhere";
import { checkJunkFolderSoon } from "../../../src/pipeline/review/check-junk-folders";
import { Store } from "../../../src/store/store";
import { goodLetter, junkLetter, many } from "../letters";
import { Queries } from "../queries";
import { training } from "../training";
import { FakeClock } from "./clock";
import { FakeMailHost } from "./mail-host";
import { FakeMailbox } from "./mailbox";

// The calls ask Thunderbird for these few things themselves. Any other use of it fails, as there is no `messenger`.
const outside = vi.hoisted(() => ({ chaff: null }));
vi.mock("webextension-polyfill", () => {
  const session = {
    get: async () => outside.chaff.session,
    set: async (values) => Object.assign(outside.chaff.session, values),
  };
  return { default: { storage: { session } } };
});
vi.mock("../../../src/texts/translate", () => ({ t: (key) => key }));
vi.mock("../../../src/background/runtime/changes", () => ({
  broadcastChange: (...topics) => outside.chaff.pipeline.notify.changed(...topics),
}));
vi.mock("../../../src/background/runtime/open-pipeline", () => ({
  isDamaged: () => false,
  onPipeline: (task) => outside.chaff.onPipeline(task),
}));
vi.mock("../../../src/thunderbird/clock", () => ({
  pause: (milliseconds) => outside.chaff.pipeline.clock.sleep(milliseconds),
  keepAwake: (task) => outside.chaff.pipeline.clock.keepAwake(task),
}));
vi.mock("../../../src/thunderbird/window/selections", () => ({
  selectedMessages: async () =>
    outside.chaff.mailbox.selected.map((each) => outside.chaff.mailbox.messageOf(each)),
}));
vi.mock("../../../src/thunderbird/messages/tags", () => ({
  ensureTags: async (tags) => void tags.map(({ key }) => outside.chaff.mailbox.tags.add(key)),
  restyleTag: async ({ key }) => void outside.chaff.mailbox.tags.add(key),
  tagKeyNamed: async () => undefined,
}));

const START = Date.UTC(2026, 8, 7, 9);
const HOUR_MS = 3_600_000;
/** The mailbox's own events come sooner than this. */
const LULL_MS = 300;
const ONE_CLICK_MS = 100;
const FOLDERS = ["INBOX", "Junk", "Sent", "Trash", "Archives"];

/** What the background script does when it hears of a change. */
const afterChange = soon(200, async (pipeline, topics) => {
  if (topics.includes("history")) closeQuestionsSoon(pipeline);
  if (topics.includes("settings") || topics.includes("database")) checkJunkFolderSoon(pipeline, "all");
  if (topics.includes("buckets")) await trackNewFolders(pipeline);
});

const LISTENERS = {
  arrived: (pipeline, folderId, messages) => events.onArrivals(pipeline, folderId, Promise.resolve(messages)),
  moved: (pipeline, moves) => events.onMoves(pipeline, "moved", Promise.resolve(moves)),
  copied: (pipeline, moves) => events.onMoves(pipeline, "copied", Promise.resolve(moves)),
  updated: events.onUpdates,
  deleted: events.onDeletions,
  countsChanged: events.onCountsChanged,
  folderRenamed: events.onFolderRenamed,
  foldersChanged: events.onFoldersChanged,
};

export class FakeChaff extends Queries {
  #life;
  #updates = [];

  /** A new mailbox and a new installation for each test. */
  static forEachTest({ trained = true } = {}) {
    const chaff = new FakeChaff();
    beforeEach(async () => {
      await chaff.install();
      if (trained) await chaff.train();
    });
    afterEach(() => chaff.uninstall());
    return chaff;
  }

  async install() {
    outside.chaff = this;
    this.clock = new FakeClock(START);
    this.mailbox = new FakeMailbox(this.clock);
    this.host = new FakeMailHost(this.mailbox);
    /** The codes of failures of work that nobody waited for. A test that expects some takes them out. */
    this.failures = [];
    this.patienceMs = 15_000;
    this.mailbox.tell = (event, ...args) => this.#hear(event, args);
    this.clock.onAlarm = (name) => this.onPipeline((pipeline) => events.onAlarm(pipeline, name));
    await this.start();
  }

  async uninstall() {
    this.crash();
    await Dexie.delete("chaff");
    vi.useRealTimers();
    expect({ unfaked: this.host.unfaked, failures: this.failures }).toEqual({ unfaked: [], failures: [] });
  }

  /** The script ends in mid-work, and only what is stored remains. Calls that the host has taken go on. */
  crash() {
    this.#life.abort();
    this.pipeline.records.database.close();
    this.#updates = [];
  }

  /** A start of the mail program. */
  async start() {
    this.session = {};
    this.clock.alarms.clear();
    this.mailbox.restart();
    await this.#open(events.onStart);
  }

  async restart() {
    this.crash();
    await this.start();
  }

  /** The script is suspended, and woken again. */
  async suspend() {
    const wasBusy = this.clock.awake.size > 0;
    this.crash();
    await this.#open((pipeline) => events.onResume(pipeline, wasBusy));
  }

  async #open(begin) {
    const life = new AbortController();
    const records = await Store.open(undefined, () => this.clock.now());
    const pipeline = createPipeline({
      mail: this.host.forProcess(life.signal),
      clock: this.clock.forProcess(life.signal),
      records,
      notify: {
        changed: (...topics) => void topics.map((topic) => afterChange(pipeline, topic)),
        failed: async (error) => void (life.signal.aborted || this.failures.push(failureOf(error))),
        ...{ jobProgressed() {}, async jobEnded() {}, async filtered() {} },
        ...{ async goodMail() {}, foreignFlag() {} },
      },
    });
    [this.pipeline, this.#life] = [pipeline, life];
    const everySixHours = () => {
      for (const task of [learnQuietly, periodicUpkeep]) this.onPipeline(task);
      pipeline.clock.after(6 * HOUR_MS, everySixHours);
    };
    pipeline.clock.after(6 * HOUR_MS, everySixHours);
    this.onPipeline(begin);
    await this.rest();
  }

  onPipeline(task) {
    const { pipeline } = this;
    if (this.#life?.signal.aborted === false) void unattended(pipeline, async () => task(pipeline));
  }

  #hear(event, args) {
    if (event !== "updated") return this.onPipeline((pipeline) => LISTENERS[event](pipeline, ...args));
    if (this.#life.signal.aborted || this.#updates.push(...args) > 1) return;
    const ofClick = this.clock.sleep(ONE_CLICK_MS).then(() => this.#updates.splice(0));
    this.onPipeline((pipeline) => LISTENERS.updated(pipeline, ofClick));
  }

  async pass(milliseconds) {
    await this.clock.pass(milliseconds);
  }

  /** Lets time pass until Chaff has nothing left to do, or the test's patience is at its end. */
  async rest() {
    const end = this.clock.now() + this.patienceMs;
    const isIdle = () => this.clock.awake.size === 0;
    do await this.clock.passUntil(isIdle, Math.max(0, end - this.clock.now()));
    while ((await this.clock.passUntil(() => !isIdle(), LULL_MS)) && this.clock.now() < end);
  }

  /** Starts a page's call, and does not wait for it. */
  begin(name, args) {
    const { pipeline } = this;
    return pipeline.clock.keepAwake(async () => handlers[name](pipeline, args));
  }

  /** For a call that only looks. */
  ask(name, args) {
    return this.clock.until(this.begin(name, args));
  }

  async call(name, args) {
    const result = await this.ask(name, args);
    await this.rest();
    return result;
  }

  async job(name, args) {
    await this.ask(name, args);
    return this.jobEnd();
  }

  async jobEnd() {
    await this.clock.passUntil(() => this.pipeline.job.state !== "running", HOUR_MS);
    const { job } = this.pipeline;
    await this.rest();
    return job;
  }

  async train() {
    const shelf = await this.account("shelf", ["Good", "Bad"], { without: FOLDERS });
    await shelf.receive(
      many(30, (n) => goodLetter(`Notes ${n}`)),
      { folder: "Good", read: true },
    );
    await shelf.receive(
      many(30, (n) => junkLetter(`Prize ${n}`)),
      { folder: "Bad", read: true },
    );
    const job = await this.job("train", training([shelf.folder("Good")], [shelf.folder("Bad")]));
    expect(job).toMatchObject({ state: "done" });
  }

  /** A new account with the usual folders and these. */
  async account(name = "me", more = [], { without = [] } = {}) {
    this.mailbox.addAccount(name, [...FOLDERS.filter((each) => !without.includes(each)), ...more]);
    await this.rest();
    return new FakeAccount(this, name);
  }

  async queued(kind) {
    return (await this.ask("queue", { kinds: kind && [kind], search: "", offset: 0, limit: 100 })).rows;
  }

  status() {
    return this.ask("status");
  }

  get taught() {
    return this.pipeline.records.taught;
  }

  /** The rows of one of the store's tables. */
  stored(table) {
    return this.pipeline.records.database.table(table).toArray();
  }

  /** "junk", "good" or undefined. */
  async lessonOn(subject) {
    const identity = (await this.entry(subject))?.identity;
    const lessons = await this.stored("lessons");
    return ["good", "junk"][
      lessons.find((each) => each.identity === identity && each.model === "junk")?.category
    ];
  }

  /** Answers for the messages of these history rows. */
  async answer(label, ...subjects) {
    const historyIds = (await this.entries(subjects)).map(({ id }) => id);
    return this.call("teach", { target: { historyIds }, label });
  }
}

/** Folders go by their paths here, and messages by their subjects. */
class FakeAccount {
  #chaff;
  #mailbox;

  constructor(chaff, id) {
    [this.#chaff, this.#mailbox] = [chaff, chaff.mailbox];
    this.id = id;
    [this.inbox, this.junk] = [this.folder("INBOX"), this.folder("Junk")];
  }

  folder(path) {
    return `${this.id}://${path}`;
  }

  /** Only to the server. */
  deliver(letters, { folder = "INBOX", read = false } = {}) {
    this.#mailbox.deliver(this.folder(folder), letters, { read });
  }

  fetch(...paths) {
    for (const path of paths) this.#mailbox.fetch(this.folder(path));
    return this.#chaff.rest();
  }

  receive(letters, options = {}) {
    this.deliver(letters, options);
    return this.fetch(options.folder ?? "INBOX");
  }

  /** Gives each letter's row of the history. */
  async filtered(letters) {
    await this.receive(letters);
    const rows = await this.#chaff.entries(letters.map((text) => /^Subject: (.*?)\r?$/m.exec(text)[1]));
    expect(rows).not.toContain(undefined);
    return rows;
  }

  /** What the server holds. */
  messages(path = "INBOX") {
    return [...this.#mailbox.folder(this.folder(path)).held];
  }

  subjects(path) {
    return this.messages(path)
      .map(({ subject }) => subject)
      .sort();
  }

  message(path, subject) {
    return this.#held(path, [subject])[0];
  }

  /** Changes the account's own settings. */
  configure(own) {
    const plain = { enabled: true, watchedFolderIds: null, junkFolderId: null, unsureFolderId: null };
    const { accounts } = this.#chaff.pipeline.records.settings;
    return this.#chaff.call("changeSettings", { accounts: { ...accounts, [this.id]: { ...plain, ...own } } });
  }

  /** Another program changes the marks on the server, and then moves, copies or deletes the messages. */
  onPhone(path, subjects, { to, copyTo, deletes = false, ...marks }) {
    const source = this.#mailbox.folder(this.folder(path));
    for (const copy of this.#held(path, subjects)) {
      Object.assign(copy, marks);
      if (to ?? copyTo) this.#mailbox.moveOnServer(source, copy, this.folder(to ?? copyTo), { keeps: !to });
      if (deletes) source.held.delete(copy);
    }
  }

  select(path, subjects) {
    const { listed } = this.#mailbox.folder(this.folder(path));
    this.#mailbox.selected = this.#held(path, subjects).map((copy) => listed.get(copy));
    return this.#mailbox.selected;
  }

  /** The user's own move in the mail program. */
  drag(path, subjects, to) {
    this.#mailbox.drag(this.select(path, subjects), this.folder(to));
    this.#mailbox.selected = [];
    return this.#chaff.rest();
  }

  /** The user's own change of marks in the mail program. */
  mark(path, subjects, marks) {
    for (const entry of this.select(path, subjects)) this.#mailbox.mark(entry, marks);
    return this.#chaff.rest();
  }

  #held(path, subjects) {
    const found = this.messages(path).filter(({ subject }) => subjects.includes(subject));
    if (found.length < subjects.length) throw new Error(`${path} lacks some of: ${subjects}`);
    return found;
  }
}
