// A user says things on two computers, which now and then merge each other's data.
import fc from "fast-check";
import { expect, test } from "vitest";
import { BucketIds, changedBuckets, NO_BUCKET } from "../../../../src/engine/buckets/bucket";
import { merged } from "../../../../src/engine/data/merge";
import { answerTopic, SaidTimes } from "../../../../src/engine/data/said-times";
import { DEFAULT_SETTINGS } from "../../../../src/engine/data/settings";
import { changedRules } from "../../../../src/engine/decision/rules";
import { asciiSpelling } from "../../../../src/engine/mail/domain-spellings";
import { ListEditor } from "../../../../src/engine/senders/list-editing";
import { emptyData } from "../../../../src/formats/imported-data";

const SEED = Number(process.env.MERGE_SEED ?? 1);
const RUNS = Number(process.env.MERGE_RUNS ?? 1500);

const one = fc.constantFrom;
const [identity, contains, name] = [
  one("m1", "m2"),
  one("sale", "Sale", "bill", "news"),
  one("Work", "work", "Bills", "Club"),
];
const pattern = one("shop@a.test", "eva@müller.test", "eva@xn--mller-kva.test");
const [list, label, place] = [one("allow", "deny"), one(0, 1), fc.nat(3)];
const act = (kind, fields = {}) => fc.record({ kind: fc.constant(kind), side: one(0, 1), ...fields });

const PLAIN_ACTS = [
  act("answer", { identity, label }),
  act("takeBack", { identity }),
  act("train", { identity, label }),
  act("list", { list, pattern, origin: one("manual", "notJunk") }),
  act("list", { list: one("allow"), pattern, origin: one("training") }),
  act("rule", { contains, target: one("junk", "good") }),
  act("deleteRule", { place }),
  act("raiseRule", { place }),
  act("bucket", { name, colour: one("#111111", "#222222"), folderId: one(null, "a", "b") }),
  act("deleteBucket", { place }),
  act("unlist", { pattern }),
  act("merge"),
];
const ALL_ACTS = [
  ...PLAIN_ACTS,
  act("unlist", { pattern, list }),
  act("list", { list, pattern, origin: one("import") }),
  act("renameBucket", { place, name }),
  act("file", { identity, place }),
  act("rule", { contains, place }),
];

const same = (a, b) => a.toLowerCase() === b.toLowerCase();

/** The data after one act, made as the add-on makes it. `note` is told of each word. */
function after(data, other, step, time, note = (_key, _value) => {}) {
  const said = new SaidTimes(data.said);
  const next = { ...data };
  const bucket = data.buckets[step.place];
  const putLesson = (model, lesson, origin = "user") => {
    const id = { model, identity: step.identity };
    const old = data.lessons.find((each) => each.model === model && each.identity === id.identity);
    if (origin === "training" ? old?.origin === "user" : !lesson && old?.origin !== "user") return;
    const fresh = lesson && { ...id, ...lesson, origin, time, weight: 1, tokens: [1] };
    next.lessons = data.lessons.filter((each) => each !== old).concat(fresh ?? []);
    if (origin !== "user") return;
    said.note([answerTopic(id)], time);
    note(`answer ${id.identity}`, lesson?.category);
  };
  const editLists = (edits) => {
    const editor = new ListEditor(data.lists, said, time);
    editor.edit(edits);
    next.lists = editor.entries;
  };
  const acts = {
    answer: () => putLesson("junk", { category: step.label }),
    takeBack: () => putLesson("junk", null),
    train: () => putLesson("junk", { category: step.label }, "training"),
    file: () => putLesson("buckets", { category: bucket?.id ?? NO_BUCKET }),
    list: ({ list, pattern, origin }) => {
      editLists([{ list, pattern, entry: { list, pattern, origin, time } }]);
      if (origin !== "training") note(`entry ${asciiSpelling(pattern)}`, list);
    },
    unlist: ({ list, pattern }) => {
      editLists((list ? [list] : ["allow", "deny"]).map((list) => ({ list, pattern, entry: null })));
      note(`entry ${asciiSpelling(pattern)}`, undefined);
    },
    rule: ({ contains, target = bucket?.id ?? "good" }) => {
      const at = data.rules.findIndex((rule) => same(rule.contains, contains));
      next.rules = data.rules.toSpliced(at < 0 ? Infinity : at, 1, { field: "subject", contains, target });
      if (data.rules[at]?.target !== target || data.rules[at].contains !== contains)
        note(`rule ${contains.toLowerCase()}`, target);
    },
    deleteRule: ({ place }) => {
      next.rules = data.rules.toSpliced(place, 1);
      if (data.rules[place]) note(`rule ${data.rules[place].contains.toLowerCase()}`, undefined);
    },
    raiseRule: ({ place }) => {
      next.rules = [data.rules[place] ?? [], data.rules.toSpliced(place, 1)].flat();
    },
    bucket: ({ name, colour, folderId }) => {
      const ids = new BucketIds(data.nextBucketId);
      const old = data.buckets.find((each) => same(each.name, name));
      const others = data.buckets.filter((each) => each !== old);
      if (folderId && others.some((each) => each.folderId === folderId)) return;
      const fresh = { id: old?.id ?? ids.take(), name, colour, tag: folderId ? null : "tag", folderId };
      Object.assign(next, { buckets: [...others, fresh], nextBucketId: ids.next });
      if (JSON.stringify(old) !== JSON.stringify(fresh)) note(`bucket ${name.toLowerCase()}`, colour);
    },
    renameBucket: ({ place, name }) => {
      if (bucket && !data.buckets.some((each) => same(each.name, name)))
        next.buckets = data.buckets.with(place, { ...bucket, name });
    },
    deleteBucket: ({ place }) => {
      if (!bucket) return;
      const gone = data.lessons.filter((each) => each.model === "buckets" && each.category === bucket.id);
      said.note(gone.map(answerTopic), time);
      next.lessons = data.lessons.filter((each) => !gone.includes(each));
      next.rules = data.rules.filter(({ target }) => target !== bucket.id);
      next.buckets = data.buckets.toSpliced(place, 1);
      note(`bucket ${bucket.name.toLowerCase()}`, undefined);
    },
  };
  if (step.kind === "merge") return merged(data, other);
  acts[step.kind](step);
  said.note([...changedRules(data.rules, next.rules), ...changedBuckets(data.buckets, next.buckets)], time);
  return { ...next, said: said.all };
}

function played(steps, timeOf, note?) {
  const sides = [emptyData(DEFAULT_SETTINGS), emptyData(DEFAULT_SETTINGS)];
  for (const [index, step] of steps.entries())
    sides[step.side] = after(sides[step.side], sides[1 - step.side], step, timeOf(index, step.side), note);
  return sides;
}

/** All that a user could tell two databases apart by. The ids of buckets are each database's own. */
function seen({ lessons, lists, rules, buckets, said }) {
  const named = (id) => (id === NO_BUCKET ? "none" : buckets.find((each) => each.id === id).name);
  const sorted = (items) => items.map((item) => JSON.stringify(item, Object.keys(item).sort())).sort();
  return {
    lessons: sorted(
      lessons.map((each) => (each.model === "junk" ? each : { ...each, category: named(each.category) })),
    ),
    lists: sorted(lists),
    rules: rules.map((rule) =>
      typeof rule.target === "number" ? { ...rule, target: named(rule.target) } : rule,
    ),
    buckets: sorted(buckets.map(({ id: _, ...bucket }) => bucket)),
    said,
  };
}

const stepsOf = (acts) => fc.array(fc.oneof(...acts), { maxLength: 30, size: "max" });
const check = (property) => fc.assert(property, { seed: SEED, numRuns: RUNS });

test.each([
  ["agree", (index) => 1000 + 10 * index],
  ["give many words the same time", (index) => 1000 + 10 * Math.floor(index / 8)],
  ["differ", (index, side) => 1000 + 10 * index + 95 * side],
])(
  "two databases that merge each other end alike in either order, when their clocks %s",
  (_, timeOf) => {
    check(
      fc.property(stepsOf(ALL_ACTS), (steps) => {
        const [a, b] = played(steps, timeOf);
        const [ab, ba] = [merged(a, b), merged(b, a)];
        expect(seen(ba)).toEqual(seen(ab));
        expect(seen(merged(b, ab))).toEqual(seen(ab));
        expect(merged(ab, b)).toEqual(ab);
        expect(new Set(ab.lists.map(({ pattern }) => asciiSpelling(pattern))).size).toBe(ab.lists.length);
        expect(new Set(ab.buckets.map(({ id }) => id)).size).toBe(ab.buckets.length);
      }),
    );
  },
  120_000,
);

test("what stands in the end is the last word on each thing, on whichever computer it was said", () => {
  check(
    fc.property(stepsOf(PLAIN_ACTS), (steps) => {
      const lastWords = new Map();
      const [a, b] = played(
        steps,
        (index) => 1000 + 10 * index,
        (key, value) => lastWords.set(key, value),
      );
      const { lessons, lists, rules, buckets } = merged(a, b);
      const standing = new Map([
        ...lessons
          .filter(({ origin }) => origin === "user")
          .map((each) => [`answer ${each.identity}`, each.category]),
        ...lists.map(({ pattern, list }) => [`entry ${asciiSpelling(pattern)}`, list]),
        ...rules.map(({ contains, target }) => [`rule ${contains.toLowerCase()}`, target]),
        ...buckets.map(({ name, colour }) => [`bucket ${name.toLowerCase()}`, colour]),
      ]);
      expect([...lastWords.keys()].map((key) => [key, standing.get(key)])).toEqual([...lastWords]);
    }),
  );
}, 120_000);
