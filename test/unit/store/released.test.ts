// Each fixture is every table of a database that a release wrote in Thunderbird. None is ever changed.

import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { analyse } from "../../../src/engine/analyse";
import { merged } from "../../../src/engine/data/merge";
import { rate } from "../../../src/engine/junk/rating";
import { entryKey } from "../../../src/engine/senders/list-entry";
import { readDatabase } from "../../../src/formats/database-file";
import { readUserData } from "../../../src/store/user-data";
import { goodLetter, junkLetter } from "../../support/letters";
import { openStore, stateOf } from "./store-kit";

function revive(_, value) {
  if (!value?.$type) return value;
  const { buffer } = Uint8Array.from(Buffer.from(value.base64, "base64"));
  if (value.$type === "Blob") return new Blob([buffer]);
  return value.$type === "Float64Array" ? new Float64Array(buffer) : buffer;
}

/** `moreEntries` go on its lists. `more` is handed each table. */
function layDown(fixture, moreEntries = [], more = () => undefined) {
  const file = new URL(`../../fixtures/databases/${fixture}`, import.meta.url);
  const { name, version, stores } = JSON.parse(gunzipSync(readFileSync(file)).toString(), revive);
  const opening = indexedDB.open(name, version);
  opening.onupgradeneeded = () => {
    for (const { name: table, keyPath, autoIncrement, indexes, keys, values } of stores) {
      const store = opening.result.createObjectStore(table, { keyPath, autoIncrement });
      for (const index of indexes) store.createIndex(index.name, index.keyPath, index);
      for (const [row, value] of values.entries()) store.put(value, keyPath ? undefined : keys[row]);
      if (table === "lists") for (const entry of moreEntries) store.put(entry, entryKey(entry));
      more(store);
    }
  };
  return new Promise((resolve) => {
    opening.onsuccess = () => resolve(opening.result.close());
  });
}

test("a database of version 1 opens whole, and its counts still mean the same mail", async () => {
  await layDown("version-1.json.gz");
  const store = await openStore();
  const state = await stateOf(store);
  expect(state.counts).toEqual(state.sum);
  expect(state).toMatchObject({
    taught: { good: 15, junk: 17 },
    settings: { junkThreshold: 92, keepWords: true },
    buckets: [{ id: 0, name: "Work" }],
    rules: [{ field: "subject", contains: "timesheet", target: 0 }],
    lists: [{ list: "deny", pattern: "@pest.test" }],
  });
  expect(state.words.map(({ text }) => text)).toContain("jackpot");
  expect(store.sources).toMatchObject([{ format: "bogofilter", role: "imported" }]);
  expect(store.lessons.taught("buckets", 0)).toBe(3);
  expect((await store.history.page({ show: "junk", search: "late" }, 0, 5)).rows).toMatchObject([
    { subject: "A late prize" },
  ]);

  const { backup } = await store.database.getMeta("replaced");
  expect((await readDatabase([{ name: "undo", blob: backup }], { categories: {} })).format).toBe("backup");
  const ratingOf = async (raw) =>
    rate(store.filter.knowledge, await analyse(raw, { ignoredWords: [] })).rating;
  expect(await ratingOf(junkLetter("Prize"))).toBeGreaterThan(90);
  expect(await ratingOf(goodLetter("Notes"))).toBeLessThan(50);
});

test("an old database keeps an address on one list, its own rules against an old backup's, and its buckets' ids", async () => {
  const denied = { list: "deny", pattern: "news@shop.test", origin: "manual", time: 10 };
  const allowed = { ...denied, list: "allow", time: 20 };
  await layDown("version-1.json.gz", [denied, allowed]);
  const data = await readUserData(await openStore());
  expect(data.lists.filter(({ pattern }) => pattern === denied.pattern)).toEqual([allowed]);
  const old = { ...data, said: [], rules: [{ ...data.rules[0], target: "good" }] };
  expect([merged(data, old).rules, data.nextBucketId]).toEqual([data.rules, 1]);
});

test("a database of version 2 opens whole, with its record of senders", async () => {
  await layDown("version-2.json.gz");
  const store = await openStore();
  const state = await stateOf(store);
  expect(state.counts).toEqual(state.sum);
  expect(state).toMatchObject({
    taught: { good: 30, junk: 31 },
    lists: [{ list: "deny", pattern: "@*.bond" }],
  });
  expect((await store.history.page({ show: "junk", search: "late" }, 0, 5)).rows).toMatchObject([
    { subject: "A late prize", taught: "junk" },
  ]);
  const posing = await analyse(goodLetter("Notes", { from: "Anna Lindqvist <anna@other.test>" }), {
    ignoredWords: [],
  });
  expect(store.filter.rate(posing).warnings).toMatchObject([{ known: "anna@lindqvist.test" }]);
});

test("what older rows lack is filled in once, and pending work keeps its state", async () => {
  const row = { id: 900, bucketId: 7, deeds: ["tagged"], place: {} };
  const from = { history: 1, tallies: 0, mail: 1 };
  const stays = [{ folderId: "a://Inbox", isQueued: true }];
  await layDown("version-2.json.gz", [], (table) => {
    if (table.name === "history") for (const each of [row, { ...row, id: 901, deeds: [] }]) table.put(each);
    if (table.name === "folders") table.put({ folderId: "a://Inbox", since: 4e12 });
    if (table.name === "trails") table.put({ fingerprint: 5, stays, suspicion: { state: "settled" } });
    if (table.name !== "meta") return;
    table.put([{ id: 7, name: "Club", tag: "club" }], "buckets");
    table.put({ history: [{ id: 900, before: row }], settledFrom: from }, "lastAction");
    table.put(true, "sendersNoted");
  });
  const store = await openStore();
  expect((await store.history.get([900, 901])).map(({ ownTags }) => ownTags)).toEqual([["club"], undefined]);
  expect((await store.folders.get("a://Inbox")).newest).toBe(4e12 - 1);
  expect(await store.trails.get([5])).toMatchObject([
    { stays: [{ isUnjudged: true }], suspicion: { state: "resolved" } },
  ]);
  expect(await store.getMeta("lastAction")).toEqual({
    time: 0,
    followUpFrom: from,
    history: [{ id: 900, before: { ...row, ownTags: ["club"] } }],
  });
  expect(await store.getMeta("sendersNoted")).toBe(1);
});

test("a database of version 3 opens whole, with what was removed, and its backup holds the same", async () => {
  await layDown("version-3.json.gz");
  const store = await openStore();
  const state = await stateOf(store);
  expect(state.counts).toEqual(state.sum);
  expect(state).toMatchObject({
    taught: { good: 30, junk: 31 },
    lists: [{ list: "deny", pattern: "@*.bond" }],
    rules: [{ contains: "timesheet", target: 0 }],
    buckets: [
      { id: 0, name: "Office" },
      { id: 2, kind: "newsletter" },
      { id: 3, kind: "notification" },
    ],
    nextBucketId: 4,
    said: expect.arrayContaining(
      [
        { key: "deny gone@pest.test" },
        { key: "subject sale" },
        { key: "club" },
        { key: "work", renamedTo: "office" },
        { key: "newsletter shop@fernway.test", goesTo: "inbox" },
      ].map((each) => expect.objectContaining(each)),
    ),
  });
  expect((await store.history.page({ show: "junk", search: "late" }, 0, 5)).rows).toMatchObject([
    { subject: "A late prize", taught: "junk" },
  ]);
  const blob = new Blob([readFileSync(new URL("../../fixtures/backups/version-4.gz", import.meta.url))]);
  const { data } = await readDatabase([{ name: "backup", blob }], { categories: {} });
  expect(data).toEqual(await readUserData(store));
});
