import { expect, test } from "vitest";
import { FakeChaff } from "../../../support/fake/chaff";
import { goodLetter, junkLetter, many } from "../../../support/letters";
import { training } from "../../../support/training";

const chaff = FakeChaff.forEachTest();
const TRAINED = { good: 30, junk: 30 };

const mixedMail = (count, name) =>
  many(count, (n) => (n % 2 ? junkLetter(`${name} junk ${n}`) : goodLetter(`${name} good ${n}`)));

/** Runs `work` again and again, and crashes one call of the host later each time, until it gets through. */
async function crashingAtEachCall(work, check) {
  for (let calls = 1; ; calls++) {
    let [left, last, crashedAt] = [calls, null, null];
    const arm = () => {
      chaff.host.faults.call = (name) => {
        // A row of like calls, one for each message, is one step.
        if (name !== last) left--;
        last = name;
        if (left !== 0 || crashedAt) return;
        crashedAt = `call ${calls}, ${name}`;
        chaff.crash();
      };
    };
    await work(calls, arm);
    chaff.host.faults.call = () => {};
    if (!crashedAt) return calls;
    await chaff.start();
    await chaff.pass(20_000);
    await check(calls, crashedAt);
  }
}

test("600 messages at once are each handled exactly once", async () => {
  const account = await chaff.account();
  await account.receive(mixedMail(600, "Flood"));
  const kinds = (path) => account.subjects(path).map((subject) => subject.split(" ")[1]);
  expect([kinds("INBOX"), kinds("Junk")]).toEqual([many(300, () => "good"), many(300, () => "junk")]);
  expect((await chaff.status()).today).toMatchObject({ junk: 300, good: 300, unsure: 0 });
  expect(new Set((await chaff.history()).map(({ subject }) => subject)).size).toBe(600);
  expect([(await chaff.history()).length, chaff.taught]).toEqual([600, TRAINED]);
});

// Four or more are moved before they are marked. A crash between the two can cost them their junk flag.
test.each([
  [2, true],
  [8, expect.any(Boolean)],
])(
  "a crash at any step in the filtering of %i messages loses and repeats nothing",
  async (count, isFlagged) => {
    const account = await chaff.account();
    const steps = await crashingAtEachCall(
      (round, arm) => {
        arm();
        return account.receive(mixedMail(count, `Round ${round}:`));
      },
      async (round, where) => {
        const own = (rows) => rows.filter(({ subject }) => subject.startsWith(`Round ${round}:`));
        const half = (each) => many(count / 2, () => each);
        const inFolder = (path) =>
          own(account.messages(path)).map(({ subject, junk }) => [subject.split(" ")[2], junk]);
        expect([inFolder("INBOX"), inFolder("Junk")], where).toEqual([
          half(["good", false]),
          half(["junk", isFlagged]),
        ]);
        const rows = own(await chaff.history()).sort((a, b) => a.verdict.localeCompare(b.verdict));
        const moved = { deeds: ["markedJunk", "moved"], problem: null, place: { folderId: account.junk } };
        expect(rows, where).toMatchObject([...half({ deeds: [] }), ...half(moved)]);
        expect(chaff.taught, where).toEqual(TRAINED);
      },
    );
    expect(steps).toBeGreaterThan(5);
  },
);

test("a crash at any step of Not junk leaves no message in the inbox without its lesson, and a second click ends it", async () => {
  const account = await chaff.account();
  await chaff.call("changeSettings", { allowOnNotJunk: false });
  await chaff.call("addToList", { list: "deny", input: "@deals.test" });
  const steps = await crashingAtEachCall(
    async (round, arm) => {
      const [{ id }] = await account.filtered([junkLetter(`Wanted ${round}`)]);
      arm();
      chaff.begin("teach", { target: { historyIds: [id] }, label: "good" }).catch(() => {});
      await chaff.rest();
    },
    async (round, where) => {
      const subject = `Wanted ${round}`;
      const places = ["INBOX", "Junk"].filter((path) => account.subjects(path).includes(subject));
      expect([places, await chaff.lessonOn(subject)], where).toBeOneOf([
        [["Junk"], undefined],
        [["Junk"], "good"],
        [["INBOX"], "good"],
      ]);
      await chaff.answer("good", subject);
      expect([account.subjects("Junk"), chaff.taught.good], where).toEqual([[], 30 + round]);
    },
  );
  expect(steps).toBeGreaterThan(3);
});

test("a crash during training leaves the model as it was, and a repeat counts nothing twice", async () => {
  const account = await chaff.account();
  await account.receive(
    many(300, (n) => goodLetter(`Kept ${n}`)),
    { folder: "Archives", read: true },
  );
  const request = training([account.folder("Archives")], []);
  const model = async () => [
    chaff.taught,
    await chaff.ask("database"),
    await chaff.ask("lookUpWord", { word: "meeting" }),
  ];
  const before = await model();
  chaff.host.faults.read = ({ subject }) => subject === "Kept 150" && new Promise(() => {});
  await chaff.call("train", request);
  expect([chaff.pipeline.job.state, chaff.host.costs.read > 100]).toEqual(["running", true]);
  chaff.host.faults.read = () => {};
  await chaff.restart();
  expect(await model()).toEqual(before);

  for (const taught of [300, 0]) {
    expect(await chaff.job("train", request)).toMatchObject({ state: "done", result: { read: 300, taught } });
    expect([chaff.taught, (await chaff.stored("lessons")).length]).toEqual([{ good: 330, junk: 30 }, 360]);
  }
  const trained = await model();
  await chaff.restart();
  expect(await model()).toEqual(trained);
});

test("a check of a folder that a suspension cuts off is made when the script wakes", async () => {
  const account = await chaff.account();
  account.deliver([junkLetter("Unannounced")], { read: true });
  chaff.mailbox.fetch(account.inbox);
  await chaff.pass(300);
  expect(await chaff.entry("Unannounced")).toBeUndefined();
  await chaff.suspend();
  expect(await chaff.entry("Unannounced")).toMatchObject({ verdict: "junk" });
});
