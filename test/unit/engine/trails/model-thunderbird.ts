// One message on an IMAP server, and a Thunderbird that sees it. What this assumes of the real ones stands in
// docs/thunderbird.md, and has a test in test/e2e/mail-flow/.

export const ROLES = ["inbox", "lists", "junk", "bills", "shelf"];

/** Runs what is put off in the order of its time. */
export class Clock {
  now = 1_700_000_000_000;
  #agenda = [];

  after(milliseconds, task) {
    const time = this.now + milliseconds;
    this.#agenda.splice(this.#agenda.findLastIndex((each) => each.time <= time) + 1, 0, { time, task });
  }

  pass(milliseconds) {
    const end = this.now + milliseconds;
    while (this.#agenda[0]?.time <= end) {
      const { time, task } = this.#agenda.shift();
      this.now = time;
      task();
    }
    this.now = end;
  }
}

export class ModelThunderbird {
  /** The id of each role's folder. Lists is watched, Bills is a bucket's, and Shelf is a plain folder. */
  ids = Object.fromEntries(ROLES.map((role) => [role, `a://${role}`]));
  /** Where the message really is. Each move gives it a new uid. */
  server = { role: "inbox", uid: 1, read: false, junk: false };
  /** By role, the message as Thunderbird last saw it there. */
  index = new Map();
  /** Hears the events. */
  listener;
  /** Message filters: by role, the role of the folder to which they move its new mail. */
  filters = {};
  /** What the server does with the next move: "quick", "slow", "unanswered" or "refused". */
  mood = "quick";
  movesUnderWay = 0;
  /** After a crash, until the next fetch. Only the inbox is kept for offline use. */
  isAway = false;
  /** By role, the entry that last left the index. */
  #dropped = new Map();
  #lastId = 0;
  /** By the role of its target, a move whose report waits for the message to show there. */
  #unreported = new Map();

  constructor(clock, random) {
    Object.assign(this, { clock, random });
  }

  roleOf(folderId) {
    return ROLES.find((role) => this.ids[role] === folderId);
  }

  header(role) {
    const entry = this.index.get(role);
    if (!entry) return null;
    const { id, read, junk, isNew } = entry;
    const facts = { fingerprint: 1, headerMessageId: "one@test", size: 1, time: 0, tags: [] };
    return { ...facts, id, folderId: this.ids[role], read, junk, isNew };
  }

  find(folderId) {
    return this.header(this.roleOf(folderId));
  }

  /** The server refuses a placeholder, and a message that is gone. */
  canRead(role) {
    if (this.isAway) return role === "inbox" && this.index.has(role);
    return this.server.role === role && this.index.get(role)?.uid === this.server.uid;
  }

  moveOnServer(role) {
    Object.assign(this.server, { role, uid: this.server.uid + 1 });
  }

  /** Another program's move shows only as a deletion here and an arrival there. */
  fetch(role) {
    const { server, index } = this;
    const entry = index.get(role);
    const isHere = server.role === role;
    this.isAway = false;
    if (entry?.isPlaceholder && isHere) Object.assign(entry, server, { isPlaceholder: false });
    else if (entry && !(isHere && entry.uid === server.uid)) this.#drop(role);
    if (!isHere) return;
    if (index.has(role)) return void Object.assign(index.get(role), { read: server.read });

    index.set(role, { ...server, id: ++this.#lastId, isNew: !server.read });
    const [header, source] = [this.header(role), this.#unreported.get(role)];
    this.#unreported.delete(role);
    if (source) this.listener.moved(source, header, "none");
    this.clock.after(200, () => this.listener.announced(role, header.isNew ? header : null));
    if (header.isNew && this.filters[role]) this.clock.after(this.random(400), () => this.#filter(role));
  }

  /** A filter's move that is never reported is another program's for all that Chaff can tell, so this one always is. */
  #filter(role) {
    if (!this.index.get(role)?.isNew || !this.canRead(role) || !this.filters[role]) return;
    const [source, to] = [this.header(role), this.filters[role]];
    this.moveOnServer(to);
    this.#drop(role);
    this.#unreported.set(to, source);
    this.clock.after(this.random(300), () => this.fetch(to));
  }

  #drop(role) {
    const header = this.header(role);
    this.#dropped.set(role, this.index.get(role));
    this.index.delete(role);
    this.listener.deleted(header);
  }

  /** The user's drag is reported at once, and leaves a placeholder in the target. */
  drag(from, to, hand = "selected") {
    const source = this.header(from);
    this.#dropped.set(from, this.index.get(from));
    this.index.delete(from);
    if (this.index.has(to)) this.#drop(to);
    this.moveOnServer(to);
    this.index.set(to, { ...this.server, uid: 0, id: ++this.#lastId, isNew: false, isPlaceholder: true });
    this.listener.moved(source, this.header(to), hand);
  }

  flag(role, junk, isSelected) {
    const entry = this.index.get(role);
    if (!entry || entry.junk === junk) return;
    entry.junk = junk;
    if (this.canRead(role)) this.server.junk = junk;
    this.listener.flagged(this.header(role), junk, isSelected);
  }

  /** An add-on's move. It is reported once it is made and the target has been fetched. */
  move(source, folderId, { onMade = () => {}, onReply = (_) => {} } = {}) {
    const [from, to] = [this.roleOf(source.folderId), this.roleOf(folderId)];
    const { mood } = this;
    const { uid } = this.index.get(from);
    const wait = () => this.random(mood === "slow" ? 40_000 : 200);
    this.mood = "quick";
    this.movesUnderWay++;
    this.clock.after(wait(), () => {
      const isMade = mood !== "refused" && this.server.uid === uid;
      if (isMade) this.moveOnServer(to);
      if (isMade) onMade();
      this.clock.after(wait(), () => {
        this.movesUnderWay--;
        if (!isMade || mood === "unanswered") return onReply(false);
        if (this.index.get(from)?.uid === uid) this.#drop(from);
        onReply(true);
        // A header that is there already brings no report, for now.
        this.#unreported.set(to, source);
        this.clock.after(this.random(300), () => this.fetch(to));
      });
    });
  }

  rename(role) {
    const oldId = this.ids[role];
    this.ids[role] = `${oldId}2`;
    for (const source of this.#unreported.values())
      if (source.folderId === oldId) source.folderId = this.ids[role];
    this.listener.renamed(oldId, this.ids[role]);
  }

  /** Ids lapse with a restart. The index of `staleRole` was last saved before the message left it. */
  restart(staleRole) {
    const left = this.#dropped.get(staleRole);
    if (left && !this.index.has(staleRole)) this.index.set(staleRole, left);
    this.isAway = true;
    this.#unreported.clear();
    for (const entry of this.index.values()) Object.assign(entry, { id: ++this.#lastId, isNew: false });
  }
}
