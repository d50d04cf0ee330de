import "fake-indexeddb/auto";
import Dexie from "dexie";
import { expect, test } from "vitest";
import { emptyTrail } from "../../../src/engine/trails/trail";
import { Follower, lessonIn, messageIn } from "../engine/trails/trail-kit";
import { openStore } from "./store-kit";

test("what version 1.1 had pending is still done", async () => {
  const now = Date.now();
  const [dragged, rescued, suspected, returned, fresh] = ["junk", "inbox", "inbox", "inbox", "inbox"].map(
    (folderId, fingerprint) => messageIn(folderId, { fingerprint }),
  );
  const released = new Dexie("chaff");
  released.version(1).stores({
    ...{
      meta: "",
      pages: "",
      lessons: ", sequence",
      retractions: "++",
      sightings: "++",
      sources: "id",
      words: "++",
    },
    ...{ lists: "", history: "++id, time, identity, place.fingerprint, certainty, *views", tallies: "" },
    ...{ folders: "folderId", seen: "", arrivals: "++id, retryAt, message.fingerprint" },
  });
  const deferred = [
    { message: dragged, until: now + 1000, label: "junk", source: "move", reverse: { moveTo: "inbox" } },
    { message: rescued, until: now + 1000, marks: { junk: false } },
  ];
  const suspicion = {
    message: suspected,
    from: messageIn("junk"),
    time: now - 5000,
    atStartUp: false,
    probed: false,
  };
  await released.meta.bulkPut([deferred, [suspicion]], ["deferred", "suspectedMoves"]);
  const queued = { attempts: 0, retryAt: 0, historyId: null };
  await released.arrivals.bulkAdd([
    { ...queued, message: returned, cameBack: true },
    { ...queued, message: fresh },
  ]);
  await released.seen.bulkPut([[1], [2]], ["inbox\n1", "inbox\nleft\n2"]);
  released.close();

  const store = await openStore();
  const followers = (await store.trails.get([0, 1, 2, 3, 4])).map((trail) =>
    Object.assign(new Follower([], trail), { now: now + 900 }),
  );
  const isJudged = (message) =>
    followers[message.fingerprint]
      .observe({ kind: "identified", message, identity: "one" })
      .some(({ kind }) => kind === "judge");
  expect(await store.trails.nextWake()).toBeLessThanOrEqual(Date.now());
  expect(lessonIn(followers[0].find(dragged))).toBe("junk");
  expect(followers[1].find({ ...rescued, junk: true })).toMatchObject([{ change: { junk: false } }]);
  expect(lessonIn(followers[2].find(suspected))).toBe("good");
  expect(await store.arrivals.due("inbox", now, 10)).toHaveLength(2);
  expect([returned, fresh].map(isJudged)).toEqual([false, true]);
  expect(await store.database.seen.toArray()).toEqual([[1]]);
});

test("a folder's rename reaches all that names it, and nothing else", async () => {
  const store = await openStore();
  const { database } = store;
  const records = (id) => ({
    trail: {
      ...emptyTrail(1),
      suspicion: { message: messageIn("a://Other"), from: id },
      lesson: { message: messageIn(id), answer: { reverse: { moveTo: id } } },
    },
    sentReadUpTo: { [id]: 5, "a://Other": 6 },
    lastAction: {
      lessons: [{ before: { tokens: Float64Array.of(1, 2) } }],
      mail: [{ change: { moveTo: id } }],
    },
  });
  const { trail, ...meta } = records("a://Old");
  await database.trails.put(trail);
  for (const [key, value] of Object.entries(meta)) await database.putMeta(key, value);
  await database.atomically(() => store.renameFolders((id) => (id === "a://Old" ? "a://New" : id)));
  expect({
    trail: await database.trails.get(1),
    sentReadUpTo: await database.getMeta("sentReadUpTo"),
    lastAction: await database.getMeta("lastAction"),
  }).toEqual(records("a://New"));
});

test("the oldest trails make room", async () => {
  const { database, trails } = await openStore();
  await database.trails.bulkPut([30, 10, 40, 20].map((time) => ({ ...emptyTrail(time), time })));
  await trails.expire(2);
  expect(await database.trails.toCollection().primaryKeys()).toEqual([30, 40]);
});
