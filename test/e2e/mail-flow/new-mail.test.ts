import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import {
  addAccount,
  classifyOnArrival,
  discoverFolders,
  fetchMail,
  fillLocalFolder,
  messagesIn,
  select,
} from "../../support/accounts";
import { CHAFF } from "../../support/command";
import { daysAgo, GTUBE, goodLetter, junkLetter, many, received } from "../../support/letters";
import { addFilter, runFilters } from "../../support/message-filters";
import { Phone } from "../../support/phone";
import { training } from "../../support/training";
import { drag, suspendBackground, switchAddOn } from "../../support/user";
import { Watcher } from "../../support/watcher";
import { open } from "../pages/pages";
import { Setting } from "../setting";
import { afterEvents, caughtUp, imapAccount, lessonOn, watch } from "./mail-flow-kit";

const chaff = Setting.forFile();
const subjectsIn = (folderId) =>
  expect.poll(async () =>
    (await messagesIn(chaff.thunderbird, folderId)).map(({ subject }) => subject).sort(),
  );
const dated = (date) => ({ date, headers: [received(date)] });

describe("old mail", () => {
  test.each(["imap", "pop3"])("in an added %s account stays, and the preview is offered", async (type) => {
    const user = `old${type}`;
    const old = many(40, (n) => junkLetter(`Old ${type} ${n}`, dated(daysAgo(20 * n + 1))));
    chaff.dovecot.deliver(user, [...old, junkLetter(`Future ${type}`, { date: daysAgo(-4000) })]);
    const account = await addAccount(chaff.thunderbird, chaff.dovecot, user, { type });
    if (type === "pop3") await fillLocalFolder(chaff.thunderbird, "Junk", [], { accountId: account.id });
    await fetchMail(chaff.thunderbird, account.inbox);
    await expect
      .poll(async () => (await chaff.call("status")).oldMail)
      .toMatchObject([{ folderId: account.inbox, unread: 41 }]);

    // The first look through the folder would take back-dated mail that comes during it for old.
    const tracked = async () =>
      (await chaff.stored("folders")).find(({ folderId }) => folderId === account.inbox);
    await expect.poll(tracked).toMatchObject({ needsSurvey: false });

    await chaff.deliver(account, [junkLetter(`Rest of ${type}`, dated(daysAgo(900)))]);
    const lying = many(12, (n) =>
      junkLetter(`Lying ${type} ${n}`, { date: daysAgo(900), headers: [received()] }),
    );
    await chaff.filtered(account, lying);
    await subjectsIn(account.junk).toHaveLength(12);
    expect(await messagesIn(chaff.thunderbird, account.inbox)).toHaveLength(42);

    const page = await open(chaff.thunderbird, "overview");
    await page.click("[data-action=previewOldMail]");
    await expect.poll(() => chaff.call("previewRows", { offset: 0, limit: 1 })).toMatchObject({ total: 42 });
    expect((await chaff.call("status")).oldMail).toEqual([]);
    await chaff.openPage();
  });

  test("that the phone has read, or has put back, is not moved", async () => {
    const account = await imapAccount(chaff, "reader");
    chaff.dovecot.deliver("reader", [junkLetter("Read first")], { read: true });
    await account.fetch("INBOX");
    await expect
      .poll(() => chaff.entry("Read first"))
      .toMatchObject({ verdict: "junk", wasRead: true, deeds: ["tagged"] });
    // The server's echo of the tag sets the junk flag, which on a selected message looks like the Junk button.
    await select(chaff.thunderbird, account.inbox, ["Read first"]);
    await afterEvents(chaff, account);
    await expect.poll(() => chaff.messageIn(account.inbox, "Read first")).toMatchObject({ junk: true });
    await select(chaff.thunderbird, account.inbox, []);

    await account.phone.change("INBOX", ["Read first"], { remove: ["\\Seen"], to: "Trash" });
    await account.fetch("INBOX");
    await account.phone.move("Trash", ["Read first"], "INBOX");
    await afterEvents(chaff, account);
    expect(await chaff.messageIn(account.inbox, "Read first")).toMatchObject({ read: false });
    expect(await chaff.entry("Read first")).toMatchObject({ deeds: ["tagged"], taught: null });
  });
});

describe("mail that a message filter files in a watched folder", () => {
  test.each(["imap", "pop3"])("is filtered on %s, and what the user drags there is not", async (type) => {
    const user = `rules${type}`;
    const account =
      type === "imap" ? await imapAccount(chaff, user, ["Lists"]) : await chaff.account(user, { type });
    for (const name of type === "pop3" ? ["Lists", "Junk"] : [])
      await fillLocalFolder(chaff.thunderbird, name, [], { accountId: account.id });
    const lists = account.folder("Lists");
    await addFilter(chaff.thunderbird, account.inbox, "Early", lists);
    await addFilter(chaff.thunderbird, account.inbox, "Late", lists, { late: true });
    await addFilter(chaff.thunderbird, account.inbox, "Copy", lists, { copy: true });
    const before = await chaff.taught();
    const mail = (name) => [junkLetter(`${name} junk ${type}`), goodLetter(`${name} good ${type}`)];

    await watch(chaff, account, [account.inbox, lists]);
    await chaff.deliver(account, [...mail("Early"), ...mail("Late"), ...mail("Copy")]);
    await subjectsIn(account.junk).toEqual(
      ["Copy", "Copy", "Early", "Late"].map((name) => `${name} junk ${type}`),
    );
    await watch(chaff, account, [lists]);
    await chaff.deliver(account, [...mail("Early only"), ...mail("Late only"), junkLetter("Dragged")]);
    await subjectsIn(account.junk).toHaveLength(6);

    await drag(chaff.thunderbird, account.inbox, ["Dragged"], lists);
    await chaff.filtered(account, [goodLetter(`Early marker ${type}`)]);
    await subjectsIn(lists).toContain("Dragged");
    expect([await chaff.entry("Dragged"), await chaff.taught()]).toEqual([undefined, before]);
  });

  test("is no rescue where the filter takes new mail out of the junk folder", async () => {
    const account = await imapAccount(chaff, "puller", ["Lists"]);
    await watch(chaff, account, [account.inbox, account.folder("Lists")]);
    const before = [await chaff.taught(), await chaff.listed("allow")];
    await chaff.filtered(account, [junkLetter("Pulled after Chaff")]);
    await account.onServer("Junk").toEqual(["Pulled after Chaff"]);
    await account.fetch("Junk");
    const placedAt = async () => (await chaff.entry("Pulled after Chaff")).placedAt;
    // The event for Chaff's own move can come after the fetch has ended.
    await expect.poll(placedAt).toBeDefined();
    await addFilter(chaff.thunderbird, account.inbox, "Pulled", account.folder("Lists"), { late: true });

    // Mail that Chaff has moved counts as new only if the move meets an update of the folder.
    await chaff.thunderbird.run((id) => {
      const [header] = folderAt(id).messages;
      folderAt(id).msgDatabase.addToNewList(header.messageKey);
    }, account.junk);
    const junkedAt = await placedAt();
    await runFilters(chaff.thunderbird, account.junk);
    await expect.poll(placedAt).toBeGreaterThan(junkedAt);

    await classifyOnArrival(chaff.thunderbird, account.junk);
    chaff.dovecot.deliver("puller", [junkLetter("Pulled junk"), goodLetter("Pulled good")], {
      mailbox: "Junk",
    });
    await account.fetch("Junk");
    await expect.poll(() => chaff.entry("Pulled good")).toMatchObject({ verdict: "good", taught: null });
    await expect.poll(() => chaff.entry("Pulled junk")).toMatchObject({ verdict: "junk", taught: null });
    await afterEvents(chaff, account);
    expect([await chaff.taught(), await chaff.listed("allow")]).toEqual(before);
    // Junking it again would bring it before the filter again.
    expect(chaff.dovecot.subjects("puller", "Lists")).toContain("Pulled after Chaff");
  });
});

test("settings and buckets follow a renamed or moved folder, and one that is gone is a problem", async () => {
  const account = await imapAccount(chaff, "renamer", ["Work", "Bin", "Shelf", "Spare"]);
  chaff.dovecot.createMailbox("renamer", "Work.Lists");
  await discoverFolders(chaff.thunderbird, account, ["Work/Lists"]);
  const receipts = await fillLocalFolder(chaff.thunderbird, "Receipts", []);
  await chaff.call("saveBucket", {
    id: null,
    name: "Receipts",
    colour: "#336699",
    tagged: false,
    folderId: receipts,
  });
  await watch(chaff, account, [account.folder("Work/Lists"), account.folder("Spare")], {
    junkFolderId: account.folder("Bin"),
  });
  const move = (id, parentId) =>
    chaff.thunderbird.run(
      (from, to) => MailServices.copy.copyFolder(folderAt(from), folderAt(to), true, null, null),
      id,
      parentId,
    );
  const chosen = () => expect.poll(async () => (await chaff.call("settings")).accounts[account.id]);

  await chaff.thunderbird.run(
    (id) => folderAt(id).rename("Job", mainWindow.msgWindow),
    account.folder("Work"),
  );
  await chosen().toMatchObject({ watchedFolderIds: [account.folder("Job/Lists"), account.folder("Spare")] });
  await move(account.folder("Bin"), account.folder("Shelf"));
  await chosen().toMatchObject({ junkFolderId: account.folder("Shelf/Bin") });
  await move(receipts, receipts.replace("Receipts", "Good"));
  await expect
    .poll(() => chaff.call("buckets"))
    .toMatchObject([{ folderId: receipts.replace("Receipts", "Good/Receipts") }]);

  chaff.dovecot.deliver("renamer", [junkLetter("After the rename")], { mailbox: "Job.Lists" });
  await account.fetch("Job/Lists");
  await account.onServer("Shelf.Bin").toEqual(["After the rename"]);
  expect((await chaff.call("status")).problems).toEqual([]);

  await account.phone.renameFolder("Spare", "Elsewhere");
  const listFolders = () =>
    chaff.thunderbird.run((id) => folderAt(id).server.performExpand(null), account.inbox);
  const problems = () =>
    expect.poll(() => listFolders().then(async () => (await chaff.call("status")).problems), {
      interval: 1000,
    });
  await problems().toMatchObject([{ code: "folderMissing", detail: "Spare" }]);
  await expect.poll(async () => (await chaff.badge()).text).toBe("!");
  await chaff.call("dismissProblems");
  expect((await chaff.call("status")).problems).toEqual([]);

  await account.phone.deleteFolder("Shelf.Bin");
  await problems().toMatchObject([{ code: "folderMissing", detail: "Shelf/Bin" }]);
  await chaff.call("dismissProblems");
});

test("a check of a folder that a suspension cuts off is made when the script wakes", async () => {
  const account = await imapAccount(chaff, "dozer");
  await account.fetch("Junk");
  await caughtUp(chaff, account.inbox, account.junk);
  await chaff.page.run((id) => {
    browser.folders.onFolderInfoChanged.addListener((folder, { totalMessageCount }) => {
      if (folder.id === id && totalMessageCount === 1) window.wasCounted = true;
    });
  }, account.junk);
  chaff.dovecot.deliver("dozer", [junkLetter("Unannounced")], { mailbox: "Junk", read: true });
  await account.fetch("Junk");
  await expect.poll(() => chaff.page.run(() => window.wasCounted)).toBe(true);
  await suspendBackground(chaff.thunderbird);
  await afterEvents(chaff, account);
  await caughtUp(chaff, account.inbox, account.junk);
  const tracked = (await chaff.stored("folders")).find(({ folderId }) => folderId === account.junk);
  expect(tracked.known).toBe(1);
});

test("catching up lists and reads what has changed, not what the folder holds", async () => {
  await chaff.call("changeSettings", { learnQuietly: false });
  await chaff.page.close();
  await switchAddOn(chaff.thunderbird, false);
  chaff.dovecot.deliver(
    "large",
    many(1500, (n) => goodLetter(`Kept ${n}`, { date: daysAgo(n / 10 + 0.01) })),
    { read: true },
  );
  const large = await addAccount(chaff.thunderbird, chaff.dovecot, "large");
  await fetchMail(chaff.thunderbird, large.inbox);
  await expect
    .poll(() => chaff.thunderbird.run((id) => folderAt(id).getTotalMessages(false), large.inbox))
    .toBe(1500);
  await chaff.thunderbird.run((id) => {
    const { MessageList, MsgHdrProcessor } = ChromeUtils.importESModule(
      "resource:///modules/ExtensionMessages.sys.mjs",
    );
    const [{ addMessage }, { getOriginalMessage }] = [MessageList.prototype, MsgHdrProcessor.prototype];
    mainWindow.costs = { listed: 0, read: 0 };
    MessageList.prototype.addMessage = function (header) {
      if (header.folder === folderAt(id) && !this.isDone) mainWindow.costs.listed++;
      return addMessage.call(this, header);
    };
    MsgHdrProcessor.prototype.getOriginalMessage = function () {
      if (this.msgUri.includes("large@")) mainWindow.costs.read++;
      return getOriginalMessage.call(this);
    };
  }, large.inbox);
  const expectCosts = async (mostListed, read) => {
    await caughtUp(chaff, large.inbox);
    const costs = await chaff.thunderbird.run(() => {
      const sofar = { ...mainWindow.costs };
      Object.assign(mainWindow.costs, { listed: 0, read: 0 });
      return sofar;
    });
    expect(costs.listed).toBeLessThanOrEqual(mostListed);
    expect(costs.read).toBe(read);
  };
  const phone = new Phone(chaff.dovecot, "large");

  await switchAddOn(chaff.thunderbird, true);
  await chaff.openPage();
  await expectCosts(0, 0);

  chaff.dovecot.deliver("large", [goodLetter("Phone saw it first")], { read: true });
  await fetchMail(chaff.thunderbird, large.inbox);
  await expectCosts(2, 1);

  await phone.delete("INBOX", ["Kept 5"]);
  await phone.move("INBOX", ["Kept 6", "Kept 1400"], "Archives");
  await fetchMail(chaff.thunderbird, large.inbox);
  await expectCosts(5, 0);

  // Nothing tells the date of old mail that is filed here, so the search gives up after a few pages.
  await phone.move("Archives", ["Kept 1400"], "INBOX");
  await fetchMail(chaff.thunderbird, large.inbox);
  await expectCosts(500, 0);
  // Thunderbird keeps a list that is left before its last page.
  const openLists = () => ExtensionParent.apiManager.global.messageListTracker._contextLists.get(addOn).size;
  await expect.poll(() => chaff.thunderbird.run(openLists)).toBe(0);

  await chaff.page.close();
  await switchAddOn(chaff.thunderbird, false);
  await phone.delete("INBOX", ["Kept 7"]);
  await chaff.deliver(large, [goodLetter("While off")]);
  await switchAddOn(chaff.thunderbird, true);
  await chaff.openPage();
  await expect.poll(() => chaff.entry("While off")).toBeDefined();
  await expectCosts(10, 1);
});

test("a local folder with a stale index is suggested and learned with the others", async () => {
  const archive = await fillLocalFolder(
    chaff.thunderbird,
    "Archives",
    many(3, (n) => goodLetter(`Stale ${n}`)),
  );
  await chaff.thunderbird.run((id) => {
    const folder = folderAt(id);
    folder.ForceDBClosed();
    folder.summaryFile.remove(false);
  }, archive);
  await expect(chaff.page.run((id) => browser.folders.getFolderInfo(id), archive)).rejects.toThrow();
  expect((await chaff.call("suggestFolders")).good.map(({ id }) => id)).toContain(archive);
  const tabs = () => chaff.thunderbird.run(() => tabmail.tabInfo.length);
  const before = await tabs();
  expect(await chaff.page.job("train", training([archive], []))).toMatchObject({ result: { read: 3 } });
  await expect.poll(tabs).toBeLessThanOrEqual(before);
});

test("the add-on logged no error", () => {
  expect(chaff.errors).toEqual([]);
});

test("beside chaff --watch, neither learns the other's move, and a rescue stands with both", async () => {
  const account = await imapAccount(chaff, "watched");
  const folder = mkdtempSync(join(tmpdir(), "chaff-watch-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [database, url] = [join(folder, "db"), `imap://watched@127.0.0.1:${chaff.dovecot.imapPort}`];
  execFileSync(process.execPath, [CHAFF, "-d", database, "-y", "-e", "denied@office.test", "-m", "-m"]);
  const watcher = await new Watcher(database, url).watching();
  onTestFinished(() => watcher.stop("SIGKILL"));

  // The watcher is held still until the add-on has called one good, and has junked the others.
  watcher.child.kill("SIGSTOP");
  await chaff.filtered(account, [goodLetter("Watcher's junk", { from: "denied@office.test" })]);
  chaff.dovecot.deliver("watched", [
    junkLetter("Add-on's junk"),
    junkLetter("Junk to both", { body: GTUBE }),
  ]);
  await account.fetch("INBOX");
  await account.onServer("Junk").toEqual(["Add-on's junk", "Junk to both"]);
  watcher.child.kill("SIGCONT");
  await account.onServer("Junk").toEqual(["Add-on's junk", "Junk to both", "Watcher's junk"]);
  await account.fetch("INBOX", "Junk");
  await caughtUp(chaff, account.inbox, account.junk);

  await account.phone.move("Junk", ["Add-on's junk"], "INBOX");
  await account.fetch("Junk", "INBOX");
  await expect.poll(() => lessonOn(chaff, "Add-on's junk")).toBe("good");
  await watcher.until(() => watcher.acts("learned").length, "the watcher's lesson");
  await afterEvents(chaff, account);
  expect(await watcher.stop()).toBe(0);
  expect(watcher.acts("learned")).toMatchObject([{ subject: "Add-on's junk", label: "good" }]);
  expect(await lessonOn(chaff, "Watcher's junk")).toBeUndefined();
  expect(chaff.dovecot.subjects("watched", "Junk")).toEqual(["Junk to both", "Watcher's junk"]);
});
