import { describe, expect, test } from "vitest";
import { discoverFolders, fetchMail, fillLocalFolder, select } from "../../support/accounts";
import { goodLetter, junkLetter, letter, many, prose } from "../../support/letters";
import { Page } from "../../support/page";
import { training } from "../../support/training";
import { chooseFromMenu, command, drag, dragKept, moveUnselected, pressShortcut } from "../../support/user";
import { Setting, UNSURE } from "../setting";

const chaff = Setting.forFile();

/** Junk is category 1 and good mail 0. */
async function lessonOn(subject) {
  const { identity } = await chaff.entry(subject);
  return (await chaff.stored("lessons")).find(
    (lesson) => lesson.identity === identity && lesson.model === "junk",
  );
}
const taughtAs = (subject) => expect.poll(async () => ["good", "junk"][(await lessonOn(subject))?.category]);
const onServer = (user, mailbox) => expect.poll(() => chaff.dovecot.subjects(user, mailbox));
const shownIn = (folderId) => expect.poll(() => chaff.subjectsIn(folderId));

describe("Chaff's own buttons", () => {
  test("Junk in the popup teaches and moves; Not junk in the message's toolbar undoes that and moves it back", async () => {
    chaff.dovecot.createMailbox("buttons", "Lists");
    const account = await chaff.account("buttons");
    await discoverFolders(chaff.thunderbird, account, ["Lists"]);
    chaff.dovecot.deliver("buttons", [goodLetter("Clicked", { from: "list@club.test" })], {
      mailbox: "Lists",
    });
    await shownIn(account.folder("Lists")).toEqual(["Clicked"]);
    const before = await chaff.taught();

    await select(chaff.thunderbird, account.folder("Lists"), ["Clicked"]);
    const popup = await Page.popup(chaff.thunderbird);
    await popup.click("[data-action=junk]");
    await onServer("buttons", "Junk").toEqual(["Clicked"]);
    await popup.close();
    expect(await chaff.taught()).toEqual({ ...before, junk: before.junk + 1 });

    await shownIn(account.junk).toEqual(["Clicked"]);
    await select(chaff.thunderbird, account.junk, ["Clicked"]);
    const panel = await Page.panel(chaff.thunderbird);
    await panel.click("[data-action=good]");
    await onServer("buttons", "Lists").toEqual(["Clicked"]);
    await panel.close();
    await expect
      .poll(() =>
        fetchMail(chaff.thunderbird, account.folder("Lists")).then(
          () => chaff.dovecot.messages("buttons", "Lists")[0].keywords,
        ),
      )
      .not.toContain("Junk");
    expect(await chaff.taught()).toEqual({ ...before, good: before.good + 1 });
    expect(await chaff.listed("allow")).toContain("list@club.test");
  });

  test("teaching twice counts once, also for one mail in two folders", async () => {
    const account = await chaff.account("labels");
    const labelled = goodLetter("Two labels");
    await chaff.filtered(account, [labelled]);
    chaff.dovecot.deliver("labels", [labelled], { mailbox: "Archives" });
    await shownIn(account.folder("Archives")).toEqual(["Two labels"]);
    const before = await chaff.taught();

    const teachGood = async (folderId) => {
      await select(chaff.thunderbird, folderId, ["Two labels"]);
      expect(await chaff.call("teach", { target: "selected", label: "good" })).toEqual({
        done: 1,
        failures: [],
      });
      return lessonOn("Two labels");
    };
    const first = await teachGood(account.inbox);
    expect([await teachGood(account.inbox), await teachGood(account.folder("Archives"))]).toEqual([
      first,
      first,
    ]);
    await chaff.page.job("train", training([account.inbox, account.folder("Archives")], []));
    expect(await chaff.taught()).toEqual({ ...before, good: before.good + 1 });
  });

  test("the shortcuts teach, and undo restores the mail, the model and the allow-list", async () => {
    const account = await chaff.account("keys");
    await chaff.call("addToList", { list: "allow", input: "keys@friends.test" });
    await chaff.filtered(
      account,
      many(2, (n) => goodLetter(`Keyed ${n}`, { from: "keys@friends.test" })),
    );
    const state = () =>
      Promise.all([
        chaff.stored("lessons"),
        chaff.stored("lists"),
        chaff.call("lookUpWord", { word: "meeting" }),
      ]);
    const before = await state();

    await select(chaff.thunderbird, account.inbox, ["Keyed 0", "Keyed 1"]);
    await pressShortcut(chaff.thunderbird, "J");
    await onServer("keys", "Junk").toEqual(["Keyed 0", "Keyed 1"]);
    expect(await chaff.listed("allow")).not.toContain("keys@friends.test");
    await pressShortcut(chaff.thunderbird, "Z");
    await onServer("keys", "INBOX").toEqual(["Keyed 0", "Keyed 1"]);
    await chaff.filtered(account, [goodLetter("Later")]);
    expect(await state()).toEqual(before);
    await expect.poll(() => chaff.messageIn(account.inbox, "Keyed 0")).toMatchObject({ junk: false });

    await select(chaff.thunderbird, account.inbox, ["Later"]);
    await pressShortcut(chaff.thunderbird, "K");
    await taughtAs("Later").toBe("good");
    await chaff.call("undo");
    await expect(chaff.call("undo")).rejects.toThrow("nothingToUndo");
  });

  test("the context menus teach, deny a domain and lead to training", async () => {
    const account = await chaff.account("menus");
    await chaff.filtered(account, [goodLetter("By menu", { from: "Pest <PEST@Nuisance.test>" })]);
    await select(chaff.thunderbird, account.inbox, ["By menu"]);
    await chooseFromMenu(chaff.thunderbird, "message", chaff.words("menuDenyDomain"));
    await expect.poll(() => chaff.listed("deny")).toEqual(["@nuisance.test"]);
    await chooseFromMenu(chaff.thunderbird, "message", chaff.words("menuJunk"));
    await onServer("menus", "Junk").toEqual(["By menu"]);
    await chaff.call("removeFromList", { list: "deny", patterns: ["@nuisance.test"] });
    await chooseFromMenu(chaff.thunderbird, "folder", chaff.words("menuTrainFolder"));
    await expect
      .poll(() => chaff.openRoutes())
      .toContain(`#training?folder=${encodeURIComponent(account.inbox)}`);
    await chaff.page.close();
    await chaff.openPage();
    await chaff.call("undo");
  });
});

describe("what the user does in Thunderbird", () => {
  test("its Junk button teaches, both ways, and several messages are undone at once", async () => {
    const account = await chaff.account("native");
    const subjects = ["Pressed 0", "Pressed 1"];
    await chaff.filtered(
      account,
      subjects.map((subject) => goodLetter(subject)),
    );
    await command(chaff.thunderbird, account.inbox, subjects, "cmd_markAsJunk");
    for (const subject of subjects) await taughtAs(subject).toBe("junk");
    await command(chaff.thunderbird, account.inbox, subjects, "cmd_markAsNotJunk");
    for (const subject of subjects) await taughtAs(subject).toBe("good");
    expect((await chaff.call("status")).undo).toEqual({ action: "good", count: 2 });
  });

  test("dragging out of the junk folder teaches good and clears the flag; the mail and a near copy then stay", async () => {
    await chaff.call("changeSettings", { allowOnNotJunk: false });
    const account = await chaff.account("rescue");
    const wanted = junkLetter("Wanted offer", { from: "shop@wanted.test" });
    await chaff.filtered(account, [wanted]);
    await shownIn(account.junk).toEqual(["Wanted offer"]);
    await drag(chaff.thunderbird, account.junk, ["Wanted offer"], account.inbox);
    // Until Thunderbird asks the server again, the inbox holds only a placeholder that cannot be read.
    await expect
      .poll(() => fetchMail(chaff.thunderbird, account.inbox).then(() => lessonOn("Wanted offer")))
      .toMatchObject({ category: 0 });
    await shownIn(account.inbox).toEqual(["Wanted offer"]);
    await expect
      .poll(() => chaff.dovecot.messages("rescue").map(({ keywords }) => keywords.includes("Junk")))
      .toEqual([false]);

    const nearCopy = wanted
      .replace("Wanted offer", "Wanted offer two")
      .replace("Message-ID: <", "Message-ID: <x")
      .replace(/\r\n$/, " today\r\n");
    await chaff.deliver(account, [wanted]);
    const [entry] = await chaff.filtered(account, [nearCopy]);
    expect(entry).toMatchObject({ verdict: "good", reason: { kind: "model" } });
    await onServer("rescue", "INBOX").toEqual(["Wanted offer", "Wanted offer", "Wanted offer two"]);
    expect(await chaff.messageIn(account.inbox, "Wanted offer")).toMatchObject({ junk: false });
    expect(await chaff.listed("allow")).not.toContain("shop@wanted.test");
    await chaff.startOver();
  });

  test("dragging out clears the flag on the server also where Thunderbird holds a copy of the message", async () => {
    const account = await chaff.account("synced");
    await chaff.filtered(account, [junkLetter("Held offline")]);
    await shownIn(account.junk).toEqual(["Held offline"]);
    await dragKept(chaff.thunderbird, account.junk, ["Held offline"], account.inbox);
    await taughtAs("Held offline").toBe("good");
    await onServer("synced", "INBOX").toEqual(["Held offline"]);
    const flags = async () => [
      await fetchMail(chaff.thunderbird, account.inbox).then(() =>
        chaff.dovecot.messages("synced")[0].keywords.includes("Junk"),
      ),
      (await chaff.messageIn(account.inbox, "Held offline")).junk,
    ];
    await expect.poll(flags).toEqual([false, false]);
    await chaff.startOver();
  });

  test("dragging into the junk folder teaches junk, and a near copy follows it there", async () => {
    const account = await chaff.account("dragger");
    const body = prose("webinar synergy leverage meeting project quarter pipeline growth demo calendar", 5);
    await chaff.filtered(account, [letter({ subject: "Quick call", body, from: "sales@cold.test" })]);
    await dragKept(chaff.thunderbird, account.inbox, ["Quick call"], account.junk);
    await taughtAs("Quick call").toBe("junk");
    await chaff.filtered(account, [
      letter({ subject: "Quick call again", body: `${body} soon`, from: "sales@cold.test" }),
    ]);
    await onServer("dragger", "Junk").toEqual(["Quick call", "Quick call again"]);
    expect(await chaff.listed("deny")).toEqual([]);
  });

  test("starring or archiving unsure mail teaches good, and takes its tag off", async () => {
    await chaff.call("clearHistory");
    await chaff.call("changeSettings", UNSURE.settings);
    const account = await chaff.account("stars");
    // Unlike one another, so that no answer settles the next.
    await chaff.filtered(account, [
      UNSURE.letter("Starred"),
      letter({ subject: "Archived", from: "a@one.test", body: "zebra quartz violin" }),
      letter({ subject: "Deleted", from: "b@two.test", body: "walrus granite oboe" }),
    ]);
    expect((await chaff.call("status")).unsureWaiting).toBe(3);
    await command(chaff.thunderbird, account.inbox, ["Starred"], "cmd_markAsFlagged");
    await dragKept(chaff.thunderbird, account.inbox, ["Archived"], account.folder("Archives"));
    await command(chaff.thunderbird, account.inbox, ["Deleted"], "cmd_delete");
    await taughtAs("Starred").toBe("good");
    await taughtAs("Archived").toBe("good");
    await expect.poll(() => chaff.messageIn(account.inbox, "Starred")).toMatchObject({ tags: [] });
    await expect.poll(async () => (await chaff.call("status")).unsureWaiting).toBe(0);
    expect(await lessonOn("Deleted")).toBeUndefined();
    await chaff.call("resetSettings");
  });

  test("mail sent to a trap address is taught as junk", async () => {
    await chaff.call("changeSettings", { trapAddresses: ["Trap@home.test"] });
    const account = await chaff.account("traps");
    const [entry] = await chaff.filtered(account, [junkLetter("Trapped", { to: "TRAP@home.test" })]);
    expect(entry).toMatchObject({ verdict: "junk", reason: { kind: "trap", address: "trap@home.test" } });
    await taughtAs("Trapped").toBe("junk");
  });
});

describe("what teaches nothing", () => {
  /** Events are handled in order, so once a later press has taught, the earlier ones have had their turn. */
  async function expectNothingLearned(account, act) {
    await chaff.filtered(account, [goodLetter(`Marker for ${account.user}`)]);
    const before = await chaff.taught();
    await act();
    await command(chaff.thunderbird, account.inbox, [`Marker for ${account.user}`], "cmd_markAsJunk");
    await taughtAs(`Marker for ${account.user}`).toBe("junk");
    await chaff.call("undo");
    expect(await chaff.taught()).toEqual(before);
  }

  test("Chaff's own marks and moves, junk going to Trash, and Not junk on unmarked mail", async () => {
    const account = await chaff.account("quiet");
    await expectNothingLearned(account, async () => {
      await chaff.filtered(account, [junkLetter("To the bin"), goodLetter("Never marked")]);
      await shownIn(account.junk).toEqual(["To the bin"]);
      await drag(chaff.thunderbird, account.junk, ["To the bin"], account.folder("Trash"));
      await command(chaff.thunderbird, account.inbox, ["Never marked"], "cmd_markAsNotJunk");
    });
  });

  test("the server's or another program's junk flag", async () => {
    const account = await chaff.account("phone");
    await expectNothingLearned(account, async () => {
      await chaff.filtered(account, [goodLetter("Flagged elsewhere")]);
      await chaff.dovecot.imap("phone", "SELECT INBOX", "STORE 2 +FLAGS (Junk)");
      await expect
        .poll(() =>
          fetchMail(chaff.thunderbird, account.inbox).then(() =>
            chaff.messageIn(account.inbox, "Flagged elsewhere"),
          ),
        )
        .toMatchObject({ junk: true });
    });
  });

  test("the verdicts and moves of Thunderbird's own filter", async () => {
    const account = await chaff.account("rival", { ownFilter: true });
    const rivalsJunk = (subject) =>
      letter({ subject, body: prose("kayak paddle river rapids helmet eddy portage", 3) });
    const folders = [
      await fillLocalFolder(
        chaff.thunderbird,
        "RivalGood",
        many(10, (n) => goodLetter(`Kept ${n}`)),
      ),
      await fillLocalFolder(
        chaff.thunderbird,
        "RivalBad",
        many(10, (n) => rivalsJunk(`Paddle ${n}`)),
      ),
    ];
    await chaff.thunderbird.run(async (ids) => {
      const filter = Cc["@mozilla.org/messenger/filter-plugin;1?name=bayesianfilter"].getService(
        Ci.nsIJunkMailPlugin,
      );
      for (const [index, id] of ids.entries()) {
        for (const header of [...folderAt(id).messages]) {
          const [uri, label] = [header.folder.getUriForMsg(header), index ? filter.JUNK : filter.GOOD];
          await new Promise((onMessageClassified) =>
            filter.setMessageClassification(uri, 0, label, null, { onMessageClassified }),
          );
        }
      }
    }, folders);
    await expectNothingLearned(account, async () => {
      await chaff.filtered(account, [rivalsJunk("Paddle marked")]);
      await expect.poll(() => chaff.messageIn(account.inbox, "Paddle marked")).toMatchObject({ junk: true });
      await chaff.thunderbird.run((junkId) => {
        const { server, URI } = folderAt(junkId);
        server.setBoolValue("moveOnSpam", true);
        server.setIntValue("moveTargetMode", 1);
        server.setStringValue("spamActionTargetFolder", URI);
        server.spamSettings.initialize(server);
      }, account.junk);
      await chaff.deliver(account, [rivalsJunk("Paddle moved")]);
      await onServer("rival", "Junk").toContain("Paddle moved");
      await fetchMail(chaff.thunderbird, account.junk);
    });
  });

  test("a copy that the user puts in the inbox is no new mail", async () => {
    const account = await chaff.account("copier");
    const source = await fillLocalFolder(chaff.thunderbird, "Shelf", [junkLetter("Put here")], {
      read: false,
    });
    await moveUnselected(chaff.thunderbird, source, ["Put here"], account.inbox, { copy: true });
    await shownIn(account.inbox).toEqual(["Put here"]);
    await chaff.filtered(account, [goodLetter("After the copy")]);
    expect(await chaff.entry("Put here")).toBeUndefined();
  });
});

test("the add-on logged no error", () => {
  expect(chaff.errors).toEqual([]);
});
