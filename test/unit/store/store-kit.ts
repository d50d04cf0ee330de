import "fake-indexeddb/auto";
import Dexie from "dexie";
import { afterEach } from "vitest";
import { modelsFrom } from "../../../src/engine/lessons/models";
import { Store } from "../../../src/store/store";
import { readUserData } from "../../../src/store/user-data";

const opened = [];

export async function openStore() {
  opened.push(await Store.open());
  return opened.at(-1);
}

export async function eraseStore() {
  for (const store of opened.splice(0)) store.database.close();
  await Dexie.delete("chaff");
}

afterEach(eraseStore);

export function storeSettings(store, change) {
  return store.database.putMeta("settings", { ...store.settings, ...change });
}

export const NOW = Date.UTC(2026, 5, 1);

/** Lesson `n` shares ten tokens with all others, and has `own` of its own. */
export function lesson(n, { own = 10, ...fields } = {}) {
  const tokens = Float64Array.from({ length: 10 + own }, (_, index) =>
    index < 10 ? index + 1 : (n + 1) * 100_000 + index,
  );
  return {
    model: "junk",
    identity: `mail-${n}`,
    category: n % 2,
    weight: 1,
    origin: "training",
    time: NOW,
    tokens,
    ...fields,
  };
}

export function putLessons(store, lessons) {
  return store.lessons.revise(lessons, (revision) => {
    for (const each of lessons) revision.put(each);
  });
}

function countsOf(models) {
  return Object.values(models).map((model) => {
    const cells = [];
    model.forEachCell((token, category, count) => {
      cells.push(`${token} ${category} ${count}`);
    });
    return { cells: cells.sort(), totals: [0, 1, 2].map((category) => model.totals(category)) };
  });
}

/** All that a user could tell two stores apart by. `sum` is what the model ought to be. */
export async function stateOf(store) {
  const { sources, ...data } = await readUserData(store);
  return {
    ...data,
    sources: sources.map(({ id, model }) => [id, countsOf({ model })]),
    taught: store.taught,
    counts: countsOf(store.lessons.models),
    sum: countsOf(modelsFrom(data.lessons)),
  };
}
