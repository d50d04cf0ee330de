import { describe, expect, test } from "vitest";
import { DEFAULT_SETTINGS } from "../../../../src/engine/data/settings";
import { sizeLimitBytes } from "../../../../src/engine/data/size-limit";
import { Model } from "../../../../src/engine/model/model";
import { sourceRow } from "../../../../src/store/training/sources";
import { replaceUserData } from "../../../../src/store/user-data";
import { many } from "../../../support/letters";
import { eraseStore, lesson, NOW, openStore, putLessons, stateOf } from "../store-kit";

const DAY = 86_400_000;
const entry = { list: "allow", pattern: "ann@a.test", origin: "manual", time: NOW };

/** Some lessons are in the saved pages, one of those is taken back, and others are newer than the pages. */
async function seasonedStore() {
  const store = await openStore();
  await putLessons(store, many(6, lesson));
  await store.lessons.save();
  await putLessons(store, [lesson(0, { category: 1, weight: 3 }), lesson(6), lesson(7, { weight: 0 })]);
  return store;
}

async function expectWholeAfterRestart(store) {
  const state = await stateOf(store);
  expect(state.counts).toEqual(state.sum);
  expect(await stateOf(await openStore())).toEqual(state);
  return state;
}

test("start-up replays what is newer than the pages", async () => {
  const { taught } = await expectWholeAfterRestart(await seasonedStore());
  expect(taught).toEqual({ good: 3, junk: 5 });
});

test("lost pages are rebuilt from the lessons", async () => {
  const store = await seasonedStore();
  await store.database.pages.delete(["junk", 0]);
  await expectWholeAfterRestart(store);
  const repaired = await openStore();
  await putLessons(repaired, [lesson(1, { category: 0 })]);
  await expectWholeAfterRestart(repaired);
});

test("a database of a later release is refused, not written to", async () => {
  (await openStore()).database.close();
  await new Promise((resolve) => {
    indexedDB.open("chaff", 40).onsuccess = ({ target }) => resolve(target.result.close());
  });
  await expect(openStore()).rejects.toThrow("storeNewer");
});

describe("a transaction that is aborted at any one write", () => {
  const replacement = {
    lessons: many(3, (n) => lesson(20 + n)),
    sources: [],
    lists: [entry],
    rules: [],
    buckets: [],
    words: [],
  };
  const operations = {
    teaching: (store) =>
      store.lessons.revise(
        [lesson(1), lesson(6), lesson(9)],
        (revision) => {
          revision.put(lesson(1, { category: 0, weight: 2 }));
          revision.remove("junk", "mail-6");
          revision.put(lesson(9));
        },
        () => store.lists.add([entry]),
      ),
    "saving the pages": (store) => store.lessons.save(),
    pruning: (store) => store.prune(),
    importing: (store) =>
      replaceUserData(store, async () => ({
        data: {
          ...replacement,
          scores: [],
          lessonsTokeniser: 2,
          settings: { ...DEFAULT_SETTINGS, paused: true },
        },
        replaced: null,
      })),
  };

  /** Aborts the transaction of the nth write from now on. Returns whether there was one. */
  async function abortingWrite(n, operation) {
    const { prototype } = IDBObjectStore;
    const originals = ["add", "put", "delete", "clear"].map((name) => [name, prototype[name]]);
    let writes = 0;
    for (const [name, original] of originals) {
      prototype[name] = function (...args) {
        const request = original.apply(this, args);
        if (writes++ === n) this.transaction.abort();
        return request;
      };
    }
    const failure = await operation().then(
      () => null,
      (error) => error,
    );
    for (const [name, original] of originals) prototype[name] = original;
    expect(failure?.code).toBe(writes > n ? "storeFailed" : undefined);
    return writes > n;
  }

  test.each(Object.keys(operations))(
    "of %s fails clearly and changes nothing, in memory or on disk",
    async (name) => {
      let aborted = 0;
      for (; ; aborted++) {
        await eraseStore();
        const store = await seasonedStore();
        const before = await stateOf(store);
        const wasAborted = await abortingWrite(aborted, () => operations[name](store));
        const after = await expectWholeAfterRestart(store);
        if (!wasAborted) break;
        expect(after).toEqual(before);
      }
      expect(aborted).toBeGreaterThan(4);
    },
  );
});

describe("pruning", () => {
  async function storeOfOneMegabyte() {
    const store = await openStore();
    await store.configure(() => store.database.putMeta("settings", { sizeLimitMb: 1 }));
    return store;
  }

  test("brings the database under its limit, and lessons can still be undone exactly", async () => {
    const store = await storeOfOneMegabyte();
    const lessons = many(100, (n) => lesson(n, { own: 500 }));
    await putLessons(store, lessons);
    expect(await store.pruneIfTooLarge()).toBe(true);
    expect(store.filter.bytes(store.words.count)).toBeLessThan(sizeLimitBytes(store.settings));
    expect([...store.filter.knowledge.own.lookUp(Float64Array.of(1), 2)]).toEqual([50, 50]);
    await expectWholeAfterRestart(store);

    await store.lessons.revise(lessons, (revision) => {
      for (const { identity } of lessons) revision.remove("junk", identity);
    });
    expect(store.filter.bytes(store.words.count)).toBe(0);
  });

  test("spares a rare token that was met in mail lately", async () => {
    const store = await openStore();
    await putLessons(store, [lesson(0), lesson(1)]);
    await store.database.sightings.add({ day: NOW / DAY + 390, tokens: lesson(1).tokens });
    await store.prune();
    expect((await stateOf(store)).lessons.map(({ tokens }) => tokens.length)).toEqual([10, 20]);
  });

  test("bounds imported counts and the number of lessons too, and keeps the user's own word longest", async () => {
    const store = await storeOfOneMegabyte();
    const model = new Model();
    model.learn(lesson(0, { own: 60_000 }).tokens, 1, 1);
    await store.database.sources.put(
      sourceRow({
        id: "big",
        name: "big",
        format: "qsf",
        role: "imported",
        keys: "tokens",
        time: NOW,
        model,
      }),
    );
    await store.reload();
    await putLessons(store, [
      lesson(0, { origin: "user", time: 0, weight: 0 }),
      ...many(3000, (n) => lesson(n + 1, { weight: 0 })),
    ]);
    await store.pruneIfTooLarge();
    expect(store.filter.bytes(store.words.count)).toBeLessThan(sizeLimitBytes(store.settings));
    expect(store.lessons.count).toBeLessThan(3000);
    expect(await store.lessons.find([lesson(0)])).toMatchObject([{ origin: "user" }]);
  });
});
