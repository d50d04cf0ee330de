import { expect, test } from "vitest";
import { select } from "../../support/accounts";
import { goodLetter, junkLetter, many } from "../../support/letters";
import { Line } from "../../support/line";
import { training } from "../../support/training";
import { Setting } from "../setting";
import { afterEvents, caughtUp, imapAccount, lessonOn } from "./mail-flow-kit";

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
