import { expect, test } from "vitest";
import { DAY_MS } from "../../../../src/engine/time";
import { isWithChaff } from "../../../../src/engine/trails/own-acts";
import { movesAtOnce } from "../../../../src/engine/trails/pending";
import { Follower, lessonIn, messageIn, rowIn } from "./trail-kit";

const move = (from, to, more = {}) => ({
  ...{ kind: "moved", message: messageIn(from), to: messageIn(to) },
  ...{ hand: "selected", isArriving: false, isOld: false, ...more },
});

test.each([
  ["inbox", "junk", {}, "junk"],
  ["junk", "junk2", {}, "nothing"],
  ["junk", "inbox", {}, "good"],
  ["junk", "archives", {}, "good"],
  ["junk", "bills", {}, "good and the bucket"],
  ["junk", "shelf", {}, "nothing"],
  ["junk", "shelf", { originFolderId: "shelf", deeds: ["moved"] }, "good"],
  ["junk", "trash", {}, "nothing"],
  ["inbox", "archives", {}, "nothing"],
  ["inbox", "archives", { verdict: "unsure" }, "good"],
  ["unsure", "inbox", { verdict: "unsure" }, "good"],
  ["inbox", "bills", {}, "the bucket"],
  ["bills", "inbox", {}, "no bucket"],
  ["bills", "archives", {}, "nothing"],
  ["junk", "off", {}, "nothing"],
])("a drag from %s to %s of mail with %j teaches %s", (from, to, row, lesson) => {
  expect(lessonIn(new Follower([rowIn(from, row)]).observe(move(from, to)))).toBe(lesson);
});

test.each([
  ["nothing selected", "nothing", { hand: "none" }, 0],
  ["one row on screen", "junk", { hand: "draggable" }, 0],
  ["one row on screen that has just come", "nothing", { hand: "draggable", isArriving: true }, 0],
  ["one row on screen that has just been judged", "nothing", { hand: "draggable" }, 55_000],
  ["a copy", "nothing", { kind: "copied" }, 0],
])("a move into junk with %s teaches %s", (_, lesson, more, time) => {
  expect(lessonIn(new Follower([rowIn("inbox", { time })]).observe(move("inbox", "junk", more)))).toBe(
    lesson,
  );
});

test.each([
  ["inbox", "junk", "selected", {}, "move"],
  ["inbox", "junk", "draggable", {}, "moveOrFilter"],
  ["junk", "inbox", "none", {}, "moveOrFilter"],
  ["inbox", "bills", "draggable", { taught: "good" }, "moveOrFilter"],
  ["junk", "inbox", "none", { taught: "junk", taughtBy: "moveOrFilter" }, "moveOrFilter"],
  ["junk", "inbox", "none", { taught: "junk", taughtBy: "chaff" }, undefined],
  ["inbox", "junk", "draggable", { taught: "good", taughtBy: "otherProgram" }, undefined],
  ["inbox", "bills", "draggable", { taughtBucketId: 2, bucketTaughtBy: "tag" }, undefined],
  ["junk", "inbox", "selected", { taught: "junk", taughtBy: "chaff" }, "move"],
])("a move from %s to %s, %s, of mail with %j teaches as %s", (from, to, hand, row, source) => {
  const commands = new Follower([rowIn(from, row)]).observe(move(from, to, { hand }));
  expect(commands.find(({ kind }) => kind === "teach")?.answer.source).toBe(source);
});

test("Edit > Undo of a move that may have been a filter's does not make an earlier one the user's word", () => {
  const follower = new Follower([rowIn("inbox", { taught: "good", taughtBy: "moveOrFilter" })]);
  follower.observe(move("inbox", "junk", { hand: "draggable" }));
  follower.rows = [rowIn("junk", { originFolderId: "inbox", taught: "junk", taughtBy: "moveOrFilter" })];
  const commands = follower.observe(move("junk", "inbox", { hand: "none" }));
  expect(lessonIn(commands)).toBe("a retraction and good");
  expect(commands.find(({ kind }) => kind === "teach").answer.source).toBe("moveOrFilter");
});

test.each([
  ["at once", "a retraction", {}, 1000],
  [
    "at once, of mail that was taught before,",
    "a retraction and good",
    { taught: "good", taughtBy: "chaff" },
    1000,
  ],
  ["minutes later, as a filter might,", "nothing", {}, 180_000],
])("a drag into junk that is reversed %s with nothing selected gives %s", (_, lesson, before, wait) => {
  const follower = new Follower([rowIn("inbox", before)]);
  follower.observe(move("inbox", "junk"));
  follower.rows = [rowIn("junk", { originFolderId: "inbox", taught: "junk", taughtBy: "move" })];
  follower.now += wait;
  expect(lessonIn(follower.observe(move("junk", "inbox", { hand: "none" })))).toBe(lesson);
});

test.each([
  ["a filter", "none", 100, true],
  ["a filter that is run later", "none", 11_000, false],
  ["the user", "draggable", 100, false],
])(
  "the server's junk that Chaff has seen, moved to a watched folder by %s: %s, %i ms, is new there: %s",
  (...row) => {
    const [, hand, wait, isNewThere] = row;
    const follower = new Follower();
    const message = messageIn("junk", { isNew: true, read: false });
    follower.observe({ kind: "appeared", message, mayBeNew: true, atStartUp: false });
    follower.now += wait;
    const commands = follower.observe(move("junk", "inbox", { message, hand }));
    expect(commands.some(({ kind }) => kind === "addArrival")).toBe(isNewThere);
  },
);

const [READ, UNREAD] = [{ read: true }, { read: false }];
const JUST_NOW = { time: 59_000 };

test.each([
  ["inbox", "junk", READ, {}, 1, "junk"],
  ["inbox", "junk", READ, JUST_NOW, 1, "junk"],
  ["inbox", "junk", READ, {}, 21, "nothing"],
  ["inbox", "junk", READ, { verdict: "junk" }, 1, "nothing"],
  ["inbox", "junk", READ, { identity: "another" }, 1, "nothing"],
  ["inbox", "junk", UNREAD, {}, 1, "a question"],
  ["inbox", "junk", UNREAD, JUST_NOW, 1, "a question"],
  ["inbox", "junk", UNREAD, {}, 21, "a question"],
  ["inbox", "junk", UNREAD, { verdict: "junk", taught: "good" }, 1, "a question"],
  ["inbox", "junk", UNREAD, { verdict: "unsure" }, 1, "junk"],
  ["inbox", "junk", UNREAD, { verdict: "unsure", ...JUST_NOW }, 1, "nothing"],
  ["junk", "inbox", UNREAD, JUST_NOW, 20, "good"],
  ["junk", "inbox", READ, { taught: "junk" }, 1, "good"],
  ["junk", "inbox", READ, { taught: "good" }, 1, "nothing"],
  ["junk", "bills", READ, {}, 1, "good and the bucket"],
  ["unsure", "inbox", UNREAD, { verdict: "unsure" }, 1, "good"],
  ["inbox", "bills", UNREAD, {}, 1, "the bucket"],
  ["inbox", "bills", UNREAD, JUST_NOW, 1, "nothing"],
  ["bills", "inbox", UNREAD, JUST_NOW, 1, "no bucket"],
])("another program's move from %s to %s of %j mail with %j, %i at once, gives %s", (...row) => {
  const [from, to, flags, history, movedAtOnce, lesson] = row;
  const follower = new Follower([rowIn(from, history)]);
  const message = messageIn(to, flags);
  follower.observe({ kind: "vanished", message: messageIn(from) });
  const [command] = follower.observe({ kind: "appeared", message, mayBeNew: true, atStartUp: false });
  if (command?.kind === "addArrival") follower.observe({ kind: "identified", message, identity: "one" });
  follower.now += 2000;
  expect(lessonIn(follower.find(message, movedAtOnce))).toBe(lesson);
});

test.each([
  ["one", false],
  ["stamped anew", true],
])("junk that is deleted and turns up in the inbox as %s is judged again: %s", (identity, isJudged) => {
  const follower = new Follower([rowIn("junk", { verdict: "junk" })]);
  const message = messageIn("inbox", UNREAD);
  follower.observe({ kind: "vanished", message: messageIn("junk") });
  follower.observe({ kind: "appeared", message, mayBeNew: true, atStartUp: false });
  const commands = follower.observe({ kind: "identified", message, identity });
  expect(commands.some(({ kind }) => kind === "judge")).toBe(isJudged);
  expect(follower.trail.suspicion === undefined).toBe(isJudged);
});

test("a message is with Chaff from its move, through an Undo, until someone else takes it", () => {
  const follower = new Follower([rowIn("junk")]);
  const steps = [];
  const observe = (observation) => {
    follower.now += 1000;
    follower.observe(observation);
    steps.push(isWithChaff(follower.trail));
  };
  for (const [from, moveTo] of [
    ["junk", "inbox"],
    ["inbox", "junk"],
  ]) {
    const message = messageIn(from);
    observe({ kind: "acting", message, change: { moveTo } });
    observe({ kind: "vanished", message });
    observe({ kind: "acted", message, moveTo, state: "done" });
    observe(move(from, moveTo, { hand: "none" }));
  }
  observe({ kind: "vanished", message: messageIn("junk") });
  expect(steps).toEqual([false, false, true, true, true, true, true, true, false]);
});

test("moves count as made at once within ten seconds of each other", () => {
  const trails = [0, 9000, 15_000, 40_000].map((time, fingerprint) => ({ fingerprint, suspicion: { time } }));
  expect(Object.fromEntries(movesAtOnce([...trails.toReversed(), { fingerprint: 9 }]))).toEqual({
    0: 2,
    1: 3,
    2: 2,
    3: 1,
  });
});

test("a lesson waits a week for its message, and keeps the time of the drag", () => {
  const follower = new Follower();
  follower.observe(move("inbox", "junk"));
  follower.now += 6 * DAY_MS;
  expect(follower.find(messageIn("junk"))).toMatchObject([{ answer: { label: "junk", noticedAt: 60_000 } }]);
  follower.now += DAY_MS;
  expect(follower.observe({ kind: "tick", message: messageIn("junk"), movedAtOnce: 0 })).toEqual([]);
  expect(follower.trail.wakeAt).toBeUndefined();
});

test("a trail stays small however often its message is moved, and a step leaves the old one as it was", () => {
  const follower = new Follower();
  for (let n = 0; n < 1000; n++) {
    const [before, copy] = [follower.trail, structuredClone(follower.trail)];
    follower.now += 3_600_000;
    const [message, moveTo] = [messageIn(`folder${n}`), `folder${n + 1}`];
    follower.observe({ kind: "acting", message, change: { junk: true, moveTo } });
    follower.observe({ kind: "acted", message, moveTo, state: "done" });
    expect(before).toEqual(copy);
  }
  expect(JSON.stringify(follower.trail).length).toBeLessThan(4000);
});
