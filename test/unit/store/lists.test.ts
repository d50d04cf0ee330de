import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { merged } from "../../../src/engine/data/merge";
import { MAX_SAID_OF_A_KIND, SaidTimes } from "../../../src/engine/data/said-times";
import { hasEffect, movedPatterns } from "../../../src/engine/senders/list-editing";
import { readUserData } from "../../../src/store/user-data";
import { NOW, openStore } from "./store-kit";

const SHOP = "news@shop.test";
const entry = (list, origin = "manual", pattern = SHOP, time = NOW) => ({ list, pattern, origin, time });
const removal = (list, pattern = SHOP) => ({ list, pattern, entry: null });
const listsOf = (entries) => entries.map(({ list }) => list);

test.each(["manual", "import", "notJunk"])(
  "an entry of origin %s moves from the other list, and Undo puts it back",
  async (origin) => {
    const { lists } = await openStore();
    await lists.add([entry("deny")]);
    const changes = await lists.add([entry("allow", origin)]);
    expect([movedPatterns(changes), listsOf(await lists.all())]).toEqual([[SHOP], ["allow"]]);
    const undoing = await lists.restore(changes);
    expect(await lists.all()).toEqual([entry("deny")]);
    await lists.restore(undoing);
    expect(listsOf(await lists.all())).toEqual(["allow"]);
  },
);

test.each(["training", "recipient"])(
  "%s adds no address that the user has denied or removed",
  async (origin) => {
    const { lists } = await openStore();
    await lists.add([entry("deny"), entry("allow", origin, "gone@shop.test")]);
    await lists.edit([removal("allow", "gone@shop.test")]);
    await lists.add([SHOP, "gone@shop.test", "new@shop.test"].map((each) => entry("allow", origin, each)));
    expect(await lists.all()).toEqual([entry("allow", origin, "new@shop.test"), entry("deny")]);
  },
);

test("allowing an address ends the denial that qsf kept as its digest, also in a merge with that denial", async () => {
  const store = await openStore();
  await store.lists.add([entry("deny", "import", `md5:${createHash("md5").update(SHOP).digest("hex")}`)]);
  const before = await readUserData(store);
  await store.lists.add([entry("allow", "manual", SHOP, NOW + 5)]);
  const after = await readUserData(store);
  for (const { lists } of [after, merged(before, after), merged(before, { ...after, said: [] })])
    expect(listsOf(lists)).toEqual(["allow"]);
});

test("Undo is a later word than what it takes back, and an undone repetition is no word", async () => {
  const store = await openStore();
  await store.lists.add([entry("allow", "training")]);
  const changes = await store.lists.edit([removal("allow")]);
  const removed = await readUserData(store);
  await store.lists.restore(changes);
  const restored = await readUserData(store);
  expect(merged(removed, restored).lists).toEqual([entry("allow", "training")]);

  const idle = await store.lists.edit([removal("allow", "other@shop.test")]);
  expect(idle.some(hasEffect)).toBe(false);
  await store.lists.restore(idle);
  expect(await store.said.all()).toEqual(restored.said);
});

test("a word wins against an entry from a computer whose clock is ahead", async () => {
  const store = await openStore();
  await store.lists.add([entry("deny", "manual", SHOP, Date.now() + 1e9)]);
  const ahead = await readUserData(store);
  await store.lists.add([entry("allow")]);
  expect(listsOf(merged(await readUserData(store), ahead).lists)).toEqual(["allow"]);
});

test("only the newest removals are kept, and those of entries push out none of rules", async () => {
  const { database, said } = await openStore();
  const rule = { kind: "rule", key: "subject sale", time: 1 };
  const entries = Array.from({ length: MAX_SAID_OF_A_KIND + 1 }, (_, n) => ({
    kind: "entry",
    key: `deny ${n}@a.test`,
    time: n + 2,
  }));
  expect(new SaidTimes([rule, ...entries]).all).toEqual([...entries.slice(1), rule]);
  await database.atomically(() => said.replaceAll([rule, ...entries.slice(0, -1)]));
  await database.atomically(() => said.note([entries.at(-1)]));
  expect(await database.said.count()).toBe(MAX_SAID_OF_A_KIND + 1);
  expect(await database.said.get("entry deny 0@a.test")).toBeUndefined();
});
