import { describe, expect, test } from "vitest";
import {
  addAccount,
  discoverFolders,
  fetchMail,
  fillLocalFolder,
  messagesIn,
  select,
} from "../../support/accounts";
import { GTUBE, goodLetter, junkLetter, letter, many } from "../../support/letters";
import { MessageBar } from "../../support/message-bar";
import { Page } from "../../support/page";
import { training } from "../../support/training";
import { backgroundState, chooseFromMenu, switchAddOn, tag } from "../../support/user";
import { Setting, UNSURE } from "../setting";

let old, fresh;
const chaff = Setting.forFile({
  trained: false,
  preferences: { "extensions.background.idle.timeout": 1000 },
  async prepare({ thunderbird, dovecot }) {
    dovecot.deliver("old", [letter({ subject: "Old junk", body: GTUBE }), goodLetter("Old letter")]);
    old = await addAccount(thunderbird, dovecot, "old");
    await fetchMail(thunderbird, old.inbox);
  },
});
const gtube = (subject, options) => letter({ subject, body: GTUBE, ...options });

describe("before it has learned enough", () => {
  test("the model moves nothing, Chaff says what it needs, and GTUBE is junk", async () => {
    const account = await chaff.account("fresh");
    const [early, testString] = await chaff.filtered(account, [
      junkLetter("Too early"),
      gtube("Test string"),
    ]);
    expect(early).toMatchObject({ reason: { kind: "notReady" }, rating: null, deeds: [] });
    expect(testString).toMatchObject({ verdict: "junk", reason: { kind: "gtube" } });
    await expect.poll(() => chaff.dovecot.subjects("fresh", "Junk")).toEqual(["Test string"]);
    await expect
      .poll(() => chaff.dovecot.messages("fresh"))
      .toMatchObject([{ subject: "Too early", keywords: [] }]);
    const { needed } = await chaff.call("status");
    expect(needed.junk).toBeGreaterThan(0);
    await expect.poll(async () => (await chaff.badge()).title).toContain(String(needed.junk));
    fresh = account;
  });

  test("a false bank message is tagged, warned of and asked about, and an honest shop's is left alone", async () => {
    const confirmed = (domain) => [`Authentication-Results: mx.home.test; dmarc=pass header.from=${domain}`];
    const [bank, shop] = await chaff.filtered(fresh, [
      letter({
        subject: "Locked",
        from: "Barclays <alerts@quietmeadow.example>",
        headers: confirmed("quietmeadow.example"),
      }),
      letter({
        subject: "Welcome",
        from: "Heron Seeds <shop@heronseeds.example>",
        headers: confirmed("heronseeds.example"),
      }),
    ]);
    expect(bank).toMatchObject({ verdict: "unsure", reason: { kind: "signs" }, deeds: ["tagged"] });
    expect(shop).toMatchObject({ reason: { kind: "notReady" }, warnings: [], deeds: [] });
    expect(await chaff.call("status")).toMatchObject({ stage: "warning", waiting: 1 });
    await select(chaff.thunderbird, fresh.inbox, ["Locked"]);
    await expect
      .poll(() => new MessageBar(chaff.thunderbird).text())
      .toContain("This says it is from Barclays, but came from quietmeadow.example.");
  });

  test("once it can judge, it looks at the mail that came meanwhile", async () => {
    await chaff.train();
    await expect.poll(() => chaff.dovecot.subjects("fresh", "Junk")).toContain("Too early");
    expect(await chaff.entry("Welcome")).toMatchObject({ verdict: "good", reason: { kind: "model" } });
    expect(await chaff.call("status")).toMatchObject({ stage: "moving" });
    await chaff.call("teach", { target: { historyIds: [(await chaff.entry("Locked")).id] }, label: "good" });
  });
});

describe("new mail", () => {
  test("junk is marked and moved, good mail is left alone, and no message is read or rewritten", async () => {
    const account = await chaff.account("imap");
    const [good, junk] = [goodLetter("Minutes"), junkLetter("Jackpot")];
    const [, entry] = await chaff.filtered(account, [good, junk]);
    // The folder is found by its use: its path is /Junk, but after Thunderbird 140 its name is Spam.
    const version = await chaff.thunderbird.run(() => Number.parseInt(Services.appinfo.version, 10));
    const movedTo = version > 140 ? "Spam" : "Junk";
    expect(entry).toMatchObject({ verdict: "junk", deeds: ["markedJunk", "moved"], movedTo });
    await expect
      .poll(() => chaff.dovecot.messages("imap", "Junk"))
      .toMatchObject([{ text: junk, read: false, keywords: ["Junk"] }]);
    await expect
      .poll(() => chaff.dovecot.messages("imap"))
      .toMatchObject([{ text: good, read: false, keywords: [] }]);
    expect(await chaff.taught()).toEqual({ good: 31, junk: 30 });
  });

  test("unsure mail is tagged and stays, beside the user's own tags, and the badge counts it", async () => {
    const account = await chaff.account("tags");
    await chaff.call("changeSettings", { paused: true, ...UNSURE.settings });
    await chaff.deliver(account, [UNSURE.letter("Hard to say")]);
    await expect.poll(() => chaff.stored("arrivals")).toHaveLength(1);
    await tag(chaff.thunderbird, account.inbox, ["Hard to say"], "$label1");
    expect(await chaff.entry("Hard to say")).toBeUndefined();

    await chaff.call("changeSettings", { paused: false });
    await expect
      .poll(() => chaff.dovecot.messages("tags")[0].keywords.sort())
      .toEqual(["$label1", "chaff-unsure"]);
    await expect.poll(async () => (await chaff.badge()).text).toBe("1");
    await chaff.call("resetSettings");
  });

  test("each action and folder can be chosen, and an account can be switched off", async () => {
    for (const mailbox of ["Doubt", "Lists"]) chaff.dovecot.createMailbox("own", mailbox);
    const [account, off] = [await chaff.account("own"), await chaff.account("off")];
    await discoverFolders(chaff.thunderbird, account, ["Doubt", "Lists"]);
    const [lists, sent] = [account.folder("Lists"), account.folder("Sent")];
    const plain = { enabled: true, watchedFolderIds: null, junkFolderId: null, unsureFolderId: null };
    await chaff.call("changeSettings", {
      ...UNSURE.settings,
      junkActions: { move: false, tag: true, markJunk: false, markRead: true },
      unsureActions: { move: true, tag: false, markJunk: false, markRead: false },
      accounts: {
        [off.id]: { ...plain, enabled: false },
        [account.id]: { ...plain, watchedFolderIds: [lists, sent], unsureFolderId: account.folder("Doubt") },
      },
    });
    await chaff.watching(lists);

    await chaff.deliver(off, [gtube("Switched off")]);
    await chaff.deliver(account, [gtube("Not watched")]);
    chaff.dovecot.deliver("own", [gtube("Sent by me")], { mailbox: "Sent" });
    await fetchMail(chaff.thunderbird, sent);
    chaff.dovecot.deliver("own", [gtube("Tagged junk"), UNSURE.letter("Set aside")], { mailbox: "Lists" });
    await fetchMail(chaff.thunderbird, lists);

    await expect.poll(() => chaff.dovecot.subjects("own", "Doubt")).toEqual(["Set aside"]);
    await expect
      .poll(() => chaff.dovecot.messages("own", "Lists"))
      .toMatchObject([{ read: true, keywords: ["chaff-junk"] }]);
    expect(await chaff.entries(["Switched off", "Not watched", "Sent by me"])).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
    await expect(chaff.call("previewFolder", { folderId: sent })).rejects.toThrow("folderNotFilterable");
    await chaff.call("resetSettings");
    await chaff.watching(off.inbox);
  });

  test("POP3 mail is filtered, and has the identity that it has over IMAP", async () => {
    const [pop, imap] = [await chaff.account("pop", { type: "pop3" }), await chaff.account("twin")];
    await fillLocalFolder(chaff.thunderbird, "Junk", [], { accountId: pop.id });
    const junk = junkLetter("By two ways");
    await chaff.filtered(pop, [junk, goodLetter("By POP3")]);
    await expect
      .poll(() => messagesIn(chaff.thunderbird, pop.junk))
      .toMatchObject([{ subject: "By two ways", junk: true }]);
    expect(await messagesIn(chaff.thunderbird, pop.inbox)).toMatchObject([
      { subject: "By POP3", junk: false },
    ]);

    await chaff.deliver(imap, [junk]);
    const both = async () => (await chaff.history()).filter(({ subject }) => subject === "By two ways");
    await expect.poll(both).toHaveLength(2);
    const [first, second] = await both();
    expect([first.identity, first.rating]).toEqual([second.identity, second.rating]);
  });

  test("the inbox of Local Folders is filtered", async () => {
    const junkFolder = await fillLocalFolder(chaff.thunderbird, "Junk", []);
    await chaff.watching(await fillLocalFolder(chaff.thunderbird, "Inbox", []));
    await fillLocalFolder(chaff.thunderbird, "Inbox", [junkLetter("Local junk")], { read: false });
    await expect
      .poll(() => messagesIn(chaff.thunderbird, junkFolder))
      .toMatchObject([{ subject: "Local junk" }]);
  });

  test("it wakes a suspended background script, which reads beyond the first page of 100", async () => {
    const account = await chaff.account("asleep");
    await chaff.page.close();
    await expect.poll(() => backgroundState(chaff.thunderbird)).toBe("stopped");
    await chaff.deliver(
      account,
      many(130, (n) => junkLetter(`While asleep ${n}`)),
    );
    await expect.poll(() => chaff.dovecot.messages("asleep", "Junk").length).toBe(130);
    await chaff.openPage();
    expect(await chaff.taught()).toEqual({ good: 31, junk: 30 });
  });
});

test("mail is filtered while a training is under way", async () => {
  const account = await chaff.account("meanwhile");
  const slow = await fillLocalFolder(chaff.thunderbird, "Slow", [goodLetter("Read slowly")]);
  await chaff.thunderbird.run(() => {
    const { prototype } = ChromeUtils.importESModule(
      "resource:///modules/ExtensionMessages.sys.mjs",
    ).MsgHdrProcessor;
    const { getOriginalMessage } = prototype;
    const gate = new Promise((resolve) => {
      mainWindow.openGate = resolve;
    });
    prototype.getOriginalMessage = async function () {
      if (this.msgUri.includes("/Slow#")) await gate;
      return getOriginalMessage.call(this);
    };
  });
  const id = await chaff.call("train", training([slow], []));
  await chaff.filtered(account, [junkLetter("Meanwhile")]);
  await expect.poll(() => chaff.dovecot.subjects("meanwhile", "Junk")).toEqual(["Meanwhile"]);
  await expect(chaff.call("train", training([slow], []))).rejects.toThrow("busy");
  await chaff.thunderbird.run(() => mainWindow.openGate());
  expect((await chaff.page.jobEnd(id)).result).toMatchObject({ taught: 1 });
});

describe("the catch-up pass", () => {
  test("finds junk that reuses the Message-ID of a new message, and keeps the two apart", async () => {
    const account = await chaff.account("reuse");
    await chaff.filtered(account, [goodLetter("First of its id", { id: "same@letters.test" })]);
    await chaff.filtered(
      account,
      many(2, (n) => junkLetter(`Reused ${n}`, { id: "same@letters.test" })),
    );
    await expect.poll(() => chaff.dovecot.subjects("reuse", "Junk")).toEqual(["Reused 0", "Reused 1"]);
    await chaff.filtered(account, [junkLetter("Reused again", { id: "same@letters.test" })]);
    await expect.poll(() => chaff.dovecot.subjects("reuse")).toEqual(["First of its id"]);
  });

  test("tells apart two mails that differ only in their bodies", async () => {
    const account = await chaff.account("twins");
    const good = goodLetter("Twins");
    await chaff.filtered(account, [good]);
    await chaff.deliver(account, [good.replace(/\r\n\r\n.*/s, `\r\n\r\n${GTUBE}\r\n`)]);
    await expect
      .poll(() => chaff.dovecot.messages("twins", "Junk").map(({ text }) => text.includes(GTUBE)))
      .toEqual([true]);
    await expect.poll(() => chaff.dovecot.messages("twins")).toMatchObject([{ text: good }]);
  });

  test("finds mail that came while Chaff was off, even where as much was deleted", async () => {
    const account = await chaff.account("away");
    await chaff.deliver(account, [goodLetter("Seen before")]);
    await chaff.dovecot.imap("away", "SELECT INBOX", "STORE 1 +FLAGS (\\Seen)");
    await fetchMail(chaff.thunderbird, account.inbox);
    const watched = async () =>
      (await chaff.stored("folders")).find(({ folderId }) => folderId === account.inbox);
    await expect.poll(watched).toMatchObject({ known: 1, unread: 0 });

    await switchAddOn(chaff.thunderbird, false);
    await chaff.dovecot.imap("away", "SELECT INBOX", "STORE 1 +FLAGS (\\Deleted)", "EXPUNGE");
    await chaff.deliver(account, [junkLetter("While off")]);
    await expect.poll(() => chaff.subjectsIn(account.inbox)).toEqual(["While off"]);
    await switchAddOn(chaff.thunderbird, true);
    await expect.poll(() => chaff.dovecot.subjects("away", "Junk")).toEqual(["While off"]);
    await chaff.openPage();
  });

  test("searches no folder whose total is as expected, and a repeated event changes nothing", async () => {
    const account = await chaff.account("repeat");
    const [entry] = await chaff.filtered(account, [goodLetter("Once only")]);
    const { today } = await chaff.call("status");
    await expect.poll(() => backgroundState(chaff.thunderbird)).toBe("stopped");
    await chaff.thunderbird.run((id) => {
      const { MessageQuery } = ChromeUtils.importESModule("resource:///modules/ExtensionMessages.sys.mjs");
      const { searchMessages } = MessageQuery.prototype;
      mainWindow.searches = 0;
      MessageQuery.prototype.searchMessages = function (folder, ...rest) {
        if (folder === folderAt(id)) mainWindow.searches++;
        return searchMessages.call(this, folder, ...rest);
      };
      const { ParentAPIManager } = ExtensionParent;
      const { callAndLog } = ParentAPIManager;
      mainWindow.counted = new Set();
      ParentAPIManager.callAndLog = function (context, call, ...rest) {
        if (call.path === "folders.getFolderInfo") mainWindow.counted.add(call.args[0]);
        return callAndLog.call(this, context, call, ...rest);
      };
      ExtensionParent.apiManager.global.messageTracker.emit("messages-received", folderAt(id), [
        ...folderAt(id).messages,
      ]);
    }, account.inbox);
    await expect.poll(() => backgroundState(chaff.thunderbird), { interval: 20 }).not.toBe("stopped");
    await expect.poll(() => backgroundState(chaff.thunderbird)).toBe("stopped");
    await chaff.filtered(account, [junkLetter("After the repeat")]);
    await expect.poll(() => backgroundState(chaff.thunderbird)).toBe("stopped");

    expect((await chaff.history()).filter(({ subject }) => subject === "Once only")).toEqual([entry]);
    expect((await chaff.call("status")).today).toEqual({ ...today, junk: today.junk + 1 });
    expect(await chaff.thunderbird.run(() => mainWindow.searches)).toBe(0);
    // Waking counts only the folders that have changed.
    const counted = await chaff.thunderbird.run(() => [...mainWindow.counted]);
    expect(counted).toContain(account.inbox);
    expect(counted).not.toContain(old.inbox);
  });
});

describe("mail from before the installation", () => {
  test("is untouched, also after Thunderbird has rebuilt the folder's index", async () => {
    await select(chaff.thunderbird, old.inbox, []);
    await chaff.thunderbird.run(
      (id) => tabmail.currentAbout3Pane.folderPane.rebuildFolderSummary(folderAt(id)),
      old.inbox,
    );
    await chaff.filtered(old, [goodLetter("Since then")]);
    expect(await chaff.subjectsIn(old.inbox)).toEqual(["Old junk", "Old letter", "Since then"]);
    expect(await chaff.entries(["Old junk", "Old letter"])).toEqual([undefined, undefined]);
  });

  test("is filtered on request, after a preview, and that can be undone", async () => {
    await chaff.page.close();
    await chooseFromMenu(chaff.thunderbird, "folder", chaff.words("menuFilterFolder"));
    await expect.poll(() => chaff.openRoutes()).toEqual(["#preview"]);
    chaff.page = await Page.options(chaff.thunderbird);
    await expect
      .poll(async () => (await chaff.call("status")).job)
      .toMatchObject({ kind: "preview", state: "done" });
    expect((await chaff.call("previewRows", { offset: 0, limit: 10 })).rows).toMatchObject([
      { subject: "Old junk" },
    ]);
    expect(chaff.dovecot.subjects("old", "Junk")).toEqual([]);

    expect((await chaff.page.job("filterPreviewed", { exceptMessageIds: [] })).result).toMatchObject({
      done: 1,
    });
    await expect.poll(() => chaff.dovecot.subjects("old", "Junk")).toEqual(["Old junk"]);
    expect(await chaff.call("undo")).toEqual({ done: 1, failures: [] });
    await expect.poll(() => chaff.dovecot.subjects("old", "Junk")).toEqual([]);
    await chaff.filtered(old, [goodLetter("After the undo")]);
    await expect.poll(() => chaff.messageIn(old.inbox, "Old junk")).toMatchObject({ junk: false });
  });
});

test("the add-on logged no error", () => {
  expect(chaff.errors).toEqual([]);
});
