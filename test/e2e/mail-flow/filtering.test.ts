import { describe, expect, test } from "vitest";
import { addAccount, fetchMail, fillLocalFolder, messagesIn, select } from "../../support/accounts";
import { GTUBE, goodLetter, junkLetter, letter, many } from "../../support/letters";
import { MessageBar } from "../../support/message-bar";
import { Page } from "../../support/page";
import { backgroundState, chooseFromMenu, tag } from "../../support/user";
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
