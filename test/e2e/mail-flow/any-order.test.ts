// Set FLOW_SEED and FLOW_RUNS to try other orders than the one that always runs.
import fc from "fast-check";
import { expect, test } from "vitest";
import { goodLetter, junkLetter } from "../../support/letters";
import { command, drag, editUndo, suspendBackground, switchAddOn } from "../../support/user";
import { until } from "../../support/waiting";
import { Setting } from "../setting";
import { afterEvents, caughtUp, imapAccount, lessonOn } from "./mail-flow-kit";

const chaff = Setting.forFile();
const SEED = Number(process.env.FLOW_SEED ?? 12);
const RUNS = Number(process.env.FLOW_RUNS ?? 1);
const MAILBOXES = ["INBOX", "Junk", "Shelf"];

/** One account, and where each of its messages belongs by the user's last word. */
class Story {
  places = new Map();
  /** The lesson that a message must have, where the last word on it was a plain one. */
  lessons = new Map();

  constructor(account) {
    this.account = account;
  }

  async arrive({ which }) {
    const subject = `${this.account.user} ${this.places.size}`;
    await chaff.filtered(this.account, [(which % 2 ? junkLetter : goodLetter)(subject)]);
    const { verdict } = await chaff.entry(subject);
    await this.put(subject, verdict === "junk" ? "Junk" : "INBOX");
  }

  async drag({ which, further }) {
    const [subject, from, to] = await this.shown(which, further);
    await drag(chaff.thunderbird, this.account.folder(from), [subject], this.account.folder(to));
    await this.put(subject, to);
    if (to === "Junk") this.lessons.set(subject, "junk");
    if (from === "Junk" && to === "INBOX") this.lessons.set(subject, "good");
    return [subject, from];
  }

  async dragAndUndo(step) {
    const [subject, from] = await this.drag(step);
    await editUndo(chaff.thunderbird);
    await this.put(subject, from);
  }

  async button({ which }) {
    const [subject, from] = await this.shown(which);
    const before = await chaff.entry(subject);
    const messageIds = await chaff.page.run(
      async (folderId, wanted) =>
        (await browser.messages.query({ folderId })).messages
          .filter((each) => each.subject === wanted)
          .map(({ id }) => id),
      this.account.folder(from),
      subject,
    );
    const label = from === "Junk" ? "good" : "junk";
    expect(await chaff.call("teach", { target: { messageIds }, label })).toEqual({ done: 1, failures: [] });
    const home = before.originFolderId.split("://")[1];
    await this.put(subject, label === "junk" ? "Junk" : home === "Junk" ? "INBOX" : home);
    this.lessons.set(subject, label);
    return [subject, from];
  }

  async buttonAndUndo(step) {
    // A move on the phone that Chaff hears of after the click would be the last action.
    await this.account.fetch("INBOX", "Junk");
    await caughtUp(chaff, this.account.inbox, this.account.junk);
    const [subject, from] = await this.button(step);
    await this.account.fetch(this.places.get(subject));
    await chaff.call("undo");
    await this.put(subject, from);
  }

  async notJunkInThunderbird({ which }) {
    const [subject, from] = await this.shown(which);
    if (from === "Junk") return;
    this.lessons.delete(subject);
    await command(chaff.thunderbird, this.account.folder(from), [subject], "cmd_markAsNotJunk");
  }

  async phone({ which, further, read, swap }) {
    const [subject, from, to] = this.pick(which, further);
    const keywords = !swap
      ? {}
      : to === "Junk"
        ? { add: ["Junk"], remove: ["NonJunk"] }
        : { add: ["NonJunk"], remove: ["Junk"] };
    await this.account.phone.change(from, [subject], read ? { add: ["\\Seen"] } : { remove: ["\\Seen"] });
    await this.account.phone.change(from, [subject], { ...keywords, to });
    await this.put(subject, to);
    // Thunderbird may look at either folder first, or at one alone.
    await this.account.fetch(...(which % 2 ? [from, to] : [to]));
  }

  async restart() {
    await chaff.page.close();
    await switchAddOn(chaff.thunderbird, false);
    await switchAddOn(chaff.thunderbird, true);
    await chaff.openPage();
  }

  suspend() {
    return suspendBackground(chaff.thunderbird);
  }

  pick(which, further = false) {
    const [subject, from] = [...this.places][which % this.places.size];
    return [subject, from, MAILBOXES[(MAILBOXES.indexOf(from) + 1 + Number(further)) % MAILBOXES.length]];
  }

  async shown(which, further) {
    const [subject, from, to] = this.pick(which, further);
    const once = async () =>
      (await chaff.subjectsIn(this.account.folder(from))).filter((each) => each === subject).length === 1;
    await until(once, `${subject} to show in ${from}`);
    return [subject, from, to];
  }

  async put(subject, mailbox) {
    this.places.set(subject, mailbox);
    this.lessons.delete(subject);
    await expect.poll(() => this.mailboxesOf(subject), { message: subject }).toEqual([mailbox]);
  }

  mailboxesOf(subject) {
    return MAILBOXES.flatMap((mailbox) =>
      chaff.dovecot.subjects(this.account.user, mailbox).flatMap((each) => (each === subject ? mailbox : [])),
    );
  }
}

const KINDS = [
  "arrive",
  "drag",
  "dragAndUndo",
  "button",
  "buttonAndUndo",
  "notJunkInThunderbird",
  "phone",
  "phone",
  "phone",
  "restart",
  "suspend",
];
const step = fc.record({ which: fc.nat(11), further: fc.boolean(), read: fc.boolean(), swap: fc.boolean() });
/** Every kind of step twice, in any order. */
const steps = fc
  .tuple(
    fc.shuffledSubarray([...KINDS, ...KINDS], { minLength: 2 * KINDS.length }),
    fc.array(step, { minLength: 2 * KINDS.length, maxLength: 2 * KINDS.length }),
  )
  .map(([kinds, details]) => kinds.map((kind, index) => ({ kind, ...details[index] })));

test("in any order of events, a message ends where the user last put it, and is taught at most once", {
  timeout: RUNS * 240_000,
}, async () => {
  let runs = 0;
  const holds = async (chosen) => {
    const account = await imapAccount(chaff, `story${++runs}`, ["Shelf"]);
    const story = new Story(account);
    const before = await chaff.taught();
    for (const which of [0, 1, 3]) await story.arrive({ which });
    for (const each of chosen) await story[each.kind](each);

    await account.fetch(...MAILBOXES);
    await afterEvents(chaff, account);
    await caughtUp(chaff, account.inbox, account.junk);
    for (const [subject, label] of story.lessons)
      await expect.poll(() => lessonOn(chaff, subject), { message: subject }).toBe(label);
    const history = await chaff.history();
    const expected = { ...before };
    for (const [subject, mailbox] of story.places) {
      expect([subject, story.mailboxesOf(subject)]).toEqual([subject, [mailbox]]);
      expect(history.filter((row) => row.subject === subject)).toHaveLength(1);
      const label = await lessonOn(chaff, subject);
      if (label) expected[label]++;
    }
    expect(await chaff.taught()).toEqual(expected);
    expect(chaff.errors).toEqual([]);
  };
  await fc.assert(fc.asyncProperty(steps, holds), { seed: SEED, numRuns: RUNS, endOnFailure: true });
});
