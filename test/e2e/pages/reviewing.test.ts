import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { fillLocalFolder, messagesIn, select } from "../../support/accounts";
import { goodLetter, junkLetter, letter, many, prose, WORDS } from "../../support/letters";
import { Page } from "../../support/page";
import { Thunderbird } from "../../support/thunderbird";
import { training } from "../../support/training";
import { choose, confirm, flaws, install, open, sees, texts, type } from "./pages";

const HTML_SUBJECT = '<img src=x onerror="document.title=1"><b>Bold</b>';
const HTML_SENDER = '"<i>Slanted</i><script>1</script>" <markup@deals.test>';
const ROW = "[role=option]";
const IP_LINK = "http://192.0.2.7/win";

let thunderbird;
let page;
let inbox;
let junk;

const subjectsIn = async (folder) => (await messagesIn(thunderbird, folder)).map(({ subject }) => subject);
const markupIn = (where) =>
  where.run(
    () => document.querySelectorAll("main :is(img, script), main :is(b, i):not([class]):not(:empty)").length,
  );

beforeAll(async () => {
  thunderbird = await Thunderbird.start();
  const archives = await fillLocalFolder(
    thunderbird,
    "Archives",
    many(30, (n) => goodLetter(`Kept ${n}`)),
  );
  const withLink = (n) => junkLetter(`Old ${n}`, { body: `${prose(WORDS.junk, n)} ${IP_LINK}` });
  junk = await fillLocalFolder(thunderbird, "Junk", many(30, withLink));
  inbox = await fillLocalFolder(thunderbird, "Inbox", [
    goodLetter("Minutes"),
    goodLetter("Agenda"),
    ...["Offer one", "Offer two", "Offer three", "Spared"].map((subject) => junkLetter(subject)),
    junkLetter(HTML_SUBJECT, { from: HTML_SENDER }),
    letter({
      subject: "Puzzling",
      from: "Quince Club <sender@somewhere.test>",
      body: "Quinces ripen beside the orchard wall.",
    }),
  ]);
  page = await install(thunderbird);
  await page.job("train", training([archives], [junk]));
});

afterAll(() => thunderbird?.stop());

describe("filtering a folder", () => {
  test("the history starts by saying what will appear in it", async () => {
    await open(thunderbird, "history");
    await sees(page, "Each new message will appear here");
  });

  test("a preview moves nothing, shows markup as text, and spares what is unticked", async () => {
    await open(thunderbird, "preview");
    await choose(page, "[name=folder]", "Inbox");
    await page.click("[data-action=preview]");
    await sees(page, "holds 5 junk, 1 unsure and 2 good");
    await sees(page, HTML_SUBJECT);
    expect(await markupIn(page)).toBe(0);
    expect(await flaws(page)).toEqual([]);
    expect(await subjectsIn(inbox)).toHaveLength(8);

    await page.click(ROW, "Spared");
    await sees(page, "Filter 5 messages");
    await page.close();
    await open(thunderbird, "preview");
    await page.click("[data-action=filter]", "Filter 5 messages");
    await sees(page, "Filtered 5 messages.");
    expect((await subjectsIn(inbox)).sort()).toEqual(["Agenda", "Minutes", "Puzzling", "Spared"]);
  });
});

describe("the history", () => {
  test("shows a subject and a sender that hold HTML as text", async () => {
    await open(thunderbird, "history");
    await type(page, "[type=search]", "<b>bold");
    await expect.poll(() => texts(page, ROW)).toEqual([expect.stringContaining(HTML_SUBJECT)]);
    await sees(page, "<i>Slanted</i><script>1</script>", ROW);
    await sees(page, /Junk[\s\S]*Rating \d+[\s\S]*Moved to/, ROW);
    expect(await markupIn(page)).toBe(0);
  });

  test("corrects several messages from the keyboard, and undoes that", async () => {
    await open(thunderbird, "history?show=junk");
    await type(page, "[type=search]", "offer");
    await sees(page, "3 messages", ".tally");
    await page.run(() => document.querySelector("[role=listbox]").focus());
    await page.press("ArrowDown");
    await page.press("Shift+ArrowDown");
    await sees(page, "2 messages selected", ".tally");
    await page.press("k");
    await sees(page, "Learned 2 messages as good.");
    await expect
      .poll(async () => (await texts(page, ROW)).filter((row) => row.includes("You said: Not junk")))
      .toHaveLength(2);
    expect(await subjectsIn(inbox)).toHaveLength(6);
    await page.press("z");
    await sees(page, "Undone: ");
    expect(await subjectsIn(inbox)).toHaveLength(4);
  });

  test("takes a double click as one, and leaves Undo alone when an answer is given again", async () => {
    await open(thunderbird, "history?show=junk");
    await type(page, "[type=search]", "offer");
    await sees(page, "3 messages", ".tally");
    await page.click(ROW);
    await page.doubleClick("[data-action=good]", () => sees(page, "Learned 1 message as good."));
    const { rows } = await page.call("history", { show: "corrected", search: "", offset: 0, limit: 9 });
    await page.call("teach", { target: { historyIds: [rows[0].id] }, label: "good" });
    expect(await subjectsIn(inbox)).toHaveLength(5);
    await sees(page, /You said: Not junk\s+Now in Inbox/, ROW);
    await page.call("undo");
    expect(await subjectsIn(inbox)).toHaveLength(4);
    expect((await page.call("status")).taught).toEqual({ good: 30, junk: 30 });
  });

  test("opens the selected message", async () => {
    await open(thunderbird, "history");
    await page.click(ROW, "Offer two");
    await page.press("Enter");
    await expect
      .poll(() => thunderbird.run(() => tabmail.currentAboutMessage?.gMessage?.subject))
      .toBe("Offer two");
  });
});

describe("the popup", () => {
  test("shows readiness and today's counts, and leads to the unsure mail in the open tab", async () => {
    await select(thunderbird, inbox, []);
    const popup = await Page.popup(thunderbird);
    await sees(popup, "Ready. Chaff has learned from 30 good and 30 junk.");
    await expect
      .poll(async () => (await texts(popup, ".figures > div")).slice(1))
      .toEqual(["Unsure 1", "Junk 4"]);
    expect(await popup.run(() => document.querySelector("[data-action=junk]").disabled)).toBe(true);
    expect(await flaws(popup)).toEqual([]);
    await popup.click("[data-action=review]", "Answer 1 question");
    await expect.poll(() => texts(page, ROW)).toEqual([expect.stringContaining("Puzzling")]);
    const tabs = () =>
      tabmail.tabInfo.filter((tab) => tab.browser?.currentURI?.spec.includes("options.html")).length;
    expect(await thunderbird.run(tabs)).toBe(1);
  });

  test("teaches the selection, undoes it, and pauses", async () => {
    await select(thunderbird, inbox, ["Agenda", "Minutes"]);
    const popup = await Page.popup(thunderbird);
    await sees(popup, "2 messages selected");
    await popup.click("[data-action=junk]");
    await sees(popup, "Learned 2 messages as junk.");
    expect(await subjectsIn(junk)).toContain("Agenda");
    await popup.click("[data-action=undo]");
    await expect.poll(() => subjectsIn(inbox)).toEqual(expect.arrayContaining(["Agenda", "Minutes"]));
    await popup.click("[data-action=pause]", "Pause");
    await sees(popup, "Chaff is paused");
    await popup.click("[data-action=pause]", "Resume");
    await sees(popup, "Ready.");
    await popup.close();
  });
});

test("a double click in the popup teaches one message, though the next takes its place", async () => {
  await select(thunderbird, inbox, ["Agenda"]);
  const popup = await Page.popup(thunderbird);
  await sees(popup, "1 message selected");
  expect(await texts(popup, ".teach button")).toEqual(["Not junk", "Junk"]);
  await popup.doubleClick("[data-action=junk]", async () => {
    await sees(popup, "Learned 1 message as junk.");
    await select(thunderbird, inbox, ["Minutes"]);
    await sees(popup, "Junk", "[data-action=junk]:enabled");
  });
  expect(await popup.text(".feedback")).toMatch("Learned 1 message as junk.");
  await page.call("undo");
  expect(await subjectsIn(inbox)).toEqual(expect.arrayContaining(["Agenda", "Minutes"]));
  await popup.close();
});

describe("the message panel", () => {
  test("gives the evidence in plain words, and every clue one click further", async () => {
    await select(thunderbird, junk, ["Old 3"]);
    const panel = await Page.panel(thunderbird);
    await sees(panel, /Junk[\s\S]*Rating \d+ of 100/, "header");
    await sees(panel, "Points to junk");
    expect(await flaws(panel)).toEqual([]);
    await panel.click("[data-action=clues]");
    await expect
      .poll(() => texts(panel, ".all-clues tr"))
      .toContainEqual(expect.stringMatching(/^link to an IP address 0 [1-9]/));
    await panel.close();
  });

  test("denies a sender's domain, names that entry as the reason, and takes it off again", async () => {
    await select(thunderbird, inbox, ["Minutes"]);
    const panel = await Page.panel(thunderbird);
    await panel.click("[data-action=deny-domain]");
    await sees(panel, "@office.test is on your deny-list.");
    await panel.click("[data-action=deny-domain][aria-pressed=true]");
    await sees(panel, "Points to good mail");
    await panel.close();
  });

  test("closes after teaching, as the next message takes the place of this one", async () => {
    await select(thunderbird, inbox, ["Spared"]);
    const panel = await Page.panel(thunderbird);
    await sees(panel, "Points to junk");
    await panel.click("[data-action=junk]");
    await expect.poll(() => subjectsIn(junk)).toContain("Spared");
    await expect.poll(() => panel.text().catch(({ message }) => message)).toMatch("is not open");
    await page.call("undo");
  });

  test("names the rule that decided, as text", async () => {
    await page.call("saveRules", { rules: [{ field: "subject", contains: "<b>Bold", target: "good" }] });
    await select(thunderbird, junk, [HTML_SUBJECT]);
    const panel = await Page.panel(thunderbird);
    await sees(panel, "Your rule decided: Subject contains “<b>Bold”.");
    expect(await markupIn(panel)).toBe(0);
    await panel.close();
  });
});

describe("a problem", () => {
  test("is told in the popup and the history, and goes once it is mended", async () => {
    const accountId = inbox.split(":")[0];
    const account = {
      enabled: true,
      watchedFolderIds: null,
      junkFolderId: `${accountId}://Gone`,
      unsureFolderId: null,
    };
    await page.call("changeSettings", { accounts: { [accountId]: account } });
    await fillLocalFolder(thunderbird, "Inbox", [junkLetter("Stuck")], { read: false });
    const popup = await Page.popup(thunderbird);
    await sees(popup, "A folder was renamed or deleted", "[role=alert]");
    await popup.close();
    await open(thunderbird, "history?show=problems");
    await sees(page, /Stuck[\s\S]*A folder was renamed or deleted/, ROW);

    await open(thunderbird, "settings");
    await page.click("[data-action=expand]");
    await choose(page, "[name=junkFolderId]", "Archives");
    await expect.poll(() => subjectsIn(`${accountId}://Archives`)).toContain("Stuck");
    await expect.poll(() => page.text("[role=alert]")).toBeNull();
    await page.call("resetSettings");
  });
});

describe("teaching a bucket", () => {
  const lessons = async () => (await page.call("buckets")).map(({ taught }) => taught);

  beforeAll(async () => {
    for (const name of ["Work", "Garden"]) {
      await page.call("saveBucket", { id: null, name, colour: "#2f7de1", tagged: true, folderId: null });
    }
  });

  test.each([
    ["popup", "Agenda", [1, 0]],
    ["panel", "Minutes", [2, 0]],
  ])("works from the %s", async (opener, subject, expected) => {
    await select(thunderbird, inbox, [subject]);
    const flyout = await Page[opener](thunderbird);
    await choose(flyout, "[name=bucket]", "Work");
    await flyout.click("[data-action=bucket]");
    await expect.poll(lessons).toEqual(expected);
    await flyout.close();
  });

  test("works from the history, and the panel then gives each bucket's probability", async () => {
    await open(thunderbird, "history");
    await page.click(ROW, "Puzzling");
    await choose(page, "[name=bucket]", "Garden");
    await page.click("[data-action=bucket]");
    await sees(page, "You said: Garden");
    expect(await lessons()).toEqual([2, 1]);
    await select(thunderbird, inbox, ["Puzzling"]);
    const panel = await Page.panel(thunderbird);
    await expect
      .poll(() => texts(panel, ".chances summary"))
      .toEqual([expect.stringMatching(/^Garden \d+%$/), expect.stringMatching(/^Work \d+%$/)]);
    await panel.close();
  });
});

describe("statistics", () => {
  test("count the day's mail and each bucket's, and look up a word", async () => {
    await open(thunderbird, "statistics");
    await expect
      .poll(() => texts(page, ".figures > div"))
      .toEqual(expect.arrayContaining(["Junk 5", "Junk learned 30"]));
    await expect.poll(() => texts(page, ".bucket-figures tbody tr")).toContain("Work 2 0 0 –");
    await page.click(".tabs a", "Words");
    await type(page, "[type=search]", "Jackpot");
    await expect
      .poll(() => texts(page, ".word-table tbody tr"))
      .toEqual([expect.stringMatching(/^“jackpot” 0 [1-9]/)]);
    await type(page, "[type=search]", "zebra");
    await sees(page, "Chaff has not learned this word.");
  });
});

test("the history is cleared only after asking, and leaves nothing selected", async () => {
  await open(thunderbird, "history");
  await page.click("[data-action=clear]");
  await sees(page, "This empties the list", "dialog");
  await page.press("Escape");
  await page.click(ROW, "Puzzling");
  await sees(page, "Junk", "[data-action=junk]:enabled");
  await page.click("[data-action=clear]");
  await confirm(page);
  await sees(page, "Each new message will appear here");
  await sees(page, "Junk", "[data-action=junk]:disabled");
});
