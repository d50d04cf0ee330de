import { describe, expect, test } from "vitest";
import { analyse } from "../../../../src/engine/analyse";
import { refOf } from "../../../../src/engine/mail/message-ref";
import { toMessage } from "../../../../src/thunderbird/messages/message";
import { GTUBE, goodLetter, junkLetter, letter, many, prose } from "../../../support/letters";
import { training } from "../../../support/training";
import { storeSettings } from "../../store/store-kit";
import { answer, call, folder, job, messageAbout, put, store, subjectsIn } from "./calls-kit";

const ALL = { search: "", offset: 0, limit: 100 };
const queued = async () => (await call("queue", ALL)).rows.map(({ subject }) => subject).sort();
const listed = async (list) =>
  (await call("listEntries", { list, ...ALL })).rows.map(({ pattern }) => pattern);
const lastAction = async () => (await call("status")).undoDetails;

async function filterInbox() {
  await job("previewFolder", { folderId: folder("Inbox") });
  return job("filterPreviewed", { exceptMessageIds: [] });
}

/** As if Chaff had found it among the server's junk, or training had left it out. */
async function ask(list, subject) {
  const raw = goodLetter(subject);
  put("Junk", [raw]);
  const { identity } = await analyse(raw, { ignoredWords: [] });
  const message = refOf(toMessage(messageAbout(subject)));
  const why =
    list === "misfiled" ? { filedAs: "junk" } : { foundAt: Date.now(), rating: 1, reason: { kind: "model" } };
  const entry = { identity, message, subject, sender: "desk@office.test", time: message.time, ...why };
  await store().database.putMeta(list, [...((await store().database.getMeta(list)) ?? []), entry]);
}

const STRANGE = "heron marsh reed otter willow dusk ferry lantern";
const strangeLetter = (subject, n) =>
  letter({ subject, from: `odd${n}@far${n}.test`, body: prose(STRANGE, n) });

async function withUnsureMail() {
  put(
    "Kept",
    many(30, (n) => goodLetter(`Notes ${n}`)),
  );
  put(
    "Junk",
    many(30, (n) => junkLetter(`Prize ${n}`)),
  );
  await job("train", training([folder("Kept")], [folder("Junk")]));
  await store().configure(() => storeSettings(store(), { unsureThreshold: 2, junkThreshold: 99 }));
  put("Inbox", [strangeLetter("Doubt", 99)]);
  await filterInbox();
  expect(await queued()).toEqual(["Doubt"]);
}

describe("an act that changes nothing leaves Undo to the one before:", () => {
  test.each([
    ["junk", "Inbox"],
    ["good", "Junk"],
  ])("the answer %s, given twice", async (label, home) => {
    put(home, [goodLetter("Twice")]);
    await answer(label, "Twice");
    await answer(label, "Twice");
    expect(subjectsIn(home)).toEqual([]);
    await call("undo");
    expect([subjectsIn(home), store().taught, await listed("allow")]).toEqual([
      ["Twice"],
      { good: 0, junk: 0 },
      [],
    ]);
  });

  test("allowing a sender twice", async () => {
    put("Inbox", [goodLetter("Allowed")]);
    const wish = { target: { messageIds: [messageAbout("Allowed").id] }, list: "allow", scope: "address" };
    await call("listSender", wish);
    await call("listSender", wish);
    await call("undo");
    expect(await listed("allow")).toEqual([]);
  });

  test("blocking a sender twice, unless that moves mail", async () => {
    const wish = { pattern: "@deals.test", address: null, clearInbox: true };
    await call("block", wish);
    await call("block", wish);
    await call("undo");
    expect(await listed("deny")).toEqual([]);

    await call("block", wish);
    put("Inbox", [junkLetter("Later")]);
    await call("block", wish);
    expect(subjectsIn("Junk")).toEqual(["Later"]);
    await call("undo");
    expect([subjectsIn("Inbox"), await listed("deny")]).toEqual([["Later"], ["@deals.test"]]);
  });

  test("a folder run whose mail has gone", async () => {
    put("Inbox", [letter({ subject: "Test", body: GTUBE })]);
    await job("previewFolder", { folderId: folder("Inbox") });
    await answer("junk", "Test");
    expect(await job("filterPreviewed", { exceptMessageIds: [] })).toMatchObject({ done: 0 });
    await call("undo");
    expect(subjectsIn("Inbox")).toEqual(["Test"]);
  });

  test("forgetting everything twice", async () => {
    put("Inbox", [junkLetter("Offer")]);
    await answer("junk", "Offer");
    await call("resetDatabase");
    await call("resetDatabase");
    await call("undoImport");
    expect(store().taught).toEqual({ good: 0, junk: 1 });
  });

  test("merging a backup that holds nothing new", async () => {
    put("Inbox", [junkLetter("Offer")]);
    await answer("junk", "Offer");
    await call("previewImport", { files: [await call("exportBackup")], categories: {} });
    await call("confirmImport", { mode: "merge" });
    await call("undo");
    expect(subjectsIn("Inbox")).toEqual(["Offer"]);
  });

  test("dismissing what is not listed", async () => {
    put("Inbox", [junkLetter("Offer")]);
    await answer("junk", "Offer");
    await call("dismissQueued", { keys: ["misfiled:gone"] });
    expect(await lastAction()).toMatchObject({ action: "junk" });
  });
});

describe("Undo takes back", () => {
  test.each(["maybeNotJunk", "misfiled"])("Dismiss of a %s question", async (list) => {
    await ask(list, "Invoice");
    await call("dismissQueued", (await call("queue", ALL)).rows[0]);
    expect([await queued(), await lastAction()]).toMatchObject([[], { action: "dismiss", about: "Invoice" }]);
    await call("undo");
    expect(await queued()).toEqual(["Invoice"]);
  });

  test("the removal of a rule, and no later change to the others", async () => {
    const [a, b, c, d] = [..."abcd"].map((contains) => ({ field: "subject", contains, target: "junk" }));
    for (const rules of [
      [a, b, c],
      [a, c],
      [a, c, d],
    ])
      await call("saveRules", { rules });
    expect(await lastAction()).toMatchObject({ action: "removeRule", about: "b" });
    await call("undo");
    expect(await call("rules")).toEqual([a, b, c, d]);
  });

  test("the removal of a list entry", async () => {
    await call("addToList", { list: "deny", input: "@deals.test" });
    await call("removeFromList", { list: "deny", patterns: ["@deals.test"] });
    await call("undo");
    expect(await listed("deny")).toEqual(["@deals.test"]);
  });

  test("a typed entry, with the unsure mail that it moved and told of", async () => {
    await withUnsureMail();
    expect(await call("addToList", { list: "deny", input: "@far99.test" })).toMatchObject({
      also: { moved: 1 },
    });
    await call("undo");
    expect([subjectsIn("Inbox"), await listed("deny")]).toEqual([["Doubt"], []]);
  });

  test("Forget lesson", async () => {
    put("Inbox", [goodLetter("Minutes", { from: "ann@office.test" })]);
    await answer("good", "Minutes");
    const { rows } = await call("history", { show: "all", ...ALL });
    await call("forgetLessons", { historyIds: [rows[0].id] });
    expect([store().taught.good, await listed("allow")]).toEqual([0, []]);
    await call("undo");
    expect([store().taught.good, await listed("allow")]).toEqual([1, ["ann@office.test"]]);
    expect((await call("history", { show: "all", ...ALL })).rows).toEqual(rows);
  });

  test("what training did to unsure mail, of which its result tells", async () => {
    await withUnsureMail();
    put(
      "Kept",
      many(30, (n) => strangeLetter(`Walk ${n}`, n)),
    );
    await store().configure(() => storeSettings(store(), { unsureThreshold: 40 }));
    const { also } = await job("train", training([folder("Kept")], [folder("Junk")]));
    expect([also, messageAbout("Doubt").tags]).toMatchObject([{ moved: 0, cleared: 1 }, []]);
    await call("undo");
    expect([await queued(), messageAbout("Doubt").tags]).toEqual([["Doubt"], ["chaff-unsure"]]);
  });
});

test("clearing the history leaves the open questions, and asks no answered one again", async () => {
  await withUnsureMail();
  for (const subject of ["Open", "Answered"]) await ask("maybeNotJunk", subject);
  await store().configure(() => storeSettings(store(), { paused: true }));
  await answer("junk", "Answered");
  await call("clearHistory");
  expect(await queued()).toEqual(["Doubt", "Open"]);
  expect((await call("history", { show: "all", ...ALL })).rows).toMatchObject([{ subject: "Doubt" }]);
});

test("a rescue from the server's junk counts as one, and taking one's own answer back does not", async () => {
  await ask("maybeNotJunk", "Invoice");
  put("Inbox", [goodLetter("Slip")]);
  await answer("junk", "Slip");
  await answer("good", "Slip");
  await answer("good", "Invoice");
  expect((await call("status")).today.rescued).toBe(1);
  await call("undo");
  expect((await call("status")).today.rescued).toBe(0);
  await answer("good", "Invoice");
  const { rows } = await call("history", { show: "corrected", ...ALL });
  expect(rows[0]).toMatchObject({ subject: "Invoice", place: { folderId: folder("Inbox") } });
});

test("one failure among five answers is told beside the four that moved", async () => {
  put(
    "Inbox",
    many(4, (n) => junkLetter(`Copy ${n}`)),
  );
  put("Locked", [junkLetter("Stuck")]);
  expect(await answer("junk", ...subjectsIn("Inbox"), "Stuck")).toMatchObject({
    done: 5,
    moved: { done: 4, of: 5 },
    failures: [{ code: "folderReadOnly" }],
  });
});
