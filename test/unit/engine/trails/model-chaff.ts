// The real `step`, inside as little of the add-on as it needs: the history, the queue, and the runner.

import { step } from "../../../../src/engine/trails/step";
import { emptyTrail } from "../../../../src/engine/trails/trail";
import { renamed } from "../../../../src/store/rename-folders";

const BUCKET = 1;
const WATCHED = ["inbox", "lists"];
const TRACKED = [...WATCHED, "junk", "bills"];
const TIME_LIMIT_MS = 30_000;

export class ModelChaff {
  /** What is on disk. `seen` holds the tracked folders in which the message is counted. */
  stored = { trail: emptyTrail(1), rows: [], queue: [], seen: [] };
  /** Each lesson that was learned: "junk", "good", "bucket" or "no bucket". */
  lessons = [];
  questions = 0;
  /** The moves that the server has made on Chaff's own verdict. */
  verdictMoves = 0;
  /** Each observation with its time and commands. */
  diary = [];
  /** How often it was stopped before it knew whether a move had been made. It then has to ask again. */
  interruptions = 0;
  isOn = true;
  /** What the script has put off is lost when it stops. */
  #life = 0;
  #isFiltering = false;

  /** `verdict` is "junk", "good", "unsure" or "bucket". `movesFirst` sets the marks after the move. */
  constructor(thunderbird, { verdict, movesFirst }) {
    Object.assign(this, { thunderbird, verdict, movesFirst, clock: thunderbird.clock });
    const is =
      (...roles) =>
      (id) =>
        roles.includes(thunderbird.roleOf(id));
    this.folders = {
      ...{ isEnabled: () => true, isUnsure: () => false, isIn: () => false, shareAccount: () => true },
      ...{ isWatched: is(...WATCHED), isForKeeping: is(...WATCHED), isJunk: is("junk") },
      bucketIn: (id) => (is("bills")(id) ? BUCKET : undefined),
      find: (name) => ({ name }),
    };
    thunderbird.listener = this;
  }

  get row() {
    return this.stored.rows[0];
  }

  announced(role, header) {
    if (this.isOn && header && header.id === this.thunderbird.header(role)?.id) this.#admit(header, false);
    this.#later(1000, () => this.#check([role], false));
  }

  moved(message, to, hand) {
    const isArriving = message.isNew && !this.stored.seen.includes(message.folderId);
    if (this.isOn) this.#follow({ kind: "moved", message, to, hand, isArriving, isOld: false });
  }

  deleted(message) {
    if (this.isOn) this.#follow({ kind: "vanished", message });
  }

  flagged(message, junk, isSelected) {
    const marks = [`junk ${junk}`];
    if (this.isOn) this.#follow({ kind: "flagged", message, marks, isSelected, isArriving: false });
  }

  renamed(oldId, newId) {
    this.stored = renamed(this.stored, (text) => (text === oldId ? newId : text));
  }

  stop() {
    if (this.stored.queue.length > 0) this.interruptions++;
    this.#life++;
    this.isOn = this.#isFiltering = false;
  }

  start(atStartUp) {
    this.isOn = true;
    this.#check(TRACKED, atStartUp);
  }

  /** Chaff's Junk or Not junk button. */
  click(message, label) {
    const { ids } = this.thunderbird;
    const isInJunk = message.folderId === ids.junk;
    const moveTo = label === "junk" ? ids.junk : isInJunk ? ids.inbox : undefined;
    this.#learn(message, { label });
    this.#act(message, { junk: label === "junk", moveTo });
  }

  #later(milliseconds, task) {
    const life = this.#life;
    this.clock.after(milliseconds, () => this.isOn && life === this.#life && task());
  }

  #check(roles, atStartUp) {
    for (const header of roles.flatMap((role) => this.thunderbird.header(role) ?? []))
      this.#admit(header, atStartUp);
    if (this.stored.trail.wakeAt !== undefined) this.#tick();
    this.#filterSoon();
  }

  #admit(message, atStartUp) {
    const { seen } = this.stored;
    if (!TRACKED.includes(this.thunderbird.roleOf(message.folderId)) || seen.includes(message.folderId))
      return;
    seen.push(message.folderId);
    this.#follow({ kind: "appeared", message, mayBeNew: true, atStartUp });
  }

  #tick() {
    this.#follow({ kind: "tick", message: { fingerprint: 1 }, movedAtOnce: 1 });
  }

  #follow(observation) {
    const { stored, folders, clock } = this;
    const { rows } = stored;
    const settings = { learnFromActions: true, paused: false };
    const context = { now: clock.now, folders, buckets: [{ id: BUCKET, tag: null }], settings, rows };
    const [trail, commands] = step(stored.trail, observation, context);
    this.diary.push([clock.now % 1e9, observation, ...commands]);
    stored.trail = trail;
    for (const command of commands) this.#keepBooks(command);
    for (const command of commands) this.#work(command);
    const { wakeAt } = trail;
    if (wakeAt !== undefined)
      this.#later(
        Math.max(1, wakeAt - clock.now),
        () => this.stored.trail.wakeAt <= clock.now && this.#tick(),
      );
    return commands;
  }

  #keepBooks(command) {
    const { stored } = this;
    const { kind, message } = command;
    if (kind === "record") stored.rows = [...command.rows];
    if (kind === "countIn" || kind === "countOut")
      stored.seen = stored.seen.filter((id) => id !== message.folderId);
    if (kind === "countIn") stored.seen.push(message.folderId);
    if (kind === "dropArrival")
      stored.queue = stored.queue.filter((each) => each.message.folderId !== message.folderId);
    if (kind === "addArrival") stored.queue.push(command);
  }

  #work({ kind, message, answer, change, compare, label, bucket }) {
    if (kind === "addArrival") this.#filterSoon();
    if (kind === "ask") this.questions++;
    if (kind === "change") this.#act(message, change);
    if (kind === "probe") this.#later(this.thunderbird.random(100), () => this.#probe(message, compare));
    if (kind === "retract")
      Object.assign(this.row, label && { taught: null }, bucket && { taughtBucketId: null });
    if (kind !== "teach" || !this.#identityOf(message)) return;
    this.#learn(message, answer);
    const marks = answer.label ? { junk: answer.label === "junk" } : {};
    this.#act(message, marks, { afterwards: answer.reverse.moveTo && marks });
  }

  #identityOf({ folderId }) {
    return this.thunderbird.canRead(this.thunderbird.roleOf(folderId)) ? "one" : null;
  }

  #probe(message, compare) {
    const found = this.thunderbird.find(message.folderId);
    const old = compare?.oldFolderId && this.thunderbird.find(compare.oldFolderId);
    const oldCopy = old ? { identity: this.#identityOf(old) } : null;
    const compared = compare && { time: compare.time, identity: found && this.#identityOf(found), oldCopy };
    this.#follow({ kind: "probed", message, found, compared });
  }

  #learn(message, { label, bucketId, source }) {
    this.lessons.push(label ?? (bucketId === null ? "no bucket" : "bucket"));
    this.stored.rows[0] ??= this.#newRow(message, label ?? "good");
    Object.assign(this.row, label && { taught: label, taughtBy: source });
    if (bucketId !== undefined)
      Object.assign(this.row, { taughtBucketId: bucketId ?? 0, bucketTaughtBy: source });
    this.#follow({ kind: "answered", message, word: label ?? "bucket" });
  }

  #newRow(place, verdict) {
    const untaught = { taught: null, taughtBucketId: null, bucketId: null, deeds: [], discarded: false };
    return {
      id: 1,
      time: this.clock.now,
      identity: "one",
      verdict,
      reason: { kind: "model" },
      place,
      originFolderId: place.folderId,
      ...untaught,
    };
  }

  #filterSoon(wait = this.thunderbird.random(500)) {
    this.#later(wait, () => {
      const [arrival] = this.stored.queue;
      if (!arrival || this.#isFiltering) return;
      this.#isFiltering = true;
      this.#filter(arrival, (isDone) => {
        this.#isFiltering = false;
        if (isDone)
          this.stored.queue = this.stored.queue.filter(({ message }) => message.id !== arrival.message.id);
        this.#filterSoon(isDone ? 1 : 15_000);
      });
    });
  }

  #filter({ message: queued, atStartUp }, end) {
    const message = this.thunderbird.find(queued.folderId);
    if (!message) {
      this.#follow({ kind: "vanished", message: queued, wasLost: true });
      return end(true);
    }
    const identity = this.#identityOf(message);
    const commands = this.#follow({ kind: "identified", message, identity, isRetitled: false, atStartUp });
    if (!commands.some(({ kind }) => kind === "judge")) return end(true);
    if (!identity) return end(false);
    this.stored.rows[0] ??= this.#newRow(message, this.verdict === "bucket" ? "good" : this.verdict);
    Object.assign(this.row, { place: message, discarded: false });
    const { ids } = this.thunderbird;
    const verdict = this.row.taught ?? this.verdict;
    if (verdict === "bucket") this.#act(message, { moveTo: ids.bills }, { historyId: 1 }, end);
    else if (verdict !== "junk" || (message.read && !this.row.taught)) end(true);
    else if (!this.movesFirst) this.#act(message, { junk: true, moveTo: ids.junk }, { historyId: 1 }, end);
    else this.#act(message, { moveTo: ids.junk }, { historyId: 1, afterwards: { junk: true } }, end);
  }

  #act(message, change, { historyId, afterwards } = {}, end = (_) => {}) {
    const { thunderbird } = this;
    const moves = change.moveTo !== undefined && change.moveTo !== message.folderId;
    if (!moves && (change.junk ?? message.junk) === message.junk) return end(true);
    this.#follow({ kind: "acting", message, change, afterwards, historyId });
    if (change.junk !== undefined) thunderbird.flag(thunderbird.roleOf(message.folderId), change.junk, true);
    if (!moves) return end(true);

    const target = thunderbird.roleOf(change.moveTo);
    let isAwaited = true;
    const settle = (isMade, isOverdue) => {
      if (!isAwaited) return;
      isAwaited = false;
      const state = isMade ? "done" : "failed";
      if (!isOverdue) this.#follow({ kind: "acted", message, moveTo: thunderbird.ids[target], state });
      end(isMade);
    };
    const life = this.#life;
    this.#later(TIME_LIMIT_MS, () => settle(false, true));
    thunderbird.move(message, change.moveTo, {
      onMade: () => historyId && this.verdictMoves++,
      onReply: (isMade) => life === this.#life && settle(isMade, false),
    });
  }
}
