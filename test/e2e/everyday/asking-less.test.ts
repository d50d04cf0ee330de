import { beforeAll, describe, expect, test } from "vitest";
import { HEARD_AFTER_MS } from "../../../src/engine/trails/windows";
import { discoverFolders, messagesIn, select } from "../../support/accounts";
import { junkLetter, letter, many, prose, WORDS } from "../../support/letters";
import { MessageBar } from "../../support/message-bar";
import { Page } from "../../support/page";
import { dragKept, editUndo } from "../../support/user";
import { choose, confirm, flaws, open, sees, texts } from "../pages/pages";
import { Setting } from "../setting";

const chaff = Setting.forFile();
const SPACE_BUTTON = "#spacesToolbarAddonsContainer button";
const ROW = ".queue [role=option]";
const PARCEL = prose("parcel customs depot courier fee redelivery postcode van held label", 1, 80);
const GARDEN = prose("tulip compost hedge seedling trowel mulch greenhouse pruning bulb rake", 2, 80);
/** Mail of words that Chaff has never met surely falls between these. */
const WIDE = { unsureThreshold: 1, junkThreshold: 100 };

const scam = (n) => letter({ subject: `Held ${n}`, from: `desk${n}@post${n}.test`, body: `${PARCEL} ${n}` });
const gardening = (subject) => letter({ subject, from: "club@garden.test", body: `${GARDEN} ${subject}` });
const waiting = async () => (await chaff.call("queue", { search: "", offset: 0, limit: 100 })).rows;
const tagsIn = async (folderId) =>
  Object.fromEntries(
    (await messagesIn(chaff.thunderbird, folderId)).map(({ subject, tags }) => [subject, tags]),
  );

async function deliverUnsure(account, messages) {
  await chaff.call("changeSettings", WIDE);
  expect(await chaff.filtered(account, messages)).toMatchObject(messages.map(() => ({ verdict: "unsure" })));
}

let home, work, bar;
beforeAll(async () => {
  bar = new MessageBar(chaff.thunderbird);
  [home, work] = [await chaff.account("home"), await chaff.account("work")];
  for (const account of [home, work]) {
    chaff.dovecot.createMailbox(account.user, "Garden");
    await discoverFolders(chaff.thunderbird, account, ["Garden"]);
  }
});

describe("one queue, and one answer for each kind", () => {
  test("near copies stand as one row, and every badge has the list's count", async () => {
    await deliverUnsure(home, many(4, scam));
    await chaff.thunderbird.run(
      (id) => folderAt(id).markMessagesRead(messagesAt(id, ["Held 3"]), true),
      home.inbox,
    );
    await chaff.filtered(work, [gardening("Re: <b>Roses</b>")]);
    await chaff.call("resetSettings");
    // Mail that is read just before an answer was only shown next by Thunderbird, and counts as unread.
    const readBy = Date.now();
    await expect.poll(() => Date.now()).toBeGreaterThan(readBy + HEARD_AFTER_MS);

    for (const route of ["overview", "history?show=waiting"]) {
      const page = await open(chaff.thunderbird, route);
      await expect
        .poll(() => texts(page, ROW))
        .toEqual([
          expect.stringMatching(/^Re: <b>Roses<\/b> .* work /),
          expect.stringMatching(/^Held \d 4 near copies .* home /),
        ]);
      await expect.poll(() => texts(page, ".sidebar .count, .tally")).toEqual(["2", "2 questions"]);
      expect(await flaws(page)).toEqual([]);
    }
    await expect.poll(async () => (await chaff.badge()).text).toBe("2");
    const textOf = (query) => mainWindow.document.querySelector(query).textContent;
    await expect.poll(() => chaff.thunderbird.run(textOf, SPACE_BUTTON)).toBe("2");
  });

  test("junking one scam moves its unread copies and tags a read one, and one Undo takes it all back", async () => {
    await select(chaff.thunderbird, home.inbox, ["Held 0"]);
    await bar.click("junk");
    await expect
      .poll(() => chaff.dovecot.subjects(home.user, "Junk").toSorted())
      .toEqual(["Held 0", "Held 1", "Held 2"]);
    await select(chaff.thunderbird, home.inbox, ["Held 3"]);
    await expect.poll(() => bar.text()).toMatch(/^Junk\..*Also moved 2 like it\./);
    expect(await tagsIn(home.inbox)).toEqual({ "Held 3": ["chaff-junk"] });
    expect((await waiting()).map(({ subject }) => subject)).not.toContainEqual(
      expect.stringContaining("Held"),
    );

    for (const folderId of [home.inbox, home.junk]) await chaff.subjectsIn(folderId);
    const panel = await Page.panel(chaff.thunderbird);
    await panel.click("[data-action=undo]", "Undo “Junk” on “Held 0”");
    await sees(panel, "Undone: “Junk” on “Held 0”.");
    await panel.close();
    await expect.poll(() => chaff.subjectsIn(home.inbox)).toHaveLength(4);
    await expect
      .poll(async () => Object.values(await tagsIn(home.inbox)))
      .toEqual(many(4, () => ["chaff-unsure"]));
    expect((await waiting()).map(({ keys }) => keys.length)).toEqual([1, 4]);
    await expect.poll(() => bar.text()).toMatch(/^Unsure\./);
    await expect.poll(() => chaff.messageIn(home.inbox, "Held 3")).toMatchObject({ junk: false });
  });

  test("a drag to Junk takes the copies along, and Thunderbird's own Undo brings them back", async () => {
    await chaff.thunderbird.run(
      (id) => folderAt(id).markMessagesRead(messagesAt(id, ["Held 1", "Held 2"]), false),
      home.inbox,
    );
    await dragKept(chaff.thunderbird, home.inbox, ["Held 0"], home.junk);
    await expect
      .poll(() => chaff.dovecot.subjects(home.user, "Junk"))
      .toEqual(["Held 0", "Held 1", "Held 2"]);
    await expect.poll(() => bar.text()).toMatch("Also moved 2 like it.");
    await chaff.subjectsIn(home.junk);
    await editUndo(chaff.thunderbird);
    await expect.poll(() => chaff.subjectsIn(home.inbox)).toHaveLength(4);
    await expect.poll(async () => (await waiting()).map(({ keys }) => keys.length)).toEqual([1, 4]);
  });

  test("a row of copies takes one key, on the overview as in Review", async () => {
    const page = await open(chaff.thunderbird, "overview");
    await page.click(`${ROW} .copies`);
    await page.press("j");
    await sees(page, "Learned 4 messages as junk.");
    await expect.poll(() => chaff.subjectsIn(home.inbox)).toEqual([]);
    await page.press("z");
    await sees(page, "Undone: “Junk” on 4 messages.");
    await expect.poll(() => chaff.subjectsIn(home.inbox)).toHaveLength(4);
    await page.click(`${ROW}:has(.copies) [data-action=junk]`);
    await expect.poll(() => chaff.subjectsIn(home.junk)).toHaveLength(4);
  });

  test("after a rescue, mail like it that Chaff had junked is offered, until the rescue is undone", async () => {
    const offer = (n) => junkLetter(`Offer ${n}`, { body: `${prose(WORDS.junk, 5)} ${n}` });
    const [first] = await chaff.filtered(home, [...many(3, offer), junkLetter("Other junk")]);
    await chaff.subjectsIn(home.junk);
    const query = { kinds: ["maybe-not-junk"], search: "", offset: 0, limit: 100 };
    const offered = async () => (await chaff.call("queue", query)).rows.flatMap(({ keys }) => keys).sort();
    const keyOf = async (subject) => `maybeNotJunk:${(await chaff.entry(subject)).identity}`;
    expect(await chaff.call("teach", { target: { historyIds: [first.id] }, label: "good" })).toMatchObject({
      also: { offered: 2 },
    });
    expect(await offered()).toEqual([await keyOf("Offer 1"), await keyOf("Offer 2")].sort());
    await select(chaff.thunderbird, home.junk, ["Offer 1"]);
    await expect.poll(() => bar.text()).toMatch(/^Maybe not junk\. You rescued a message like it\./);
    await chaff.call("undo");
    expect(await offered()).toEqual([]);
  });

  test("junk that was read on a phone is tagged where it is, and cleared in one click", async () => {
    chaff.dovecot.deliver(home.user, [junkLetter("Read on the phone")]);
    await chaff.dovecot.imap(home.user, "SELECT INBOX", "STORE 1:* +FLAGS (\\Seen)");
    await expect.poll(() => chaff.subjectsIn(home.inbox)).toEqual(["Read on the phone"]);
    await expect.poll(() => tagsIn(home.inbox)).toEqual({ "Read on the phone": ["chaff-junk"] });
    const page = await open(chaff.thunderbird, "overview");
    await page.click("[data-action=clear-read-junk]");
    await expect.poll(() => chaff.dovecot.subjects(home.user, "Junk")).toContain("Read on the phone");
    await expect.poll(() => page.text("[data-action=clear-read-junk]")).toBeNull();
  });
});

describe("buckets keep accounts apart", () => {
  const inGarden = (account) => chaff.dovecot.subjects(account.user, "Garden");
  const bucket = async () => (await chaff.call("buckets"))[0];

  test("folders of one name become one bucket, and Not junk files unsure mail and its like in their own account", async () => {
    await chaff
      .call("bucketsFromFolders", { folderIds: [home.folder("Garden"), work.folder("Garden")] })
      .then((id) => chaff.page.jobEnd(id));
    expect(await chaff.call("buckets")).toMatchObject([{ name: "Garden" }]);
    await deliverUnsure(home, [gardening("Lilies")]);
    await chaff.call("resetSettings");
    await chaff.call("saveRules", {
      rules: [{ field: "from", contains: "garden.test", target: (await bucket()).id }],
    });

    const page = await open(chaff.thunderbird, "overview");
    await page.click(`${ROW} [data-action=explain]`);
    await sees(page, /Rating \d+ of 100/, ".row-reasons");
    const { id } = await chaff.entry("Lilies");
    expect(await chaff.call("teach", { target: { historyIds: [id] }, label: "good" })).toMatchObject({
      also: { cleared: 1 },
    });
    await expect.poll(() => [inGarden(home), inGarden(work)]).toEqual([["Lilies"], ["Re: <b>Roses</b>"]]);
    expect(chaff.dovecot.messages(work.user, "Garden")[0].keywords).not.toContain("chaff-unsure");
    await sees(page, "Nothing is waiting for you.");
  });

  test("the statistics count answers to unsure mail, and junked mail against its bucket", async () => {
    await chaff.subjectsIn(work.folder("Garden"));
    await chaff.call("teach", {
      target: { historyIds: [(await chaff.entry("Re: <b>Roses</b>")).id] },
      label: "junk",
    });
    expect(await bucket()).toMatchObject({ filed: 2, corrected: 1 });
    expect((await chaff.call("status")).today).toMatchObject({
      unsureGood: 1,
      unsureJunk: 4,
      missed: 1,
      rescued: 0,
    });
    await chaff.call("undo");
  });

  test("the overview asks once about an older bucket that crosses, and a limited one leaves other mail alone", async () => {
    const { id, name, colour } = await bucket();
    await chaff.putMeta("buckets", [{ id, name, colour, tag: null, folderId: home.folder("Garden") }]);
    await chaff.call("saveRules", { rules: await chaff.call("rules") });
    await chaff.filtered(work, [gardening("Crosses")]);
    expect(inGarden(home)).toContain("Crosses");

    let page = await open(chaff.thunderbird, "overview");
    await sees(page, "The bucket “Garden” moves mail of work into the account home.");
    await page.click("[data-action=keep-apart]");
    await expect.poll(() => page.text("[data-action=keep-apart]")).toBeNull();
    expect(await chaff.filtered(work, [gardening("Stays")])).toMatchObject([{ bucketId: null, deeds: [] }]);

    page = await open(chaff.thunderbird, "buckets");
    await page.click("[data-action=edit]");
    await choose(page, `[data-account=${work.id}] select`, "Garden");
    await page.click(`[data-account=${home.id}] [name=used]`);
    await confirm(page);
    await sees(page, "Only for work");
    expect(await chaff.filtered(work, [gardening("Chosen")])).toMatchObject([{ deeds: ["moved"] }]);
    expect(await chaff.filtered(home, [gardening("Left out")])).toMatchObject([{ deeds: [] }]);
    expect(chaff.errors).toEqual([]);
  });
});
