// The backups of every release, merged into a database in which the user has since spoken.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { NO_BUCKET } from "../../../src/engine/buckets/bucket";
import { differs, merged } from "../../../src/engine/data/merge";
import { answerTopic } from "../../../src/engine/data/said-times";
import { writeBackup } from "../../../src/formats/chaff-files/backup";
import { readDatabase } from "../../../src/formats/database-file";
import { readUserData, replaceUserData } from "../../../src/store/user-data";
import { sampleData } from "../formats/chaff-files/sample-data";
import { openStore } from "./store-kit";

const read = async (blob) => (await readDatabase([{ name: "backup", blob }], { categories: {} })).data;
const backup = (version) =>
  read(new Blob([readFileSync(new URL(`../../fixtures/backups/version-${version}.gz`, import.meta.url))]));
const merge = (store, data) =>
  replaceUserData(store, async (present) => ({ data: merged(present, data), replaced: null }));

test.each([1, 2, 3])(
  "a backup of version %i merges whole, and brings back nothing that was changed since",
  async (version) => {
    const [store, old] = [await openStore(), await backup(version)];
    await merge(store, old);
    const [bucket] = store.buckets;
    expect(await readUserData(store)).toMatchObject({
      lessons: { length: old.lessons.length },
      lists: expect.arrayContaining(old.lists),
      rules: [{ contains: "領収書", target: bucket.id }],
      buckets: [{ name: "Receipts" }],
    });

    const answer = { model: "junk", identity: "aa01" };
    await store.lessons.revise(
      [answer],
      (revision) => revision.remove("junk", "aa01"),
      () => store.said.note([answerTopic(answer)]),
    );
    await store.lists.edit([{ list: "deny", pattern: "@junk.example", entry: null }]);
    await store.lists.add([
      { list: "deny", pattern: "rené@example.org", origin: "manual", time: Date.now() },
    ]);
    await store.configure(async () => {
      await store.putRules([]);
      await store.putBuckets([{ ...bucket, name: "Bills" }]);
    });
    const changed = await readUserData(store);
    expect(differs(changed, merged(changed, old))).toBe(false);
    expect(merged(old, changed)).toMatchObject({ rules: [], buckets: [{ id: 3, name: "Bills" }] });
  },
);

test("a renamed bucket gets what the other computer has taught it under its old name", async () => {
  const [store, old] = [await openStore(), await backup(3)];
  await merge(store, { ...old, lessons: [], rules: [] });
  await store.configure(() => store.putBuckets([{ ...store.buckets[0], name: "Bills" }]));
  await merge(store, old);
  const [{ id }] = store.buckets;
  expect([store.buckets.length, store.lessons.taught("buckets", id), store.rules[0].target]).toEqual([
    1,
    1,
    id,
  ]);
});

test("a removed bucket stays removed with its lessons and rules, and its id is never used again", async () => {
  const [store, old] = [await openStore(), await backup(3)];
  await merge(store, old);
  const [bucket] = store.buckets;
  await store.configure(() => store.putBuckets([]));
  await merge(store, old);
  expect([store.buckets, store.rules, await store.lessons.ofModel("buckets")]).toEqual([[], [], []]);
  await merge(store, { ...old, buckets: [{ ...old.buckets[0], name: "Club" }] });
  expect(store.buckets.map(({ id }) => id)).toEqual([bucket.id + 1]);
});

test("ids pass over that of mail in no bucket, and a backup keeps them", async () => {
  const { data, places, time } = sampleData();
  const late = merged(
    { ...data, lessons: [], sources: [], rules: [], buckets: [], nextBucketId: NO_BUCKET },
    data,
  );
  const back = await read(await writeBackup(late, places, time));
  expect(back).toMatchObject({ buckets: [{ id: 201 }], rules: [{ target: 201 }], nextBucketId: 202 });
  expect(back.sources[0].bucketModel.totals(201).weight).toBe(4);
});

test("an old backup that has an address on both lists keeps it on the later one, unless Chaff put it there", async () => {
  const { data, places, time } = sampleData();
  const lists = [
    ["deny", "a@shop.test", "manual", 10],
    ["allow", "a@shop.test", "notJunk", 20],
    ["deny", "b@shop.test", "manual", 10],
    ["allow", "b@shop.test", "training", 20],
    ["deny", "c@shop.test", "manual", undefined],
    ["allow", "c@shop.test", "manual", 1],
  ].map(([list, pattern, origin, time]) => ({ list, pattern, origin, time }));
  const back = await read(await writeBackup({ ...data, lists, said: undefined }, places, time));
  expect(back.lists).toEqual([lists[1], lists[2], lists[5]]);
});
