import { expect, test } from "vitest";
import { select } from "../../support/accounts";
import { goodLetter, junkLetter, many } from "../../support/letters";
import { Line } from "../../support/line";
import { training } from "../../support/training";
import { drag, switchAddOn } from "../../support/user";
import { Setting } from "../setting";
import { afterEvents, caughtUp, imapAccount, lessonOn, makeUnreadable } from "./mail-flow-kit";

const chaff = Setting.forFile();
const problemOf = (subject) =>
  expect.poll(async () => (await chaff.entry(subject))?.problem?.code, { timeout: 90_000 });

/** A search that never answers and reads that fail or hang hold up no other mail, and are tried again. */
async function stalledSearchAndReads() {
  const [silent, slow, other] = [
    await imapAccount(chaff, "silent"),
    await imapAccount(chaff, "slow"),
    await imapAccount(chaff, "other"),
  ];
  await chaff.thunderbird.run((silentId) => {
    const { MessageQuery, MsgHdrProcessor } = ChromeUtils.importESModule(
      "resource:///modules/ExtensionMessages.sys.mjs",
    );
    const [{ searchMessages }, { getOriginalMessage }] = [MessageQuery.prototype, MsgHdrProcessor.prototype];
    const never = new Promise(() => {});
    mainWindow.stalled = new Set();
    MessageQuery.prototype.searchMessages = function (folder, ...rest) {
      // A training searches the inboxes too, for flags and tags.
      if (folder !== folderAt(silentId) || this.queryInfo.junk || this.queryInfo.tags)
        return searchMessages.call(this, folder, ...rest);
      mainWindow.stalled.add("search");
      return never;
    };
    MsgHdrProcessor.prototype.getOriginalMessage = function () {
      const key = /slow@.*INBOX#(\d)/.exec(this.msgUri)?.[1];
      const wait = mainWindow.stalled.has("read 1") ? 0 : 20_000;
      if (key) mainWindow.stalled.add(`read ${key}`);
      if (key === "1")
        return new Promise((_, reject) => mainWindow.setTimeout(() => reject(new Error("timeout")), wait));
      return key === "2" ? never : getOriginalMessage.call(this);
    };
    mainWindow.mend = () => {
      MessageQuery.prototype.searchMessages = searchMessages;
      MsgHdrProcessor.prototype.getOriginalMessage = getOriginalMessage;
    };
  }, silent.inbox);
  chaff.dovecot.deliver("silent", [goodLetter("Unannounced")], { read: true });
  await silent.fetch("INBOX");
  await chaff.deliver(slow, [junkLetter("Given up"), junkLetter("Hanging")]);
  await expect.poll(() => chaff.thunderbird.run(() => mainWindow.stalled.size)).toBe(3);

  await chaff.deliver(other, [junkLetter("Elsewhere")]);
  await chaff.deliver(silent, [junkLetter("Behind the search")]);
  await chaff.deliver(slow, [junkLetter("Behind the reads")]);
  for (const each of [other, silent, slow]) await each.onServer("Junk").toHaveLength(1);
  expect(await chaff.entries(["Given up", "Hanging"])).toEqual([undefined, undefined]);

  for (const subject of ["Given up", "Hanging"]) await problemOf(subject).toBe("messageUnreadable");
  await expect
    .poll(async () => (await chaff.call("status")).problems.map(({ code }) => code))
    .toContain("noAnswer");
  await chaff.thunderbird.run(() => mainWindow.mend());
  await chaff.call("retryProblems");
  await slow.onServer("Junk").toHaveLength(3);
  await expect.poll(() => chaff.entry("Unannounced")).toBeDefined();
}

/** A move that outlasts the time limit holds up no other account, and is still Chaff's own. */
async function slowMove() {
  const line = await Line.to(chaff.dovecot);
  const [late, prompt] = [
    await imapAccount(chaff, "late", [], { port: line.port }),
    await imapAccount(chaff, "prompt"),
  ];
  const held = line.hold(/ uid move /i);
  await chaff.deliver(late, [junkLetter("Moved late")]);
  const letThrough = await held;
  await chaff.deliver(prompt, [junkLetter("Moved at once")]);
  await prompt.onServer("Junk").toEqual(["Moved at once"]);
  expect(await chaff.entry("Moved late")).toMatchObject({ problem: null, deeds: ["markedJunk"] });

  await problemOf("Moved late").toBe("moveFailed");
  // A move of the selected message is otherwise the user's.
  await select(chaff.thunderbird, late.inbox, ["Moved late"]);
  letThrough();
  await expect
    .poll(() => chaff.entry("Moved late"))
    .toMatchObject({ problem: null, deeds: ["markedJunk", "moved"] });
  await late.fetch("Junk");
  await afterEvents(chaff, late);
  expect(await lessonOn(chaff, "Moved late")).toBeUndefined();
  expect(chaff.dovecot.subjects("late", "Junk")).toEqual(["Moved late"]);
}

/** A training whose server goes away can be cancelled, and otherwise ends and names the account. */
async function lostServer() {
  const line = await Line.to(chaff.dovecot);
  const account = await imapAccount(chaff, "vanishing", ["Old"], { port: line.port });
  const old = account.folder("Old");
  await chaff.thunderbird.run((id) => folderAt(id).clearFlag(Ci.nsMsgFolderFlags.Offline), old);
  chaff.dovecot.deliver(
    "vanishing",
    many(300, (n) => goodLetter(`Old ${n}`)),
    { mailbox: "Old", read: true },
  );
  await account.fetch("Old");

  const held = line.hold(/BODY(\.PEEK)?\[\]/i);
  const cancelled = await chaff.call("train", training([old], []));
  await held;
  await chaff.call("cancelJob");
  // Had it waited for the reads, they would have failed.
  expect(await chaff.page.jobEnd(cancelled)).toMatchObject({
    state: "cancelled",
    result: { failures: [] },
  });

  const id = await chaff.call("train", training([old], []));
  line.cut();
  expect(await chaff.page.jobEnd(id)).toMatchObject({
    failure: null,
    result: { failures: expect.arrayContaining([{ code: "serverLost", detail: "vanishing" }]) },
  });
}

// Each has to outwait a time limit, so they do it together.
test("what stalls holds up nothing else, and is dealt with in the end", async () => {
  await Promise.all([stalledSearchAndReads(), slowMove(), lostServer()]);
});

test("much junk leaves with one command before it is marked, and its history says so though Chaff was off", async () => {
  const line = await Line.to(chaff.dovecot);
  const account = await imapAccount(chaff, "bulky", [], { port: line.port });
  const subjects = many(50, (n) => `Bulk ${n}`);
  await chaff.call("changeSettings", { paused: true });
  await chaff.deliver(
    account,
    subjects.map((subject) => junkLetter(subject)),
  );
  await expect.poll(() => chaff.stored("arrivals")).toHaveLength(50);
  const held = line.hold(/ uid move /i);
  await chaff.call("changeSettings", { paused: false });
  const letThrough = await held;
  expect(line.commands.filter((command) => / store /i.test(command))).toEqual([]);

  await chaff.page.close();
  await switchAddOn(chaff.thunderbird, false);
  letThrough();
  await expect.poll(() => chaff.subjectsIn(account.junk)).toHaveLength(50);
  await switchAddOn(chaff.thunderbird, true);
  await chaff.openPage();
  await expect
    .poll(() => chaff.entries(subjects))
    .toMatchObject(subjects.map(() => ({ deeds: ["markedJunk", "moved"], problem: null, taught: null })));
  await expect
    .poll(() => chaff.dovecot.messages("bulky", "Junk").map(({ keywords }) => keywords))
    .toEqual(subjects.map(() => ["Junk"]));
});

test("Not junk wins against a move that the server has yet to make", async () => {
  const line = await Line.to(chaff.dovecot);
  const account = await imapAccount(chaff, "racer", [], { port: line.port });
  const held = line.hold(/ uid move /i);
  await chaff.deliver(account, [junkLetter("Overruled")]);
  const letThrough = await held;
  const { id } = await chaff.entry("Overruled");
  const taught = chaff.call("teach", { target: { historyIds: [id] }, label: "good" });
  await expect.poll(() => lessonOn(chaff, "Overruled")).toBe("good");
  letThrough();
  await taught;
  await expect.poll(() => line.commands.filter((command) => / uid move /i.test(command))).toHaveLength(2);
  await account.onServer("INBOX").toEqual(["Overruled"]);
  await chaff.startOver();
});

test("a lesson that had to wait for its message does not take the place of a later action in Undo", async () => {
  const account = await imapAccount(chaff, "patient");
  await chaff.filtered(account, [goodLetter("Dragged first"), goodLetter("Listed later")]);
  const mend = await makeUnreadable(chaff, /patient@.*Junk#/);
  await drag(chaff.thunderbird, account.inbox, ["Dragged first"], account.junk);
  await expect.poll(async () => (await chaff.stored("trails")).some(({ lesson }) => lesson)).toBe(true);
  const { id } = await chaff.entry("Listed later");
  await chaff.call("listSender", { target: { historyIds: [id] }, list: "allow", scope: "address" });
  await mend();
  await expect.poll(() => account.fetch("Junk").then(() => lessonOn(chaff, "Dragged first"))).toBe("junk");
  expect((await chaff.call("status")).undo).toMatchObject({ action: "list" });
  await chaff.startOver();
});

test("a lesson that waits while its message's old folder is renamed can still be undone", async () => {
  const account = await imapAccount(chaff, "mover", ["Work"]);
  chaff.dovecot.deliver("mover", [goodLetter("Dragged from work")], { mailbox: "Work" });
  await account.fetch("Work");
  const mend = await makeUnreadable(chaff, /mover@.*Junk#/);
  await drag(chaff.thunderbird, account.folder("Work"), ["Dragged from work"], account.junk);
  await account.onServer("Junk").toHaveLength(1);
  await chaff.thunderbird.run(
    (id) => folderAt(id).rename("Job", mainWindow.msgWindow),
    account.folder("Work"),
  );
  await expect
    .poll(async () => JSON.stringify(await chaff.call("accounts")))
    .toContain(account.folder("Job"));
  await mend();
  await expect
    .poll(() => account.fetch("Junk").then(() => lessonOn(chaff, "Dragged from work")))
    .toBe("junk");
  await account.fetch("Junk");
  expect(await chaff.call("undo")).toEqual({ done: 1, failures: [] });
  await account.onServer("Job").toEqual(["Dragged from work"]);
});

test("mail in a folder that lets none go is not copied", async () => {
  const account = await imapAccount(chaff, "readonly");
  await afterEvents(chaff, account);
  await chaff.call("changeSettings", { paused: true });
  await chaff.deliver(account, [junkLetter("Cannot leave")]);
  await chaff.thunderbird.run((id) => {
    folderAt(id).QueryInterface(Ci.nsIImapMailFolderSink).addFolderRights("", "lrsw");
  }, account.inbox);
  await chaff.call("changeSettings", { paused: false });
  await problemOf("Cannot leave").toBe("folderReadOnly");
  expect(chaff.dovecot.subjects("readonly", "Junk")).toEqual([]);
  await chaff.call("dismissProblems");
});

test.each([
  ["reports success", false],
  ["reports failure", true],
])("a move that only copies and %s leaves one copy, a problem, and no lesson", async (_, fails) => {
  const user = `copier${fails}`;
  const account = await imapAccount(chaff, user);
  await chaff.page.run(async (failing) => {
    const page = await browser.runtime.getBackgroundPage();
    const { messages } = page.messenger;
    const { move } = messages;
    page.mend = () => void Object.defineProperty(messages, "move", { value: move });
    const copy = (ids, folderId) =>
      messages.copy(ids, folderId).then(() => failing && Promise.reject(new Error("Not deleted")));
    Object.defineProperty(messages, "move", { value: copy, configurable: true });
  }, fails);
  await chaff.deliver(account, [junkLetter(`Copied ${fails}`)]);
  await problemOf(`Copied ${fails}`).toMatch(/^move/);
  await expect.poll(() => chaff.subjectsIn(account.junk)).toHaveLength(1);
  await chaff.call("retryProblems");
  await problemOf(`Copied ${fails}`).toBe("moveCopied");
  await caughtUp(chaff, account.inbox, account.junk);
  await chaff.page.run(async () => (await browser.runtime.getBackgroundPage()).mend());
  expect(chaff.dovecot.subjects(user, "Junk")).toHaveLength(1);
  expect(await lessonOn(chaff, `Copied ${fails}`)).toBeUndefined();
  await chaff.call("dismissProblems");
});

test("a message whose encrypted subject is rewritten in the index is still the same message", async () => {
  const account = await imapAccount(chaff, "sealed");
  const reveal = (folderId) =>
    chaff.thunderbird.run((id) => {
      for (const header of messagesAt(id, ["..."])) header.subject = "The real subject";
    }, folderId);
  await chaff.call("changeSettings", { paused: true });
  await chaff.deliver(account, [goodLetter("...")]);
  await expect.poll(() => chaff.stored("arrivals")).toHaveLength(1);
  await reveal(account.inbox);
  await chaff.call("changeSettings", { paused: false });
  await expect.poll(() => chaff.entry("The real subject")).toBeDefined();
  const { id, identity } = await chaff.entry("The real subject");

  // Mail that came read makes Chaff search the folder.
  chaff.dovecot.deliver("sealed", [goodLetter("Read", { date: new Date(Date.now() - 30_000) })], {
    read: true,
  });
  await account.fetch("INBOX");
  await caughtUp(chaff, account.inbox);
  expect(await chaff.call("teach", { target: { historyIds: [id] }, label: "junk" })).toEqual({
    done: 1,
    failures: [],
  });
  await expect.poll(() => chaff.subjectsIn(account.junk)).toEqual(["..."]);
  await account.phone.change("Junk", ["..."], { remove: ["Junk"], to: "INBOX" });
  await account.fetch("INBOX", "Junk");
  await expect.poll(() => lessonOn(chaff, "The real subject")).toBe("good");

  await reveal(account.inbox);
  await select(chaff.thunderbird, account.inbox, []);
  await afterEvents(chaff, account);
  expect((await chaff.history()).filter((row) => row.identity === identity)).toHaveLength(1);
  expect(chaff.dovecot.subjects("sealed", "Junk")).toEqual([]);
});
