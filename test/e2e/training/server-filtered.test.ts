// A first run on an account whose server has a filter of its own, and whose folders are a little wrong.
import { expect, test } from "vitest";
import { stamped, textOf } from "../../evaluate/first-mailboxes";
import { spamAssassinStream } from "../../evaluate/streams";
import { fetchMail } from "../../support/accounts";
import { goodLetter } from "../../support/letters";
import { open, sees, texts } from "../pages/pages";
import { Setting } from "../setting";

const chaff = Setting.forFile({ trained: false });
const stream = spamAssassinStream().map((entry, place) => ({ ...entry, place }));
const isJunk = ({ label }) => label === "spam";
const isGood = (mail) => !isJunk(mail);
const bytesOf = (caught) => (mail) => Buffer.from(textOf(stamped(mail, caught)), "latin1");
const [past, fresh] = [stream.slice(0, 800), stream.slice(3023, 3323)];
const strays = {
  good: stream.slice(800).filter(isGood).slice(0, 3),
  junk: stream.slice(800).filter(isJunk).slice(0, 3),
};
const list = (side) => `[data-waiting=misfiled-${side}]`;
const serverCounts = () =>
  ["INBOX", "Junk"].map((mailbox) => chaff.dovecot.messages("reader", mailbox).length);

let account;
let page;
let predicted;

test("one click on Get started learns the folders, tests itself, and lists the misfiled mail unmoved", async () => {
  const good = [...past.filter(isGood), ...strays.junk].map(bytesOf(false));
  // Thunderbird has never opened the archive.
  chaff.dovecot.deliver("reader", good.slice(0, 100), { mailbox: "Archives", read: true });
  chaff.dovecot.deliver("reader", good.slice(100), { read: true });
  chaff.dovecot.deliver("reader", [...past.filter(isJunk), ...strays.good].map(bytesOf(true)), {
    mailbox: "Junk",
  });
  const counts = serverCounts();
  account = await chaff.account("reader");
  for (const folderId of [account.inbox, account.junk]) await fetchMail(chaff.thunderbird, folderId);
  page = await open(chaff.thunderbird, "welcome");
  await sees(page, /Junk|Spam/, ".side.junk .chosen");
  await page.click("[data-action=train]");
  await expect.poll(() => page.text(".figures"), { timeout: 200_000 }).not.toBeNull();
  const [, caught, tested] = /caught (\d+) of (\d+)/.exec(await page.text());
  predicted = caught / tested;
  await sees(page, /Maybe not junk · .* Training left it out\./, list("junk"));
  await sees(page, /Maybe junk · .* Training left it out\./, list("good"));
  expect(serverCounts()).toEqual(counts);
  expect((await chaff.taught()).good).toBeGreaterThan(good.length - 50);
});

test("it then moves 85% of the junk that the server passed and at most 2 good messages, as predicted", async () => {
  await chaff.call("addToList", { list: "allow", input: "host@home.test" });
  await chaff.filtered(account, [goodLetter("Welcome", { from: "host@home.test" })]);
  await chaff.call("clearHistory");
  const delivered = fresh.map((mail) => ({ ...mail, raw: bytesOf(false)(mail) }));
  await chaff.deliver(
    account,
    delivered.map(({ raw }) => raw),
  );
  await expect
    .poll(async () => (await chaff.stored("arrivals")).length === 0 && (await chaff.history()).length, {
      timeout: 200_000,
    })
    .toBe(fresh.length);
  const moves = (await chaff.history()).filter(({ deeds }) => deeds.includes("moved")).length;
  const moved = () => {
    const inJunk = new Set(chaff.dovecot.messages("reader", "Junk").map(({ text }) => text));
    return delivered.filter(({ raw }) => inJunk.has(raw.toString("latin1")));
  };
  await expect.poll(() => moved().length).toBe(moves);
  const share = moved().filter(isJunk).length / fresh.filter(isJunk).length;
  expect(share).toBeGreaterThanOrEqual(0.85);
  expect(moved().filter(isGood).length).toBeLessThanOrEqual(2);
  expect(Math.abs(share - predicted)).toBeLessThan(0.1);
});

test("one click puts a misfiled message right, and Undo lists it again", async () => {
  page = await open(chaff.thunderbird, "overview");
  const listed = () => texts(page, `${list("junk")} .subject`);
  await sees(page, "Training left it out.");
  const [before, [inbox, junk]] = [await listed(), serverCounts()];
  await page.click(`${list("junk")} [data-action=good]`);
  await expect.poll(listed).toEqual(before.slice(1));
  await expect.poll(serverCounts).toEqual([inbox + 1, junk - 1]);
  await chaff.call("undo");
  await expect.poll(listed).toEqual(before);

  await page.click(`${list("good")} [data-action=dismiss-misfiled]`);
  await expect.poll(() => page.text(list("good"))).toBeNull();
  await page.click(`${list("junk")} [data-action=open]`);
  const shown = () => chaff.thunderbird.run(() => tabmail.currentAboutMessage?.gMessage?.mime2DecodedSubject);
  await expect.poll(async () => before[0].includes((await shown())?.slice(-10))).toBe(true);
  expect(chaff.errors).toEqual([]);
});
