import { beforeAll, expect, test } from "vitest";
import { rate } from "../../../../src/engine/junk/rating";
import { chooseMessages } from "../../../../src/engine/training/choice";
import { exampleOf } from "../../../../src/engine/training/example";
import { figuresOf } from "../../../evaluate/figures";
import { textOf } from "../../../evaluate/first-mailboxes";
import { JunkFilter } from "../../../evaluate/junk";
import { spamAssassinStream } from "../../../evaluate/streams";
import { many } from "../../../support/letters";

const stream = spamAssassinStream();
const [past, fresh] = [stream.slice(0, 800), stream.slice(800, 1400)];
const read = (entries) => new JunkFilter().read(entries);
let folders;
let newMail;

beforeAll(async () => {
  [folders, newMail] = [await read(past), await read(fresh)];
}, 120_000);

async function trainedOn(entries) {
  const filter = new JunkFilter();
  return { filter, plan: await filter.train(entries) };
}

test("training again on the same mail changes nothing", async () => {
  const { filter } = await trainedOn(folders);
  const ratings = () => newMail.slice(0, 50).map(({ analysis }) => rate(filter.knowledge, analysis).score);
  const [before, { cells }] = [ratings(), filter.knowledge.own];
  await filter.train(folders);
  expect([ratings(), filter.knowledge.own.cells]).toEqual([before, cells]);
});

test("what the user taught stands against the folders, and a message on both sides is left out", async () => {
  const filter = new JunkFilter();
  const [first, second] = folders;
  const swapped = ({ label, analysis }) => ({ label: label === "spam" ? "ham" : "spam", analysis });
  const lessonOf = ({ analysis: { identity } }) => filter.lessons.get({ model: "junk", identity });
  filter.run([swapped(first)], "all");
  const taught = lessonOf(first);
  expect((await filter.train([...folders, swapped(second)])).overruled).toBe(2);
  expect([lessonOf(first), lessonOf(second)]).toEqual([taught, undefined]);
});

test("misfiled mail is found and left out, and little else is", async () => {
  const strays = new Set(folders.filter((_, n) => n % 25 === 0).map(({ analysis }) => analysis.identity));
  const { filter, plan } = await trainedOn(
    folders.map(({ label, analysis }) => ({
      analysis,
      label: (label === "spam") !== strays.has(analysis.identity) ? "spam" : "ham",
    })),
  );
  const found = plan.misfiled.filter(({ identity }) => strays.has(identity));
  expect(found.length / strays.size).toBeGreaterThan(0.75);
  expect((plan.misfiled.length - found.length) / folders.length).toBeLessThan(0.01);
  for (const { identity } of plan.misfiled)
    expect(filter.lessons.get({ model: "junk", identity })).toBeUndefined();
});

test.each([
  ["junk", "spam", false],
  ["good mail", "ham", true],
])("a route that only the old %s took does not change what is caught", async (_, side, newMailTakesIt) => {
  const hop =
    "Received: from hold7.gate.test (hold7.gate.test [192.0.2.77]) by box.gate.test with LMTP via lane b\n";
  const routed = (entry) => ({ ...entry, text: hop + textOf(entry) });
  const { filter } = await trainedOn(
    await read(past.map((entry) => (entry.label === side ? routed(entry) : entry))),
  );
  const plain = figuresOf((await trainedOn(folders)).filter.run(newMail, "nothing"));
  const { lost, missed } = figuresOf(
    filter.run(newMailTakesIt ? await read(fresh.map(routed)) : newMail, "nothing"),
  );
  expect(lost).toBeLessThanOrEqual(plain.lost + 1);
  expect(missed).toBeLessThanOrEqual(plain.missed * 1.25);
});

test("the choice of messages is recent, and spread over accounts, folders and senders", () => {
  const mail = (accountId, folderId, count, sender) =>
    many(count, (time) => ({ accountId, folderId, time, senderKey: sender ?? `${folderId}${time}` }));
  const chosen = chooseMessages(
    [
      ...mail("a", "inbox", 5000),
      ...mail("a", "archive", 5000),
      ...mail("b", "other", 5000),
      ...mail("c", "robot", 5000, "cron"),
    ],
    403,
  );
  const from = (folder) => chosen.filter(({ folderId }) => folderId === folder);
  expect(["inbox", "archive", "other", "robot"].map((folder) => from(folder).length)).toEqual([
    98, 98, 195, 12,
  ]);
  expect(Math.min(...chosen.map(({ time }) => time))).toBeGreaterThan(4800);
  expect(chooseMessages(mail("c", "robot", 500, "cron"), 100)).toHaveLength(100);
});

test("scarce junk goes along from batch to batch, so that all its scores come from the last model", async () => {
  const [good, junk] = ["ham", "spam"].map((side) => folders.filter(({ label }) => label === side));
  const batches = [
    [...good.slice(0, 200), ...junk.slice(0, 10)],
    [...good.slice(200), ...junk.slice(10, 20)],
  ];
  const exampleIn = ({ label, analysis }, time) =>
    exampleOf(analysis, label === "spam" ? "junk" : "good", time);
  const plans = [];
  await new JunkFilter().filter.train(
    batches.map((batch) => batch.map(exampleIn)),
    { afterBatch: (plan) => plans.push(plan) },
  );
  const [first, second] = plans;
  const carried = first.lessons.filter(({ example }) => example.label === "junk").length;
  const count = ({ lessons, misfiled }, side) =>
    [...lessons.map(({ example }) => example), ...misfiled].filter(({ label }) => label === side).length;
  expect([count(second, "junk"), count(second, "good")]).toEqual([carried + 10, good.length - 200]);
  expect(carried).toBeGreaterThan(5);
});
