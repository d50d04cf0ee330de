import * as fs from "node:fs";
import fc from "fast-check";
import { afterEach, beforeAll, expect, test, vi } from "vitest";
import { readContents } from "../../src/command/database/contents";
import { openLocked } from "../../src/command/database/lock";
import { readSummary } from "../../src/command/database/lookup";
import { OpenFilter } from "../../src/command/database/open-filter";
import { Database, MAX_APPENDED_BYTES, updateDatabase } from "../../src/command/database/update";
import { judge } from "../../src/command/filter/judge";
import { readFlags } from "../../src/command/options/flags";
import { optionsOf } from "../../src/command/options/options";
import { analyse } from "../../src/engine/analyse";
import { correctionOf } from "../../src/engine/kinds/corrections";
import { lessonKey } from "../../src/engine/lessons/lesson";
import { listEdits } from "../../src/engine/senders/list-editing";
import { entryKey } from "../../src/engine/senders/list-entry";
import { learnAnswer } from "../../src/pipeline/learning/answer";
import { CHAFF } from "../support/command";
import { many, prose, WORDS } from "../support/letters";
import { chaff, good, junk, newPath, ok, run } from "./support/chaff";
import { BULK, sortingDatabase } from "./support/sorting";

const SENDERS = ["desk1@office.test", "ann@friends.test", "promo@deals.test"];
const MAIL = [
  ...SENDERS.flatMap((from, n) => [
    good(`Agenda ${n}`, { from }),
    junk(`Bonus ${n}`, { from }),
    good(`Mixed ${n}`, { from, body: `${prose(WORDS.good, n, 30)} ${prose(WORDS.junk, n, 30)}` }),
  ]),
  good("Ferns in May", BULK),
  good("Your order has shipped", BULK),
].map((text) => Buffer.from(text, "latin1"));
const NEVER_TAUGHT = SENDERS.flatMap((from) => [
  good("Agenda again", { from }),
  junk("Bonus again", { from }),
]);

let template;
let analyses;
beforeAll(async () => {
  template = await sortingDatabase(undefined, [], ({ buckets }) =>
    Object.assign(buckets[2], { kind: "newsletter" }),
  );
  analyses = await Promise.all(MAIL.map((raw) => analyse(raw, { ignoredWords: [] })));
});
afterEach(() => vi.useRealTimers());

const copyOf = (path) => newPath(fs.readFileSync(path));
const open = (path) => new Database(path, { shared: [], autoPrune: true });
const idsOf = ({ identity }) => ["junk", "buckets"].map((model) => ({ model, identity }));
const allow = (pattern) => (records) => records.lists.edit(listEdits("allow", [pattern], "manual", 1));
const allowed = (path) => readContents(path).data.lists.map(({ pattern }) => pattern);

const ACTS = {
  answer: (records, analysis, { label, bucketId }) =>
    records.lessons.revise(idsOf(analysis), (revision) => {
      const answer = { analysis, label, bucketId: label === "good" ? bucketId : undefined };
      learnAnswer(records, revision, answer, Date.now());
    }),
  forget: ({ lessons }, analysis) =>
    lessons.revise(idsOf(analysis), (revision) => {
      for (const { model, identity } of idsOf(analysis)) revision.remove(model, identity);
    }),
  verdict: ({ lessons, filter }, analysis, { label }) =>
    lessons.revise(idsOf(analysis), (revision) => filter.noteVerdict(revision, analysis, label)),
  reply: ({ filter }, { identity, facts }) =>
    filter.noteSent([{ messageId: identity, time: 1, recipients: [{ address: facts.from[0], name: "" }] }]),
  list: ({ lists }, { facts }, { list, origin }) =>
    lists.edit(listEdits(list, facts.from, origin, Date.now())),
  correct: ({ said }, analysis, { goesTo }) => said.note([correctionOf(analysis, goesTo) ?? []].flat()),
};
const act = fc.record({
  name: fc.constantFrom("answer", "answer", ...Object.keys(ACTS)),
  message: fc.nat(MAIL.length - 1),
  label: fc.constantFrom("junk", "good"),
  bucketId: fc.constantFrom(0, 1, null, undefined),
  list: fc.constantFrom("allow", "deny"),
  origin: fc.constantFrom("manual", "notJunk", "training", null),
  goesTo: fc.constantFrom("inbox", "newsletter"),
});

async function verdictsOf(database) {
  const options = optionsOf(readFlags(["-d", database, "-ay"]));
  const verdicts = [];
  for (const raw of [...MAIL, ...NEVER_TAUGHT.map((text) => Buffer.from(text, "latin1"))]) {
    const { analysis, knowledge, ...judgement } = await judge(raw, options);
    const { own, calibration, senders } = knowledge;
    const sender = senders.get(`address ${analysis.facts.from[0]}`);
    const sums = [own.cells, own.totals(0), own.totals(1)];
    verdicts.push({ ...judgement, counts: own.lookUp(analysis.tokens, 2).join(), calibration, sender, sums });
  }
  return verdicts;
}

function heldBy({ data: { lessons, lists, said, scores }, models }) {
  const byKey = (rows, keyOf) =>
    Object.fromEntries(rows.map((row) => [keyOf(row), JSON.parse(JSON.stringify(row))]));
  return {
    lessons: byKey(
      lessons.map((each) => ({ ...each, tokens: each.tokens.join() })),
      lessonKey,
    ),
    lists: byKey(lists, entryKey),
    ...{ said, scores, cells: [models.junk.cells, models.buckets.cells] },
  };
}

test("any changes give the same verdicts appended, compacted, and made in memory", async () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  const change = fc.record({
    acts: fc.array(act, { minLength: 1, maxLength: 4 }),
    writer: fc.nat(1),
    compacts: fc.nat(7),
  });
  const property = fc.asyncProperty(fc.array(change, { minLength: 3, maxLength: 10 }), async (changes) => {
    const database = copyOf(template);
    const writers = [open(database), open(database)];
    const inMemory = new OpenFilter(readContents(template));
    for (const { acts, writer, compacts } of changes) {
      vi.advanceTimersByTime(60_000);
      const make = async (records) => {
        for (const each of acts) await ACTS[each.name](records, analyses[each.message], each);
      };
      if (compacts === 0) await updateDatabase(database, (present) => present);
      const { ino } = fs.statSync(database);
      await writers[writer].change(make);
      await make(inMemory);
      expect([fs.statSync(database).ino, writers[writer].records.totals]).toEqual([ino, inMemory.totals]);
    }
    const [compacted, rewritten] = [copyOf(database), newPath()];
    await updateDatabase(compacted, (present) => present);
    await updateDatabase(rewritten, () => inMemory.contents);
    const verdicts = await verdictsOf(database);
    expect(await verdictsOf(compacted)).toEqual(verdicts);
    expect(await verdictsOf(rewritten)).toEqual(verdicts);
    expect(heldBy(readContents(compacted))).toEqual(heldBy(inMemory.contents));
  });
  await fc.assert(property, { seed: 1, numRuns: 15, endOnFailure: true });
});

test("a tail that is torn at any byte loses no earlier change, and the next writer replaces it", async () => {
  const database = copyOf(template);
  await open(database).change(allow("first@a.test"));
  const sound = fs.statSync(database).size;
  await open(database).change(allow("a-long-address-that-is-torn@a.test"));
  const bytes = fs.readFileSync(database);
  const torn = newPath(bytes);
  const listed = () =>
    ["first", "a-long-address-that-is-torn"].map((name) => readSummary(torn).hasKey(`allow ${name}@a.test`));
  expect(listed()).toEqual([true, true]);
  for (let end = bytes.length - 1; end >= sound; end--) {
    fs.truncateSync(torn, end);
    expect(listed()).toEqual([true, false]);
  }
  // A power cut can leave the full length, without the content.
  for (const left of [
    bytes.subarray(0, -1),
    Buffer.from(bytes).fill(0, sound),
    Buffer.from(bytes).fill(0, sound + 30),
  ]) {
    fs.writeFileSync(torn, left);
    await open(torn).change(allow("next@a.test"));
    expect(allowed(torn)).toEqual(["first@a.test", "next@a.test"]);
    expect(fs.statSync(torn).size).toBeLessThan(bytes.length - 1);
  }
});

test("damage to a change that others follow is reported, and not cut off", async () => {
  const database = copyOf(template);
  const start = fs.statSync(database).size;
  for (const name of ["first", "second"]) await open(database).change(allow(`${name}@a.test`));
  for (const offset of [0, 6, 40]) {
    const bytes = fs.readFileSync(database);
    bytes[start + offset] ^= 1;
    const damaged = newPath(bytes);
    expect(() => readSummary(damaged)).toThrow("is damaged");
    await expect(open(damaged).change(allow("third@a.test"))).rejects.toThrow("is damaged");
    expect(fs.readFileSync(damaged).equals(bytes)).toBe(true);
  }
});

test("a lesson that only half fits on the disk fails, and leaves the earlier ones", () => {
  const database = copyOf(template);
  ok(["-d", database, "-Me", "first@a.test"]);
  const before = fs.readFileSync(database);
  const limit = `ulimit -f ${Math.floor(before.length / 512) + 1}; "$0" -d "$1" -m`;
  const { status, error } = run(
    "sh",
    ["-c", limit, CHAFF, database],
    junk("Hello", { body: prose(WORDS.good, 5) }),
  );
  expect([status, error]).toEqual([2, expect.stringContaining("could not be written")]);
  expect(fs.readFileSync(database).equals(before)).toBe(true);
  expect(chaff(["-d", database, "-te", "first@a.test"]).status).toBe(0);
});

test("the file is compacted once the changes pass their limit, while a reader keeps its view", async () => {
  const database = copyOf(template);
  const [live, reader, { ino }] = [open(database), readSummary(database), fs.statSync(database)];
  const start = fs.statSync(database).size;
  let added = 0;
  while (fs.statSync(database).ino === ino) {
    expect(fs.statSync(database).size - start).toBeLessThanOrEqual(MAX_APPENDED_BYTES);
    const patterns = many(500, () => `kim${added++}@a.test`);
    await live.change(({ lists }) => lists.edit(listEdits("allow", patterns, "manual", 1)));
  }
  expect(added).toBeGreaterThan(500);
  expect([readSummary(database).changes.length, allowed(database).length, live.records.lists.size]).toEqual([
    0,
    added,
    added,
  ]);
  expect([reader.hasKey("allow kim0@a.test"), readSummary(database).hasKey("allow kim0@a.test")]).toEqual([
    false,
    true,
  ]);
});

test("an open database notices another command, and waits for the lock while the program goes on", async () => {
  const database = copyOf(template);
  const live = open(database);
  expect([live.records.lists.size, live.refresh()]).toEqual([0, false]);
  ok(["-d", database, "-Me", "first@a.test"]);
  expect([live.refresh(), live.records.lists.size]).toEqual([true, 1]);

  const held = await openLocked(`${database}.chaff-tmp`, "fail");
  const waiting = live.change(allow("second@a.test"));
  await new Promise((resolve) => setTimeout(resolve, 100));
  expect(allowed(database)).toEqual(["first@a.test"]);
  fs.closeSync(held);
  await waiting;
  expect([allowed(database), live.refresh()]).toEqual([["first@a.test", "second@a.test"], false]);
});

test.each(["existing", "missing"])(
  "work that fails changes nothing in a database that is %s",
  async (state) => {
    const database = state === "missing" ? newPath() : copyOf(template);
    const live = open(database);
    const failing = live.change(async (records) => {
      await allow("lost@a.test")(records);
      throw new Error("stopped");
    });
    await expect(failing).rejects.toThrow("stopped");
    await live.change(allow("kept@a.test"));
    expect([allowed(database), live.records.lists.size]).toEqual([["kept@a.test"], 1]);
  },
);
