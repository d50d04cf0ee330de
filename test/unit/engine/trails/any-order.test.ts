// Set TRAIL_SEED and TRAIL_RUNS to try other orders than those that always run.
import fc from "fast-check";
import { expect, test } from "vitest";
import { DAY_MS } from "../../../../src/engine/time";
import { ModelChaff } from "./model-chaff";
import { Clock, ModelThunderbird, ROLES } from "./model-thunderbird";

const SEED = Number(process.env.TRAIL_SEED ?? 1);
const RUNS = Number(process.env.TRAIL_RUNS ?? 5000);

/** What happens to one message, and what the user has meant by it. */
class Story {
  /** Where the user last put it. */
  place;
  /** The lessons that the user's acts can have meant. */
  meant = [];
  /** The label that it must end with, where the last word was a plain one. */
  label;
  /** What Edit > Undo would reverse. */
  #lastDrag;
  /** What the last Edit > Undo would have meant as a move. A crash can make it look like one. */
  #undone = [];

  constructor({ seed, verdict, movesFirst, filters, mood }) {
    let state = seed;
    const random = (below) => {
      state = (state * 48271) % 2147483647;
      return state % below;
    };
    this.clock = new Clock();
    this.thunderbird = Object.assign(new ModelThunderbird(this.clock, random), { filters, mood });
    this.chaff = new ModelChaff(this.thunderbird, { verdict, movesFirst });
    this.thunderbird.fetch("inbox");
  }

  get role() {
    return this.thunderbird.server.role;
  }

  fetch({ role }) {
    this.thunderbird.fetch(role);
  }

  drag({ role }) {
    const from = this.role;
    if (!this.#isAtHand() || role === from || this.thunderbird.movesUnderWay > 0) return;
    this.#put(role, from);
    if (role === "junk" || (from === "junk" && role !== "shelf"))
      this.label = role === "junk" ? "junk" : "good";
    // Chaff would rather miss a lesson than learn from a move that it asked for and never heard of again.
    if (this.chaff.stored.trail.ownMoves.some(({ state }) => state === "asked")) this.label = undefined;
    this.thunderbird.drag(from, role);
    this.#lastDrag = { from, time: this.clock.now };
  }

  editUndo() {
    const { from, time } = this.#lastDrag ?? {};
    if (!(this.clock.now - time < 60_000)) return;
    // What had been taught before the drag is taught again.
    this.meant.push(...this.meant);
    this.#undone = this.#meanings(this.role, from);
    this.#put(from);
    this.thunderbird.moveOnServer(from);
    for (const role of ROLES) this.thunderbird.fetch(role);
  }

  /** Not junk may come while the server is slow to carry out the verdict. */
  click() {
    const { thunderbird, chaff, role } = this;
    const isMoving = thunderbird.movesUnderWay > 0;
    if (!this.#isAtHand() || (isMoving && (chaff.verdict !== "junk" || this.place))) return;
    const label = role === "junk" || isMoving ? "good" : "junk";
    this.#put(label === "junk" ? "junk" : role === "junk" ? "inbox" : role);
    this.meant.push(label);
    this.label = label;
    // The user sees a click fail, and clicks again.
    if (thunderbird.mood === "refused") thunderbird.mood = "quick";
    chaff.click(thunderbird.header(role), label);
  }

  phone({ role }) {
    const { thunderbird, chaff } = this;
    // Mail that is put back before Chaff knows of its leaving cannot be told from mail that has just come.
    if (!chaff.row || role === this.role || (chaff.interruptions > 0 && chaff.stored.queue.length > 0))
      return;
    // A click that the server has yet to carry out would fail.
    if (this.place && thunderbird.movesUnderWay > 0) return;
    // It would be taken for the overruled move, whose reply may have been lost, and be reversed.
    if (role === "junk" && chaff.stored.trail.marks?.change.moveTo) return;
    this.#put(role, this.role);
    // Chaff may see only where several moves began and ended.
    this.meant.push(...this.#meanings("junk", role), ...this.#meanings("bills", role));
    thunderbird.server.read = true;
    thunderbird.moveOnServer(role);
  }

  secondChaff() {
    const { thunderbird, chaff } = this;
    if (this.place || chaff.verdict !== "good" || this.role !== "inbox" || !chaff.row) return;
    if (thunderbird.movesUnderWay > 0) return;
    thunderbird.server.junk = true;
    thunderbird.moveOnServer("junk");
  }

  serverMood({ mood }) {
    this.thunderbird.mood = mood;
  }

  rename({ role }) {
    if (this.thunderbird.movesUnderWay > 0 || role === "inbox") return;
    this.clock.pass(500);
    if (this.thunderbird.movesUnderWay === 0) this.thunderbird.rename(role);
  }

  suspend() {
    this.chaff.stop();
    this.chaff.start(false);
  }

  switchOff({ wait }) {
    this.#stop();
    this.clock.pass(wait);
    this.chaff.start(true);
  }

  crash({ role }) {
    this.meant.push(...this.#undone.splice(0));
    this.#stop();
    this.clock.pass(90_000);
    this.thunderbird.restart(role);
    this.chaff.start(true);
  }

  settle() {
    this.thunderbird.mood = "quick";
    for (let round = 0; round < 4; round++) {
      for (const role of ROLES) this.thunderbird.fetch(role);
      this.clock.pass(60_000);
      this.suspend();
    }
    this.clock.pass(60_000);
  }

  /** Events are lost while Chaff is off, so that a filter which empties Junk then looks like a phone. */
  #stop() {
    if (this.thunderbird.filters.junk) this.meant.push("good");
    this.chaff.stop();
  }

  #isAtHand() {
    const { isAway } = this.thunderbird;
    return this.chaff.row && !isAway && this.thunderbird.canRead(this.role) && this.#areFiltersDone();
  }

  #areFiltersDone() {
    return Object.keys(this.thunderbird.filters).length === 0;
  }

  #put(role, from) {
    this.thunderbird.filters = {};
    this.#lastDrag = this.label = undefined;
    this.place = role;
    if (from) this.meant.push(...this.#meanings(from, role));
  }

  #meanings(from, to) {
    if (to === "junk") return ["junk"];
    return [from === "junk" && "good", to === "bills" && "bucket", from === "bills" && "no bucket"].filter(
      Boolean,
    );
  }
}

const KINDS = [
  ...["fetch", "fetch", "fetch", "drag", "drag", "editUndo", "click", "phone", "phone", "secondChaff"],
  ...["serverMood", "rename", "suspend", "switchOff", "crash"],
];
const mood = fc.constantFrom("quick", "slow", "unanswered", "refused");
const start = fc.record({
  seed: fc.integer({ min: 1, max: 2 ** 30 }),
  verdict: fc.constantFrom("junk", "good", "unsure", "bucket"),
  movesFirst: fc.boolean(),
  mood,
  filters: fc.constantFrom(
    {},
    {},
    {},
    { inbox: "lists" },
    { inbox: "lists", junk: "lists" },
    { junk: "lists" },
  ),
});
const event = fc.record({
  kind: fc.constantFrom(...KINDS),
  role: fc.constantFrom(...ROLES),
  mood,
  wait: fc.constantFrom(10, 100, 300, 1000, 6000, 35_000, 200_000),
});

function line(entry) {
  const words = ({ kind, message, to, answer, state }) =>
    [kind, message.folderId, to?.folderId, answer?.label, state].filter(Boolean).join(" ");
  return entry.map((each) => (each.kind ? words(each) : each)).join(" | ");
}

function check(property) {
  const holds = (beginning, events) => {
    const story = new Story(beginning);
    for (const each of events) {
      story.clock.pass(each.wait);
      story.chaff.diary.push([`${each.kind.toUpperCase()} ${each.role} with the message in ${story.role}`]);
      story[each.kind](each);
    }
    story.settle();
    try {
      property(story);
    } catch (error) {
      throw new Error([error.message, ...story.chaff.diary.map(line)].join("\n"));
    }
  };
  fc.assert(fc.property(start, fc.array(event, { maxLength: 16, size: "max" }), holds), {
    seed: SEED,
    numRuns: RUNS,
  });
}

test("in any order of events, a message ends where the user put it, and teaches only what the user meant", () => {
  const met = { placed: 0, taught: 0, asked: 0, moved: 0 };
  check(({ chaff, role, place, label, meant, clock }) => {
    if (place) expect(role, "its folder").toBe(place);
    if (label) expect(chaff.row.taught, "its label").toBe(label);
    for (const lesson of new Set(chaff.lessons)) {
      const count = (all) => all.filter((each) => each === lesson).length;
      expect(count(chaff.lessons), `lessons of ${lesson}`).toBeLessThanOrEqual(count(meant));
    }
    expect(chaff.verdictMoves, "Chaff's moves").toBeLessThanOrEqual(1 + chaff.interruptions);
    if (chaff.verdictMoves > 0 && !place && role !== "lists")
      expect(chaff.row.deeds, "its history").toContain("moved");

    clock.pass(8 * DAY_MS);
    expect(chaff.stored, "what is left to do").toMatchObject({ queue: [], trail: { wakeAt: undefined } });
    met.placed += Number(!!place);
    met.taught += Number(chaff.lessons.length > 0);
    met.asked += Number(chaff.questions > 0);
    met.moved += chaff.verdictMoves;
  });
  for (const count of Object.values(met)) expect(count).toBeGreaterThan(RUNS / 100);
});
