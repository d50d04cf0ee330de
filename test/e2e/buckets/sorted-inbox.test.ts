import { expect, test } from "vitest";
import { addAccount, fetchMail, keepOffline, select } from "../../support/accounts";
import { many } from "../../support/letters";
import { Page } from "../../support/page";
import { Phone } from "../../support/phone";
import { code, offer, personal, receipt } from "../../support/sorted-mail";
import { dragKept, untag } from "../../support/user";
import { flaws, open, sees, texts, type } from "../pages/pages";
import { Setting } from "../setting";

const MILL = "Mill Post <post@mill.test>";
const week = (n) => `20% off all boots, week ${n}`;
const order = (n) => `Your order ${n} has shipped`;
const STAYING = ["Lunch 1", "Your verification code is 482911"];
let account;
let second;
let page;

const chaff = Setting.forFile({
  trained: false,
  async prepare({ thunderbird, dovecot }) {
    dovecot.deliver("kim", [
      ...many(3, offer),
      offer(3, MILL),
      offer(4, MILL),
      ...many(2, receipt),
      code(1),
      personal(1),
    ]);
    dovecot.createMailbox("work", "Newsletters");
    account = await addAccount(thunderbird, dovecot, "kim");
    second = await addAccount(thunderbird, dovecot, "work");
    await fetchMail(thunderbird, account.inbox);
  },
});
const onServer = (mailbox, user = "kim") => expect.poll(() => chaff.dovecot.subjects(user, mailbox));
const corrections = () =>
  expect.poll(async () =>
    (await chaff.stored("said")).flatMap(({ key, goesTo }) => (goesTo ? `${key}: ${goesTo}` : [])),
  );

test("a new user sorts the inbox in two clicks, and one Undo brings it all back", async () => {
  page = await open(chaff.thunderbird, "welcome");
  await sees(page, "7 of your 9 inbox messages are newsletters and notifications");
  expect(await texts(page, ".kinds section")).toEqual([
    "Newsletters 5 Fernway <shop@fernway.test> 3 Mill Post <post@mill.test> 2",
    "Notifications 2 Fernway <shop@fernway.test> 2",
  ]);
  expect(await flaws(page)).toEqual([]);
  await page.click("[data-action=start-sorting]");
  await sees(page, "Chaff now sorts new mail");
  expect(chaff.dovecot.count("kim")).toBe(9);

  await page.click("[data-action=clear-inbox]");
  await sees(page, "Chaff sorted 7 messages.");
  await onServer("INBOX").toEqual(STAYING);
  await onServer("Newsletters").toEqual(many(5, week));
  await onServer("Notifications").toEqual(many(2, order));
  expect(chaff.dovecot.messages("kim", "Newsletters").filter(({ read }) => read)).toEqual([]);

  await page.click(".sorting [data-action=undo]");
  await onServer("INBOX").toHaveLength(9);
  await expect.poll(() => chaff.subjectsIn(account.inbox)).toHaveLength(9);
  await chaff.idle();
  expect([chaff.dovecot.count("kim"), await chaff.history()]).toEqual([9, []]);
  await page.click("[data-action=clear-inbox]");
  await onServer("INBOX").toEqual(STAYING);
  await chaff.openPage();
});

test("new mail is filed within its own account, in a folder that was there already", async () => {
  await chaff.filtered(second, [offer(5), receipt(5), personal(5)]);
  await onServer("Newsletters", "work").toEqual([week(5)]);
  await onServer("Notifications", "work").toEqual([order(5)]);
  await onServer("INBOX", "work").toEqual(["Lunch 5"]);
  expect(await chaff.call("buckets")).toMatchObject([
    { name: "Newsletters", kind: "newsletter", quiet: true },
    { name: "Notifications", kind: "notification", quiet: true },
  ]);
});

test("a newsletter that a phone moves back keeps that sender's offers in the inbox, but not its receipts", async () => {
  // Thunderbird can go on reading its offline copy, so nothing shows that the message has left that folder.
  await expect.poll(() => chaff.subjectsIn(account.folder("Newsletters"))).toHaveLength(5);
  await keepOffline(chaff.thunderbird, account.folder("Newsletters"));
  await new Phone(chaff.dovecot, "kim").move("Newsletters", [week(0)], "INBOX");
  await chaff.filtered(account, [offer(6), receipt(6), offer(7, MILL)]);
  await corrections().toEqual(["newsletter shop@fernway.test: inbox"]);
  await chaff.filtered(account, [offer(9)]);
  await onServer("INBOX").toEqual([week(0), week(6), week(9), ...STAYING]);
  await onServer("Notifications").toContain(order(6));

  await select(chaff.thunderbird, account.inbox, [week(9)]);
  const panel = await Page.panel(chaff.thunderbird);
  await sees(panel, "You chose where this sender’s mail of this kind goes.");
  await panel.close();
});

test("a drag the other way holds too, and Undo takes it back", async () => {
  await dragKept(chaff.thunderbird, account.inbox, [week(6)], account.folder("Newsletters"));
  await corrections().toEqual(["newsletter shop@fernway.test: newsletter"]);
  expect(await chaff.call("buckets")).toMatchObject([{ taught: 0 }, { taught: 0 }]);
  // Until the server has the move, the folder holds only a placeholder.
  await onServer("Newsletters").toContain(week(6));
  await chaff.subjectsIn(account.folder("Newsletters"));
  await chaff.call("undo");
  await corrections().toEqual(["newsletter shop@fernway.test: inbox"]);
  await onServer("INBOX").toContain(week(6));
  await expect.poll(() => chaff.subjectsIn(account.inbox)).toContain(week(6));
});

test("the Newsletters page finds a sender, files its mail, and keeps several in the inbox", async () => {
  page = await open(chaff.thunderbird, "newsletters");
  await expect
    .poll(() => texts(page, "[role=option]"))
    .toEqual([
      expect.stringMatching(/^Fernway .* Stays in the inbox/),
      expect.stringMatching(/^Mill .* Goes to Newsletters/),
    ]);
  await type(page, "[type=search]", "fern");
  await expect.poll(() => texts(page, "[role=option]")).toHaveLength(1);
  await page.click("[role=option] .tick");
  await page.click("[data-action=file]");
  await onServer("INBOX").toEqual(STAYING);
  await sees(page, "Goes to Newsletters", "[role=option]");

  await type(page, "[type=search]", "");
  await expect.poll(() => texts(page, "[role=option]")).toHaveLength(2);
  await page.click("[role=option] .tick");
  await page.press("Control+a");
  await expect.poll(() => texts(page, "[aria-selected=true]")).toHaveLength(2);
  await page.click("[data-action=keep]");
  await corrections().toEqual(["newsletter post@mill.test: inbox", "newsletter shop@fernway.test: inbox"]);
  await page.click("[data-action=undo]", "2 senders");
  await corrections().toEqual(["newsletter shop@fernway.test: newsletter"]);
  await chaff.openPage();
});

test("with tags, nothing moves, and taking a tag off is a correction", async () => {
  await chaff.call("resetDatabase");
  const tagger = await chaff.account("tagger");
  await chaff.filtered(tagger, [offer(8), personal(8)]);
  await chaff.call("startSorting", { tagged: true, places: {} });
  expect((await chaff.page.job("sortInbox")).result).toMatchObject({ failures: [] });
  const [{ tag }] = await chaff.call("buckets");
  await expect
    .poll(() => chaff.dovecot.messages("tagger").filter(({ keywords }) => keywords.includes(tag)))
    .toMatchObject([{ subject: week(8) }]);
  await untag(chaff.thunderbird, tagger.inbox, [week(8)], tag);
  await corrections().toEqual(["newsletter shop@fernway.test: inbox"]);
  expect(chaff.errors).toEqual([]);
});
