// A server or a mail program that is slow, loses a reply, or refuses.
import { beforeEach, expect, test } from "vitest";
import { FakeChaff } from "../../../support/fake/chaff";
import { TIME_LIMIT_MS } from "../../../support/fake/mail-host";
import { goodLetter, junkLetter, many } from "../../../support/letters";

const chaff = FakeChaff.forEachTest();
// Chaff comes to no rest while it waits for an answer.
beforeEach(() => {
  chaff.patienceMs = 4000;
});

const TRAINED = { good: 30, junk: 30 };
const MOVED = { problem: null, deeds: ["markedJunk", "moved"], taught: null };
const never = () => new Promise(() => {});
const problems = async () => (await chaff.status()).problems.map(({ code }) => code);
const problemOf = async (subject) => (await chaff.entry(subject))?.problem?.code;

function mend() {
  Object.assign(chaff.host.faults, { list() {}, read() {}, move() {} });
}

/** The next move waits at the server until the function that this returns is called. */
function holdNextMove() {
  const { promise, resolve } = Promise.withResolvers();
  chaff.host.faults.move = () => {
    mend();
    return promise;
  };
  return () => {
    resolve();
    return chaff.rest();
  };
}

function makeUnreadable(isMeant) {
  chaff.host.faults.read = (message) => {
    if (isMeant(message)) throw new Error("Not yet");
  };
}

test("a search that never answers and reads that hang hold up no other mail, and are tried again", async () => {
  const [silent, slow, other] = [
    await chaff.account("silent"),
    await chaff.account("slow"),
    await chaff.account(),
  ];
  chaff.host.faults.list = (folderId) => folderId === silent.inbox && never();
  chaff.host.faults.read = ({ subject }) => subject === "Hanging" && never();
  await silent.receive([goodLetter("Unannounced")], { read: true });
  await slow.receive([junkLetter("Hanging")]);

  await other.receive([junkLetter("Elsewhere")]);
  await silent.receive([junkLetter("Behind the search")]);
  await slow.receive([junkLetter("Behind the read")]);
  expect([other, silent, slow].flatMap((each) => each.subjects("Junk"))).toEqual([
    "Elsewhere",
    "Behind the search",
    "Behind the read",
  ]);
  expect(await chaff.entries(["Hanging", "Unannounced"])).toEqual([undefined, undefined]);

  await chaff.pass(TIME_LIMIT_MS);
  expect(await problemOf("Hanging")).toBe("messageUnreadable");
  expect(chaff.failures).toContainEqual({ code: "noAnswer", detail: "" });
  mend();
  await chaff.pass(TIME_LIMIT_MS);
  chaff.failures = chaff.failures.filter(({ code }) => code !== "noAnswer");
  await chaff.call("retryProblems");
  expect(await chaff.entries(["Hanging", "Unannounced"])).toMatchObject([MOVED, { verdict: "good" }]);
});

test("a move that outlasts the time limit holds up no other account, and is still Chaff's own", async () => {
  const [late, prompt] = [await chaff.account("late"), await chaff.account()];
  const letThrough = holdNextMove();
  await late.receive([junkLetter("Moved late")]);
  await prompt.receive([junkLetter("Moved at once")]);
  expect(prompt.subjects("Junk")).toEqual(["Moved at once"]);
  expect(await chaff.entry("Moved late")).toMatchObject({ problem: null, deeds: ["markedJunk"] });

  await chaff.pass(TIME_LIMIT_MS);
  expect(await problemOf("Moved late")).toBe("moveFailed");
  // A move of the selected message is otherwise the user's.
  late.select("INBOX", ["Moved late"]);
  await letThrough();
  expect(await chaff.entry("Moved late")).toMatchObject(MOVED);
  expect([late.subjects("Junk"), chaff.taught]).toEqual([["Moved late"], TRAINED]);
});

test("a move whose reply is lost is made once, and teaches nothing when it shows", async () => {
  const account = await chaff.account();
  chaff.host.faults.move = () => "unanswered";
  await account.receive([junkLetter("Unanswered")]);
  mend();
  await chaff.pass(TIME_LIMIT_MS);
  expect(await problemOf("Unanswered")).toBe("moveFailed");
  await account.fetch("INBOX", "Junk");
  await chaff.call("retryProblems");
  expect(await chaff.history()).toMatchObject([{ ...MOVED, place: { folderId: account.junk } }]);
  expect([account.subjects("Junk"), chaff.taught, await problems()]).toEqual([["Unanswered"], TRAINED, []]);
});

test("a move that the server refuses leaves the mail and a problem, and is tried again by itself", async () => {
  const account = await chaff.account();
  chaff.host.faults.move = () => Promise.reject(new Error("Over quota"));
  await account.receive([junkLetter("Refused")]);
  expect([account.subjects(), await problems()]).toEqual([["Refused"], ["moveFailed"]]);
  mend();
  await chaff.pass(15 * 60_000);
  expect(await chaff.history()).toMatchObject([MOVED]);
  expect([account.subjects("Junk"), await problems()]).toEqual([["Refused"], []]);
});

test("much junk leaves with one command before it is marked, and its history says so though Chaff was off", async () => {
  const account = await chaff.account();
  const subjects = many(50, (n) => `Bulk ${n}`);
  const letThrough = holdNextMove();
  await account.receive(subjects.map((subject) => junkLetter(subject)));
  expect(chaff.host.commands).toEqual(["move"]);

  chaff.crash();
  await letThrough();
  expect(account.subjects("Junk")).toHaveLength(50);
  await chaff.start();
  await chaff.rest();
  expect(await chaff.entries(subjects)).toMatchObject(subjects.map(() => MOVED));
  expect(account.messages("Junk").map(({ junk }) => junk)).toEqual(subjects.map(() => true));
});

test("Not junk wins against a move that the server has yet to make", async () => {
  const account = await chaff.account();
  const letThrough = holdNextMove();
  await account.receive([junkLetter("Overruled")]);
  const { id } = await chaff.entry("Overruled");
  const taught = chaff.begin("teach", { target: { historyIds: [id] }, label: "good" });
  await chaff.rest();
  expect(await chaff.lessonOn("Overruled")).toBe("good");
  await letThrough();
  await chaff.clock.until(taught);
  expect(chaff.host.commands.filter((command) => command === "move")).toHaveLength(2);
  expect(account.subjects()).toEqual(["Overruled"]);
});

test("a lesson that had to wait for its message does not take the place of a later action in Undo", async () => {
  const account = await chaff.account();
  const [, { id }] = await account.filtered([goodLetter("Dragged first"), goodLetter("Listed later")]);
  makeUnreadable(({ folderId }) => folderId === account.junk);
  await account.drag("INBOX", ["Dragged first"], "Junk");
  await chaff.call("listSender", { target: { historyIds: [id] }, list: "allow", scope: "address" });
  expect(await chaff.lessonOn("Dragged first")).toBeUndefined();
  mend();
  await chaff.pass(TIME_LIMIT_MS);
  expect(await chaff.lessonOn("Dragged first")).toBe("junk");
  expect((await chaff.status()).undo).toMatchObject({ action: "list" });
});

test("a lesson that waits while its message's old folder is renamed can still be undone", async () => {
  const account = await chaff.account("me", ["Work"]);
  await account.receive([goodLetter("Dragged from work")], { folder: "Work" });
  makeUnreadable(({ folderId }) => folderId === account.junk);
  await account.drag("Work", ["Dragged from work"], "Junk");
  chaff.mailbox.renameFolder(account.folder("Work"), "Job");
  await chaff.rest();
  expect(chaff.taught).toEqual(TRAINED);
  mend();
  await chaff.pass(TIME_LIMIT_MS);
  expect(await chaff.lessonOn("Dragged from work")).toBe("junk");
  expect(await chaff.call("undo")).toEqual({ done: 1, failures: [] });
  expect(account.subjects("Job")).toEqual(["Dragged from work"]);
});

test.each([
  ["success", "copied"],
  ["failure", "copied, then failed"],
])("a move that only copies and reports %s leaves one copy, a problem, and no lesson", async (_, mood) => {
  const account = await chaff.account();
  chaff.host.faults.move = () => mood;
  await account.receive([junkLetter("Copied")]);
  expect(await problemOf("Copied")).toMatch(/^move/);
  await chaff.call("retryProblems");
  await chaff.pass(TIME_LIMIT_MS);
  expect(await problemOf("Copied")).toBe("moveCopied");
  expect([account.subjects("Junk"), chaff.taught]).toEqual([["Copied"], TRAINED]);
});

test("without a junk folder the mail stays, and is moved once there is one", async () => {
  const account = await chaff.account("me", ["Bin"], { without: ["Junk"] });
  const rows = await account.filtered([junkLetter("Nowhere to go"), goodLetter("Goes on")]);
  expect(rows).toMatchObject([{ problem: { code: "noJunkFolder" } }, { verdict: "good", problem: null }]);
  expect([account.subjects(), await problems()]).toEqual([["Goes on", "Nowhere to go"], ["noJunkFolder"]]);
  await account.configure({ junkFolderId: account.folder("Bin") });
  expect(account.subjects("Bin")).toEqual(["Nowhere to go"]);
  expect(await chaff.history("junk")).toMatchObject([MOVED]);
});

test("with a renamed target the mail goes there", async () => {
  const account = await chaff.account("me", ["Bin"]);
  await account.configure({ junkFolderId: account.folder("Bin") });
  chaff.mailbox.renameFolder(account.folder("Bin"), "Basket");
  await account.receive([junkLetter("Target renamed")]);
  expect(account.subjects("Basket")).toEqual(["Target renamed"]);
  expect(await chaff.history()).toMatchObject([MOVED]);
});

test("an unreadable message stays, and the rest of its batch goes on", async () => {
  const account = await chaff.account();
  makeUnreadable(({ subject }) => subject === "Locked");
  await account.receive([junkLetter("Readable"), junkLetter("Locked")]);
  expect([account.subjects("Junk"), await problems()]).toEqual([["Readable"], ["messageUnreadable"]]);
  mend();
  await chaff.call("retryProblems");
  expect(account.subjects("Junk")).toEqual(["Locked", "Readable"]);
  expect(await chaff.history()).toMatchObject([MOVED, MOVED]);
});
