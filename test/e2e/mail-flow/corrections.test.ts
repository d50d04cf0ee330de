import { describe, expect, test } from "vitest";
import { fillLocalFolder, messagesIn, select } from "../../support/accounts";
import { goodLetter, junkLetter, letter, many, received } from "../../support/letters";
import { addFilter, runFilters } from "../../support/message-filters";
import { command, drag, editUndo, suspendBackground, tag, untag } from "../../support/user";
import { until } from "../../support/waiting";
import { open, sees } from "../pages/pages";
import { Setting, UNSURE } from "../setting";
import { afterEvents, caughtUp, imapAccount, lessonOn, watch } from "./mail-flow-kit";

const chaff = Setting.forFile();
const taughtAs = (subject) => expect.poll(() => lessonOn(chaff, subject));
const shownIn = (folderId) => expect.poll(() => chaff.subjectsIn(folderId));

describe("a rescue on the phone", () => {
  test("that Thunderbird never saw in Junk is asked about, unlike junk that is only slow or backdated", async () => {
    const account = await imapAccount(chaff, "unseen", ["Doubts"]);
    await watch(chaff, account, [account.inbox], { unsureFolderId: account.folder("Doubts") });
    // Until then, what was delivered hours ago is the account's old mail.
    await afterEvents(chaff, account);
    const hoursAgo = (hours) => new Date(Date.now() - hours * 3_600_000);
    const stamped = (hours) => ({ date: hoursAgo(hours), headers: [received(hoursAgo(hours))] });
    const inJunk = [junkLetter("Rescued", stamped(3)), junkLetter("Rescued at once", stamped(1.5))];
    chaff.dovecot.deliver("unseen", inJunk, { mailbox: "Junk" });
    await chaff.filtered(account, [goodLetter("Came later", stamped(2))]);

    await account.phone.move("Junk", ["Rescued"], "INBOX");
    chaff.dovecot.deliver("unseen", [goodLetter("Same download", stamped(1))]);
    // The server numbers a delivered file only when someone looks.
    await chaff.dovecot.imap("unseen", "EXAMINE INBOX");
    await account.phone.move("Junk", ["Rescued at once"], "INBOX");
    await chaff.filtered(account, [
      junkLetter("Slow", { date: hoursAgo(9), headers: [received(), received(hoursAgo(9))] }),
      junkLetter("Backdated", { date: hoursAgo(99), headers: [received()] }),
    ]);
    await account.onServer("Junk").toEqual(["Backdated", "Slow"]);
    const asked = { verdict: "unsure", reason: { kind: "maybeRescued" }, deeds: ["tagged"] };
    expect(await chaff.entries(["Rescued", "Rescued at once"])).toMatchObject([asked, asked]);

    // An answer has the waiting mail rated again.
    await chaff.call("teach", {
      target: { historyIds: [(await chaff.entry("Came later")).id] },
      label: "good",
    });
    expect(await chaff.history("waiting")).toHaveLength(2);
    expect(chaff.dovecot.subjects("unseen")).toEqual(expect.arrayContaining(["Rescued", "Rescued at once"]));
    const page = await open(chaff.thunderbird, "overview");
    await sees(page, chaff.words("reason_maybeRescued"));
    await page.screenshot("artifacts/screenshots/maybe-rescued.png");
    await chaff.openPage();
    const historyIds = (await chaff.history("waiting")).map(({ id }) => id);
    await chaff.call("teach", { target: { historyIds }, label: "good" });
    await chaff.startOver();
  });

  test("of Chaff's junk stays though unread, shows in the history, and can be undone", async () => {
    const account = await imapAccount(chaff, "swap");
    await chaff.filtered(account, [junkLetter("Swapped")]);
    await shownIn(account.junk).toEqual(["Swapped"]);
    const before = await chaff.taught();
    await account.phone.change("Junk", ["Swapped"], { remove: ["Junk"], add: ["$NotJunk"], to: "INBOX" });
    // Thunderbird looks only at the inbox, and still lists the message in Junk.
    await account.fetch("INBOX");
    await taughtAs("Swapped").toBe("good");
    expect(await chaff.listed("allow")).toEqual([]);
    const page = await open(chaff.thunderbird, "history");
    await sees(page, chaff.words("source_otherProgram"));

    await page.click("[role=option]", "Swapped");
    await page.click("[data-action=forget]");
    await expect.poll(() => chaff.taught()).toEqual(before);
    await chaff.openPage();
    await afterEvents(chaff, account);
    expect(chaff.dovecot.subjects("swap")).toContain("Swapped");
  });
});

test("a question ends when another computer takes the tag off, or the phone replies", async () => {
  const account = await imapAccount(chaff, "elsewhere");
  await chaff.call("changeSettings", UNSURE.settings);
  const subjects = ["Answered", "Replied to", "Still open"];
  const [, { place }] = await chaff.filtered(account, subjects.map(UNSURE.letter));
  const before = await chaff.taught();
  const tagged = () =>
    expect.poll(() =>
      chaff.dovecot
        .messages("elsewhere")
        .flatMap(({ subject, keywords }) => (keywords.includes("chaff-unsure") ? subject : []))
        .sort(),
    );
  await tagged().toEqual(subjects);

  await account.phone.change("INBOX", ["Answered"], { remove: ["chaff-unsure"], add: ["NonJunk"] });
  const headers = [`In-Reply-To: <${place.headerMessageId}>`];
  const reply = letter({
    subject: "Re: Replied to",
    from: "elsewhere@home.test",
    to: "sender@somewhere.test",
    headers,
  });
  chaff.dovecot.deliver("elsewhere", [reply], { mailbox: "Sent", read: true });
  await account.fetch("INBOX", "Sent");
  await expect.poll(() => chaff.history("waiting")).toMatchObject([{ subject: "Still open" }]);
  await tagged().toEqual(["Still open"]);
  expect(await chaff.taught()).toEqual(before);

  // On a computer where Chaff has never tagged anything, the tag does not exist.
  await chaff.thunderbird.run(() => MailServices.tags.deleteKey("chaff-unsure"));
  await select(chaff.thunderbird, account.inbox, ["Still open"]);
  await chaff.call("teach", { target: "selected", label: "good" });
  await tagged().toEqual([]);
  await chaff.startOver();
});

describe("Edit > Undo", () => {
  test("of a slip onto Junk takes back the lesson and what it did to the allow-list", async () => {
    const account = await imapAccount(chaff, "slip");
    await chaff.call("addToList", { list: "allow", input: "slip@friends.test" });
    await chaff.filtered(account, [goodLetter("Slipped", { from: "slip@friends.test" })]);
    const before = [await chaff.taught(), await chaff.listed("allow")];
    await drag(chaff.thunderbird, account.inbox, ["Slipped"], account.junk);
    await account.onServer("Junk").toEqual(["Slipped"]);
    await expect.poll(() => account.fetch("Junk").then(() => lessonOn(chaff, "Slipped"))).toBe("junk");
    await editUndo(chaff.thunderbird);
    await shownIn(account.inbox).toEqual(["Slipped"]);
    await expect.poll(async () => [await chaff.taught(), await chaff.listed("allow")]).toEqual(before);
    await expect.poll(() => chaff.messageIn(account.inbox, "Slipped")).toMatchObject({ junk: false });
    await afterEvents(chaff, account);
    expect(chaff.dovecot.subjects("slip", "Junk")).toEqual([]);
  });

  test("of a rescue in a local folder takes back the lesson and the allow entry", async () => {
    const account = await chaff.account("local", { type: "pop3" });
    await fillLocalFolder(chaff.thunderbird, "Junk", [], { accountId: account.id });
    await chaff.filtered(account, [junkLetter("Not wanted", { from: "pest@deals.test" })]);
    await drag(chaff.thunderbird, account.junk, ["Not wanted"], account.inbox);
    await expect.poll(() => chaff.listed("allow")).toContain("pest@deals.test");
    await editUndo(chaff.thunderbird);
    await taughtAs("Not wanted").toBeUndefined();
    expect(await chaff.listed("allow")).not.toContain("pest@deals.test");
    expect(await messagesIn(chaff.thunderbird, account.junk)).toHaveLength(1);
  });
});

test("clearing junk away into a plain folder teaches nothing, nor does a filter that is run by hand", async () => {
  const plain = ["Deleted Items", "Spam2", "Papierkorb"];
  const account = await imapAccount(chaff, "tidy", plain);
  const subjects = many(6, (n) => `Cleared ${n}`);
  await chaff.filtered(account, [
    ...subjects.map((each) => junkLetter(each)),
    ...many(2, (n) => goodLetter(`Ruled ${n}`)),
  ]);
  const before = [await chaff.taught(), await chaff.listed("allow")];
  await shownIn(account.junk).toEqual(subjects);
  for (const [index, name] of plain.entries()) {
    await drag(
      chaff.thunderbird,
      account.junk,
      subjects.slice(2 * index, 2 * index + 2),
      account.folder(name),
    );
    await account.onServer(name).toHaveLength(2);
  }
  await addFilter(chaff.thunderbird, account.inbox, "Ruled", account.junk);
  await runFilters(chaff.thunderbird, account.inbox);
  await account.onServer("Junk").toEqual(["Ruled 0", "Ruled 1"]);
  await account.fetch(...plain, "Junk");
  await afterEvents(chaff, account);
  expect([await chaff.taught(), await chaff.listed("allow")]).toEqual(before);
});

test("a filter that is run by hand on the junk folder overrules no answer, and changes no list", async () => {
  const account = await imapAccount(chaff, "runner");
  const subjects = ["Pulled back", "Pulled though junk"];
  chaff.dovecot.deliver(
    "runner",
    subjects.map((each) => goodLetter(each)),
    { mailbox: "Junk", read: true },
  );
  await account.fetch("Junk");
  await select(chaff.thunderbird, account.junk, ["Pulled though junk"]);
  await chaff.call("teach", { target: "selected", label: "junk" });
  await caughtUp(chaff, account.junk);
  const allowed = await chaff.listed("allow");

  await addFilter(chaff.thunderbird, account.inbox, "Pulled", account.inbox);
  await runFilters(chaff.thunderbird, account.junk);
  await account.onServer("INBOX").toEqual(subjects);
  await account.fetch("INBOX");
  await expect.poll(() => chaff.entry("Pulled back")).toMatchObject({ taughtBy: "moveOrFilter" });
  const { id, identity } = await chaff.entry("Pulled back");
  const lesson = (await chaff.stored("lessons")).find((each) => each.identity === identity);
  expect(lesson).toMatchObject({ category: 0, origin: "training" });
  expect([await lessonOn(chaff, "Pulled though junk"), await chaff.listed("allow")]).toEqual([
    "junk",
    allowed,
  ]);

  await chaff.call("forgetLessons", { historyIds: [id] });
  expect((await chaff.stored("lessons")).map((each) => each.identity)).not.toContain(identity);
  await chaff.startOver();
});

test("Thunderbird's Junk button, set to move, teaches every time", async () => {
  const account = await imapAccount(chaff, "button");
  await chaff.thunderbird.run((junkId) => {
    const { server, URI } = folderAt(junkId);
    Services.prefs.setBoolPref("mail.spam.manualMark", true);
    server.setBoolValue("moveOnSpam", true);
    server.setIntValue("moveTargetMode", 1);
    server.setStringValue("spamActionTargetFolder", URI);
    server.spamSettings.initialize(server);
  }, account.junk);
  const subjects = many(7, (n) => `Pressed ${n}`);
  await chaff.filtered(
    account,
    subjects.map((subject) => goodLetter(subject)),
  );
  const selectAndPress = (id, wanted) => {
    const pane = tabmail.currentAbout3Pane;
    const rows = messagesAt(id, wanted).map((each) => pane.gDBView.findIndexOfMsgHdr(each, true));
    if (rows.length < wanted.length || rows.includes(0xffffffff)) return false;
    pane.threadTree.selectedIndices = rows;
    if (!pane.commandController.isCommandEnabled("cmd_markAsJunk")) return false;
    pane.commandController.doCommand("cmd_markAsJunk");
    return true;
  };
  // Thunderbird can lose a move of its own that is made while it still plays the last one back to the server.
  const taughtAndMoved = async (group) => {
    for (const subject of group) await taughtAs(subject).toBe("junk");
    await account.onServer("Junk").toEqual(expect.arrayContaining(group));
    await account.fetch("Junk", "INBOX");
  };

  await select(chaff.thunderbird, account.inbox, []);
  for (const group of [subjects.slice(0, 1), subjects.slice(1, 4)]) {
    await until(() => chaff.thunderbird.run(selectAndPress, account.inbox, group), "the Junk button");
    await taughtAndMoved(group);
  }
  await select(chaff.thunderbird, account.inbox, subjects.slice(4, 6));
  await afterEvents(chaff, account);
  await suspendBackground(chaff.thunderbird);
  await command(chaff.thunderbird, account.inbox, subjects.slice(4, 6), "cmd_markAsJunk");
  await taughtAndMoved(subjects.slice(4, 6));
  // The marker is like the letters that were just called junk, and may have followed them.
  const pressedIn = (mailbox) =>
    chaff.dovecot.subjects("button", mailbox).filter((each) => subjects.includes(each));
  expect([pressedIn("Junk"), pressedIn("INBOX")]).toEqual([subjects.slice(0, 6), subjects.slice(6)]);
  await chaff.thunderbird.run(() => Services.prefs.clearUserPref("mail.spam.manualMark"));
  await chaff.startOver();
});

test("a second bucket's tag leaves the first, and taking a tag off takes its lesson back", async () => {
  const account = await imapAccount(chaff, "tagger");
  await chaff.filtered(account, [goodLetter("Tagged")]);
  const make = (name) =>
    chaff.call("saveBucket", { id: null, name, colour: "#336699", tagged: true, folderId: null });
  const [first, second, third] = [await make("First"), await make("Second"), await make("Third")];
  const lessons = () => expect.poll(async () => (await chaff.call("buckets")).map(({ taught }) => taught));
  const tags = () => expect.poll(async () => (await chaff.messageIn(account.inbox, "Tagged")).tags.sort());
  const change = (how, { tag: key }) => how(chaff.thunderbird, account.inbox, ["Tagged"], key);

  await change(tag, first);
  await lessons().toEqual([1, 0, 0]);
  await change(tag, second);
  await lessons().toEqual([0, 1, 0]);
  await select(chaff.thunderbird, account.inbox, ["Tagged"]);
  await chaff.call("teachBucket", { target: "selected", bucketId: third.id });
  await tags().toEqual([first.tag, second.tag, third.tag].sort());
  // Only the tag that Chaff has set makes way.
  await chaff.call("teachBucket", { target: "selected", bucketId: second.id });
  await tags().toEqual([first.tag, second.tag].sort());

  await change(untag, second);
  await lessons().toEqual([1, 0, 0]);
  await change(untag, first);
  await lessons().toEqual([0, 0, 0]);
  await tags().toEqual([]);
});

test("the add-on logged no error", () => {
  expect(chaff.errors).toEqual([]);
});
