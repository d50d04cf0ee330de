import { expect, test } from "vitest";
import { digestPattern } from "../../../src/engine/senders/sender-lists";
import { dayTally } from "../../../src/pipeline/history-views";
import { many } from "../../support/letters";
import { NOW, openStore, storeSettings } from "./store-kit";

const DAY = 86_400_000;
const row = (subject, fields) => ({
  ...{
    time: NOW,
    sender: "Ann <ann@a.test>",
    subject,
    rating: 1,
    verdict: "good",
    reason: { kind: "model" },
  },
  ...{
    bucketId: null,
    taught: null,
    taughtBucketId: null,
    problem: null,
    identity: subject,
    place: { fingerprint: 1 },
  },
  ...fields,
});
const subjects = async (store, show, search = "") =>
  (await store.history.page({ show, search }, 0, 10)).rows.map(({ subject }) => subject);

test("junk is listed least certain first, and other mail newest first", async () => {
  const store = await openStore();
  await store.history.put([
    row("denied", { verdict: "junk", rating: 5, reason: { kind: "list" } }),
    row("sure", { verdict: "junk", rating: 100 }),
    row("doubtful", { verdict: "junk", rating: 90 }),
    row("not ready", { verdict: "unsure", reason: { kind: "notReady" } }),
    row("waits", { verdict: "unsure" }),
    row("answered", { verdict: "unsure", taught: "good" }),
  ]);
  expect(await subjects(store, "junk")).toEqual(["doubtful", "sure", "denied"]);
  expect(await subjects(store, "unsure")).toEqual(["answered", "waits", "not ready"]);
  expect([await subjects(store, "waiting"), await subjects(store, "corrected")]).toEqual([
    ["waits"],
    ["answered"],
  ]);
});

test("a later page and the latest rows are cut from the same order", async () => {
  const { history } = await openStore();
  await history.put(many(9, (n) => row(n, n % 3 === 0 ? { verdict: "junk", rating: 90 + n } : {})));
  const cut = async (show) => {
    const { total, rows } = await history.page({ show, search: "" }, 1, 3);
    return [total, rows.map(({ subject }) => subject)];
  };
  expect(await cut("all")).toEqual([9, [7, 6, 5]]);
  expect(await cut("good")).toEqual([6, [7, 5, 4]]);
  expect(await cut("junk")).toEqual([3, [3, 6]]);
  expect((await history.latest("junk", 2)).map(({ subject }) => subject)).toEqual([6, 3]);
});

test("a removed bucket is forgotten in all of a long history", async () => {
  const store = await openStore();
  const buckets = { 0: { bucketId: 2 }, 1: { bucketId: 3 }, 5000: { bucketId: 3, taughtBucketId: 2 } };
  const ids = await store.history.put(
    many(5001, (n) => row(`Note ${n}`, { place: { fingerprint: n }, ...buckets[n] })),
  );
  await store.atomically(() => store.history.forgetBuckets([2]));
  expect(await store.history.get([ids[0], ids[1], ids[5000]])).toMatchObject([
    { bucketId: null },
    { bucketId: 3 },
    { bucketId: 3, taughtBucketId: null },
  ]);
});

test("a search finds every word in sender or subject, also in rows added since the last search", async () => {
  const store = await openStore();
  await store.history.put([row("Garden party"), row("Invoice")]);
  expect(await subjects(store, "all", "ANN party")).toEqual(["Garden party"]);
  await store.history.put([row("Party again")]);
  expect(await subjects(store, "all", "ann PARTY")).toEqual(["Party again", "Garden party"]);
});

test("the history expires, and the daily counts outlast it", async () => {
  const store = await openStore();
  await store.history.put([row("old", { time: NOW - 31 * DAY }), row("recent", { time: NOW - 29 * DAY })]);
  await store.tallies.add([dayTally(NOW - 31 * DAY, "junk"), dayTally(NOW, "good"), dayTally(NOW, "good")]);
  await store.history.expire(30, NOW);
  expect(await subjects(store, "all")).toEqual(["recent"]);
  const days = await store.tallies.days(32, NOW);
  expect([days[0].junk, days[31].good]).toEqual([1, 2]);
});

test.each([1, 100])(
  "an entry that qsf kept as a digest matches, and is removed by its text (%i patterns)",
  async (count) => {
    const { lists } = await openStore();
    await lists.add([
      { list: "deny", pattern: digestPattern("pest@junk.test"), origin: "import", time: NOW },
    ]);
    const patterns = ["pest@junk.test", ...many(count, (n) => `other${n}@junk.test`)];
    const isListed = await lists.lookUp(patterns);
    expect([
      isListed("deny", patterns[0]),
      isListed("allow", patterns[0]),
      isListed("deny", patterns[1]),
    ]).toEqual([true, false, false]);
    await lists.edit([{ list: "deny", pattern: patterns[0], entry: null }]);
    expect((await lists.lookUp(patterns))("deny", patterns[0])).toBe(false);
  },
);

test("no word is kept once readable words are switched off, however long ago it was read", async () => {
  const store = await openStore();
  const word = (text, token) => ({ kind: "word", text, token });
  await store.configure(() => storeSettings(store, { keepWords: true }));
  await store.words.add([word("garden", 1)]);
  await storeSettings(store, { keepWords: false });
  await store.words.add([word("secret", 2)]);
  expect([await store.words.all(), store.words.count]).toEqual([[word("garden", 1)], 1]);
});
